package approx.plan;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.oracle.TokenKind;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** The counts that Neo4j keeps: of nodes by label, and of relationships by type and the label at one end. */
public final class CountStore {
    private CountStore() {}

    /** The number of tuples of the variables that satisfy the body, if no record need be read for it. */
    public static OptionalLong count(Graph graph, List<Var> variables, Formula body) {
        if (body.equals(Formula.FALSE)) {
            return OptionalLong.of(0);
        }
        if (!graph.countsAreExact()) {
            return OptionalLong.empty();
        }
        List<Formula> conjuncts = Formulas.conjuncts(body);
        if (conjuncts.stream().anyMatch(conjunct -> isImpossible(graph, conjunct))) {
            return OptionalLong.of(0);
        }
        List<Formula> others = conjuncts.stream()
                .filter(conjunct -> !(conjunct instanceof Formula.HasLabel))
                .toList();
        if (others.isEmpty() && variables.size() == 1 && variables.get(0).isNode()) {
            return nodes(graph, Conjuncts.labels(variables.get(0), conjuncts));
        }
        if (others.size() == 1
                && others.get(0) instanceof Formula.Edge edge
                && edge.directed()
                && variables.size() == 3
                && !edge.from().equals(edge.to())
                && Set.of(edge.relationship(), edge.from(), edge.to()).containsAll(variables)) {
            return relationships(graph, edge, conjuncts);
        }
        return OptionalLong.empty();
    }

    private static boolean isImpossible(Graph graph, Formula conjunct) {
        if (conjunct instanceof Formula.HasLabel label) {
            return graph.nodeCount(graph.token(TokenKind.LABEL, label.label())) == 0;
        }
        if (conjunct instanceof Formula.Adjacent adjacent) {
            return total(graph, Graph.ANY, adjacent.types(), Graph.ANY) == 0;
        }
        return conjunct instanceof Formula.Edge edge && total(graph, Graph.ANY, edge.types(), Graph.ANY) == 0;
    }

    private static OptionalLong nodes(Graph graph, List<String> labels) {
        long all = graph.nodeCount(Graph.ANY);
        long[] partial = labels.stream()
                .mapToLong(label -> graph.nodeCount(graph.token(TokenKind.LABEL, label)))
                .filter(count -> count < all)
                .toArray();
        return partial.length > 1 ? OptionalLong.empty() : OptionalLong.of(partial.length == 0 ? all : partial[0]);
    }

    /** A label that every such relationship has at that end rules nothing out, so one other label can be counted. */
    private static OptionalLong relationships(Graph graph, Formula.Edge edge, List<Formula> conjuncts) {
        long all = total(graph, Graph.ANY, edge.types(), Graph.ANY);
        long count = all;
        for (Formula conjunct : conjuncts) {
            if (conjunct instanceof Formula.HasLabel label) {
                int token = graph.token(TokenKind.LABEL, label.label());
                long labelled = label.node().equals(edge.from())
                        ? total(graph, token, edge.types(), Graph.ANY)
                        : total(graph, Graph.ANY, edge.types(), token);
                if (labelled < all && count < all) {
                    return OptionalLong.empty();
                }
                count = Math.min(count, labelled);
            }
        }
        return OptionalLong.of(count);
    }

    private static long total(Graph graph, int sourceLabel, List<String> types, int targetLabel) {
        long total = 0;
        for (int type : Statistics.typeTokens(graph, types)) {
            total += type == Graph.NO_TOKEN ? 0 : graph.relationshipCount(sourceLabel, type, targetLabel);
        }
        return total;
    }
}
