package approx.tester.certificate;

/**
 * Cuts the graph into bounded pieces, keeps those that hold no violator by themselves, and rebuilds the others from
 * blank nodes or from copies of good pieces. It suits any local sentence, on graphs that few cuts take apart: the
 * practical form of Theorem 2.4. {@link RebuildingTrial} measures the cost.
 *
 * @param divisor the nodes to rebuild must be a multiple of this, the greatest common divisor of the good sizes
 * @param largestSpared with more nodes spared, too few good pieces are known that could be given up to make the sizes
 *     add up
 */
record Rebuilding(CutRule rule, long divisor, long largestSpared) implements Certificate {
    /** Whether the rest of a graph can be rebuilt, when some of its nodes are spared and some go to a planting. */
    boolean addsUp(long nodes, long spared, long planted) {
        return spared <= largestSpared && (nodes - spared - planted) % divisor == 0;
    }

    @Override
    public String name() {
        return "rebuilding";
    }
}
