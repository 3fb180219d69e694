package approx.tester.certificate;

import approx.oracle.Graph;
import approx.sampling.Permutation;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.SampleSettings;
import java.util.OptionalLong;

/**
 * The n and d of the budget eps·d·n.
 *
 * @param nodes n, or a lower bound from a sample where the count store may not be used
 * @param degree the declared bound, or else the largest degree in a sample and at least 2
 */
public record GraphSize(long nodes, boolean nodesAreExact, long degree, boolean degreeIsDeclared) {
    private static final int PILOT = 256;

    public static GraphSize of(Evidence evidence, OptionalLong maxDegree, double failure) {
        Graph graph = evidence.graph();
        SampleSettings settings = evidence.settings();
        long bound = graph.nodeIdBound();
        Permutation order = new Permutation(Math.max(1, bound), ~settings.seed());
        long draws = 0;
        long found = 0;
        long largest = 2;
        for (; draws < bound && found < PILOT; draws++) {
            long id = order.at(draws);
            if (evidence.neighbourhoods().exists(id, Graph.ANY)) {
                found++;
                largest = Math.max(largest, evidence.neighbourhoods().degree(id));
            }
        }
        long degree = maxDegree.orElse(largest);
        if (graph.countsAreExact() || draws == bound) {
            return new GraphSize(
                    graph.countsAreExact() ? graph.nodeCount(Graph.ANY) : found, true, degree, maxDegree.isPresent());
        }
        // Chernoff's bound on the upper tail: with fewer nodes than this, so many would hardly have been found.
        double expected = found - Math.sqrt(2 * found * Math.log(1 / failure));
        return new GraphSize(Math.max(found, (long) (expected / draws * bound)), false, degree, maxDegree.isPresent());
    }

    public double budget(double eps) {
        return eps * degree * nodes;
    }

    /** The most nodes that a ball around one node can have. */
    double ballSize(int radius) {
        double size = 1;
        double shell = degree;
        for (int depth = 0; depth < radius && shell > 0 && size < Long.MAX_VALUE; depth++) {
            size += shell;
            shell *= degree - 1;
        }
        return size;
    }
}
