package approx.delegate;

import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What a query's text says of how many rows one leader can have.
 *
 * @param types those of the relationships that it follows; none for all
 * @param hops the relationships that can multiply its rows, with bounded lengths written out and an unbounded one as one
 * @param byDegrees whether degrees bound a leader's rows, so that screening finds the leaders with many. An unbounded
 *     path, a stored list, a procedure and a pattern apart from the others all escape that.
 */
public record RowGrowth(Set<String> types, int hops, boolean byDegrees) {
    /** More make no difference to any bound. */
    private static final int MOST_HOPS = 64;

    private static final Set<String> CONDITIONS = Set.of("existsExpression", "patternExpression", "whereClause");

    public static RowGrowth of(SyntaxNode root) {
        boolean collects = root.contains(
                node -> node.is("collectExpression") || node.calledName().equals("collect"));
        List<SyntaxNode> multiplying = new ArrayList<>();
        addMultiplying(root, multiplying);
        boolean escapes = multiplying.stream()
                .anyMatch(node -> isUnbounded(node) || node.is("callClause") || unwindsAnyList(node, collects));
        return new RowGrowth(QueryReads.types(root), hops(root), !escapes && isConnected(multiplying));
    }

    private static void addMultiplying(SyntaxNode node, List<SyntaxNode> nodes) {
        if (!CONDITIONS.contains(node.kind())) {
            nodes.add(node);
            node.children().forEach(child -> addMultiplying(child, nodes));
        }
    }

    private static boolean unwindsAnyList(SyntaxNode clause, boolean collects) {
        if (!clause.is("unwindClause") && !clause.is("forListClause")) {
            return false;
        }
        SyntaxNode list =
                clause.children().get(clause.is("unwindClause") ? 1 : 3).unparenthesized();
        return !list.kind().matches("listLiteral|parameter|patternComprehension|collectExpression")
                && !(list.is("variable") && collects);
    }

    /** Whether each pattern of a MATCH but the first has a node that was named before it. */
    private static boolean isConnected(List<SyntaxNode> nodes) {
        Set<String> named = new HashSet<>();
        boolean first = true;
        for (SyntaxNode node : nodes) {
            if (node.is("pattern") && !first && Collections.disjoint(named, LeaderTrace.mentioned(List.of(node)))) {
                return false;
            }
            first = node.is("UNION") || (first && !node.is("pattern"));
            if (node.is("variable")) {
                named.add(node.name());
            }
        }
        return true;
    }

    /** For a sampled result of a query whose rows the degrees do not bound. */
    public List<String> warnings() {
        return byDegrees
                ? List.of()
                : List.of("Degrees do not bound the rows of one node in this query. A few nodes with far longer lists,"
                        + " or far more paths, than any in the sample would go unnoticed.");
    }

    private static int hops(SyntaxNode node) {
        if (CONDITIONS.contains(node.kind())) {
            return 0;
        }
        if (node.is("relationshipPattern")) {
            return node.child("pathLength").map(RowGrowth::longest).orElse(1);
        }
        int hops = 0;
        int previous = 0;
        for (SyntaxNode child : node.children()) {
            int own = hops(child);
            boolean repeatsAll = node.is("parenthesizedPath");
            hops += child.is("quantifier") ? (longest(child) - 1) * (repeatsAll ? hops : previous) : own;
            hops = Math.min(hops, MOST_HOPS);
            previous = own;
        }
        return hops;
    }

    private static int longest(SyntaxNode length) {
        List<SyntaxNode> bounds = length.children("UNSIGNED_DECIMAL_INTEGER");
        if (isUnbounded(length)) {
            return 1;
        }
        String digits = bounds.get(bounds.size() - 1).text();
        return digits.matches("[1-9]") ? Integer.parseInt(digits) : digits.equals("0") ? 1 : MOST_HOPS;
    }

    /** Whether it is a length or quantifier without an upper bound. */
    static boolean isUnbounded(SyntaxNode node) {
        if (!node.is("pathLength") && !node.is("quantifier")) {
            return false;
        }
        List<SyntaxNode> tokens =
                node.children().stream().filter(token -> !token.is("RCURLY")).toList();
        return !tokens.get(tokens.size() - 1).is("UNSIGNED_DECIMAL_INTEGER");
    }
}
