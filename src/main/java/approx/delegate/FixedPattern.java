package approx.delegate;

import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The shape of a query's first MATCH clauses, where no other relationship can multiply its rows. It allows a far tighter
 * bound on the rows in a small structure than the number of relationships does.
 */
public record FixedPattern(int nodes, List<Hop> hops) {
    /** A relationship between two nodes, by their numbers. */
    public record Hop(int from, int to, boolean directed) {}

    /** Empty unless the clauses have just single relationships, and as many as the whole query. */
    static Optional<FixedPattern> of(List<SyntaxNode> matches, int queryHops) {
        Map<Object, Integer> numbers = new HashMap<>();
        List<Hop> hops = new ArrayList<>();
        for (SyntaxNode match : matches) {
            for (SyntaxNode pattern : match.child("patternList").orElseThrow().children("pattern")) {
                List<SyntaxNode> elements = pattern.child("patternElement")
                        .map(SyntaxNode::children)
                        .orElse(List.of());
                if (elements.isEmpty() || !elements.stream().allMatch(FixedPattern::isSingle)) {
                    return Optional.empty();
                }
                for (int index = 1; index + 1 < elements.size(); index += 2) {
                    int left = number(elements.get(index - 1), numbers);
                    int right = number(elements.get(index + 1), numbers);
                    boolean leftwards = elements.get(index).child("leftArrow").isPresent();
                    boolean directed =
                            leftwards != elements.get(index).child("rightArrow").isPresent();
                    hops.add(leftwards ? new Hop(right, left, directed) : new Hop(left, right, directed));
                }
            }
        }
        return hops.size() == queryHops ? Optional.of(new FixedPattern(numbers.size(), hops)) : Optional.empty();
    }

    private static boolean isSingle(SyntaxNode element) {
        return element.is("nodePattern")
                || (element.is("relationshipPattern")
                        && element.child("pathLength").isEmpty());
    }

    private static int number(SyntaxNode nodePattern, Map<Object, Integer> numbers) {
        Object identity =
                nodePattern.child("variable").<Object>map(SyntaxNode::name).orElse(nodePattern);
        numbers.putIfAbsent(identity, numbers.size());
        return numbers.getOrDefault(identity, 0);
    }
}
