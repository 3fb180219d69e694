package approx.screening;

import approx.oracle.DenseNodes;
import approx.oracle.Graph;
import approx.oracle.Selection;
import java.util.Arrays;

/**
 * The depths to which a graph can be screened, and what each costs. Level 0 is the look for hubs, each further one
 * draws sqrt(2) times as many ids, and the last is a pass over all nodes. Fixed levels let calls share their work.
 */
final class ScreeningLevels {
    static final int PASS = 128;

    /** Their 4,096 ends miss a hub with one in a thousand of all ends about once in fifty times. */
    private static final int FIRST_DRAWS = 2048;

    /** Level 0 makes up for unused ids and other types, but only so far: it must stay a constant. */
    private static final double LEAST_HIT_RATE = 1.0 / 64;

    /** The reads of a bounded screening: a fraction of a second, and a pass over a million nodes of degree seven. */
    private static final double BOUNDED_COST = 1 << 23;

    /** A random read costs about this many reads in id order. */
    private static final double RANDOM_ACCESS = 2;

    private static final double SMALL_PASS = 1 << 16;

    /** Reading so many node records in order takes about as long. */
    private static final long MOST_FLAGS = 1 << 24;

    private final long idBound;
    private final boolean byNodes;
    private final double hitRate;
    private final double passCost;

    ScreeningLevels(Graph graph, Selection selection) {
        idBound = RandomRelationships.idBound(graph);
        byNodes = graph.relationshipIdBound().isEmpty();
        long all = graph.relationshipCount(Graph.ANY, Graph.ANY, Graph.ANY);
        int[] types = selection.types();
        long selected = types == null
                ? all
                : Arrays.stream(types)
                        .mapToLong(type -> graph.relationshipCount(Graph.ANY, type, Graph.ANY))
                        .sum();
        long used = byNodes ? Math.min(selected, graph.nodeCount(Graph.ANY)) : selected;
        hitRate = Math.min(1, Math.max(LEAST_HIT_RATE, (double) used / (double) Math.max(1, idBound)));
        passCost = (double) graph.nodeIdBound() + 2.0 * (double) all;
    }

    long idBound() {
        return idBound;
    }

    boolean byNodes() {
        return byNodes;
    }

    /** On a small graph the look for hubs would read about as much as a pass. */
    int first() {
        return passCost <= SMALL_PASS ? PASS : 0;
    }

    /** The ids that a level below the pass draws. */
    long draws(int level) {
        return (long) Math.min((double) idBound, FIRST_DRAWS / hitRate * Math.pow(2, level / 2.0));
    }

    double drawnShare(int level) {
        return level == PASS || idBound == 0 ? Double.POSITIVE_INFINITY : (double) draws(level) / (double) idBound;
    }

    /** A guess at the reads, which is the same whether or not the level is cached. */
    double cost(int level, DegreeProfile profile) {
        return level == PASS
                ? passCost
                : RANDOM_ACCESS * (double) draws(level) * (1 + hitRate * 2 * (1 + profile.typical()));
    }

    static boolean allowsAllHubs(Graph graph, ScreeningMode mode) {
        return mode != ScreeningMode.NONE
                && graph.denseNodes() == DenseNodes.FLAGGED
                && graph.nodeIdBound() <= MOST_FLAGS;
    }

    boolean allowsAPass(ScreeningMode mode) {
        return mode == ScreeningMode.FULL || (mode == ScreeningMode.BOUNDED && passCost <= BOUNDED_COST);
    }

    /** The cheapest level that meets any structure of a size, or else the deepest that the mode allows. */
    int toMeet(double size, double failure, DegreeProfile profile, ScreeningMode mode) {
        int level = 0;
        while (mode != ScreeningMode.NONE && Screening.unseenSize(drawnShare(level), byNodes, failure) > size) {
            double next = cost(level + 1, profile);
            if (allowsAPass(mode) && (next >= passCost || draws(level) == idBound)) {
                return PASS;
            }
            if (draws(level) == idBound || (mode == ScreeningMode.BOUNDED && next > BOUNDED_COST)) {
                break;
            }
            level++;
        }
        return level;
    }
}
