package approx.delegate;

import approx.syntax.tree.ReturnBody;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The variables that show, at one place of a query, which node a pattern has matched.
 *
 * @param holding those that are the node
 * @param telling those whose value no two nodes share: the node, its id, its relationship in one direction, its path
 */
record LeaderTrace(SyntaxNode nodePattern, Set<String> holding, Set<String> telling) {
    /** One for each node pattern of some MATCH clauses whose node can be bound before them without a change of rows. */
    static List<LeaderTrace> start(List<SyntaxNode> before, List<SyntaxNode> matches) {
        Set<String> taken = new HashSet<>(mentioned(before));
        List<SyntaxNode> patterns =
                matches.stream().flatMap(match -> patterns(match).stream()).toList();
        for (SyntaxNode pattern : patterns) {
            // A shortest path through a given node is not one of the shortest that happens to pass it.
            List<SyntaxNode> elements = elements(pattern);
            for (int index = 0; isSelective(pattern) && index < elements.size(); index++) {
                if (!elements.get(index).is("nodePattern") || (index > 0 && index < elements.size() - 1)) {
                    taken.addAll(mentioned(List.of(elements.get(index))));
                }
            }
        }
        List<LeaderTrace> traces = new ArrayList<>();
        for (SyntaxNode match : matches) {
            for (SyntaxNode pattern : patterns(match)) {
                addTraces(pattern, taken, traces);
            }
            // Such a name may be local to a subquery there, which binding it earlier would change.
            taken.addAll(mentioned(List.of(match)));
        }
        return traces;
    }

    private static void addTraces(SyntaxNode pattern, Set<String> taken, List<LeaderTrace> traces) {
        List<SyntaxNode> elements = elements(pattern);
        for (int index = 0; index < elements.size(); index++) {
            SyntaxNode node = elements.get(index);
            boolean atAnEnd = index == 0 || index == elements.size() - 1;
            Optional<String> name = nameOf(node);
            if (node.is("nodePattern")
                    && (atAnEnd || !isSelective(pattern))
                    && name.map(taken::add).orElse(true)) {
                Set<String> telling = new HashSet<>(name.stream().toList());
                nameOf(pattern).filter(path -> atAnEnd).ifPresent(telling::add);
                directedRelationship(elements, index - 1).ifPresent(telling::add);
                directedRelationship(elements, index + 1).ifPresent(telling::add);
                traces.add(new LeaderTrace(node, name.stream().collect(Collectors.toSet()), telling));
            }
        }
    }

    private static List<SyntaxNode> patterns(SyntaxNode match) {
        return match.child("patternList").orElseThrow().children("pattern");
    }

    private static List<SyntaxNode> elements(SyntaxNode pattern) {
        return pattern.child("shortestPathPattern")
                .orElse(pattern)
                .child("patternElement")
                .orElseThrow()
                .children();
    }

    private static boolean isSelective(SyntaxNode pattern) {
        return pattern.children().stream().anyMatch(part -> !part.kind().matches("variable|EQ|patternElement"));
    }

    private static Optional<String> directedRelationship(List<SyntaxNode> elements, int index) {
        if (index < 0 || index + 1 >= elements.size() || elements.get(index + 1).is("quantifier")) {
            return Optional.empty();
        }
        return Optional.of(elements.get(index))
                .filter(element -> element.is("relationshipPattern")
                        && element.child("pathLength").isEmpty()
                        && element.child("leftArrow").isPresent()
                                != element.child("rightArrow").isPresent())
                .flatMap(LeaderTrace::nameOf);
    }

    private static Optional<String> nameOf(SyntaxNode element) {
        return element.child("variable").map(SyntaxNode::name);
    }

    static Set<String> mentioned(List<SyntaxNode> nodes) {
        return nodes.stream()
                .flatMap(node -> node.descendants().stream())
                .filter(node -> node.is("variable"))
                .map(SyntaxNode::name)
                .collect(Collectors.toSet());
    }

    boolean isTold() {
        return !telling.isEmpty();
    }

    boolean isToldBy(SyntaxNode expression) {
        SyntaxNode bare = expression.unparenthesized();
        if (bare.is("functionInvocation") && bare.calledName().matches("id|elementid")) {
            return isToldBy(bare.arguments().get(0));
        }
        return bare.is("variable") && telling.contains(bare.name());
    }

    /** The same behind a clause that gives these variables new values. */
    LeaderTrace without(List<SyntaxNode> variables) {
        Set<String> holds = new HashSet<>(holding);
        Set<String> tells = new HashSet<>(telling);
        holds.removeAll(mentioned(variables));
        tells.removeAll(mentioned(variables));
        return new LeaderTrace(nodePattern, holds, tells);
    }

    /** The same behind a WITH or RETURN. */
    LeaderTrace behind(ReturnBody body) {
        Set<String> holds = new HashSet<>(body.star() ? holding : Set.of());
        Set<String> tells = new HashSet<>(body.star() ? telling : Set.of());
        for (ReturnBody.Item item : body.items()) {
            SyntaxNode bare = item.expression().unparenthesized();
            holds.remove(item.column());
            tells.remove(item.column());
            if (isToldBy(bare)) {
                tells.add(item.column());
            }
            if (bare.is("variable") && holding.contains(bare.name())) {
                holds.add(item.column());
            }
        }
        return new LeaderTrace(nodePattern, holds, tells);
    }
}
