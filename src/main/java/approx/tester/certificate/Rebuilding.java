package approx.tester.certificate;

/**
 * Keeps the small components that hold no violator, and rebuilds all other nodes as blank ones or as copies of such
 * components. It suits any local sentence, on a graph that has fallen apart. {@link RebuildingTrial} measures the cost.
 *
 * @param divisor the nodes to rebuild must be a multiple of this, the greatest common divisor of the good sizes
 * @param largestSpared with more nodes spared, too few good components are known that could be given up to make the
 *     sizes add up
 */
record Rebuilding(long divisor, long largestSpared) implements Certificate {
    /** A larger component is not read to its end, and counts as bad. */
    static final int LARGEST_COMPONENT = 2_000;

    /** Whether the rest of a graph can be rebuilt, when some of its nodes are spared and some go to a planting. */
    boolean addsUp(long nodes, long spared, long planted) {
        return spared <= largestSpared && (nodes - spared - planted) % divisor == 0;
    }

    @Override
    public String name() {
        return "rebuilding";
    }
}
