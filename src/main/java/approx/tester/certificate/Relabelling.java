package approx.tester.certificate;

import approx.logic.Formula.Global;
import approx.oracle.Graph;
import approx.sampling.Permutation;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.FormulaShape;
import java.util.List;
import java.util.Optional;

/**
 * Gives a violator the labels and properties of a node that is none. It serves bounds that look at one node and no
 * relationship, such as "every node has a name", where a blank node would still violate.
 *
 * @param model a node that is in no bound's population
 */
record Relabelling(long model, int unary, long degree) implements LocalRepair {
    private static final int MOST_DRAWS = 10_000;

    static Optional<LocalRepair> of(List<Global> bounds, GraphSize graphSize, int unary, Evidence evidence) {
        if (!bounds.stream().allMatch(bound -> FormulaShape.isUnary(bound.population()))) {
            return Optional.empty();
        }
        long ids = evidence.graph().nodeIdBound();
        Permutation order = new Permutation(ids, evidence.settings().seed());
        for (long draw = 0; draw < Math.min(ids, MOST_DRAWS); draw++) {
            long node = order.at(draw);
            if (evidence.neighbourhoods().exists(node, Graph.ANY)
                    && bounds.stream().allMatch(bound -> evidence.about(bound).ledBy(node) == 0)) {
                return Optional.of(new Relabelling(node, unary, graphSize.degree()));
            }
        }
        return Optional.empty();
    }

    @Override
    public String name() {
        return "relabelling";
    }

    @Override
    public double editsPerViolator(int bound) {
        return unary;
    }

    @Override
    public double editsPerFreedNode() {
        return (double) degree + unary;
    }

    @Override
    public int reach(boolean freesNodes) {
        return 0;
    }
}
