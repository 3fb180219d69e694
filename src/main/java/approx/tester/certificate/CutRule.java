package approx.tester.certificate;

import approx.tester.evidence.NeighbourhoodReader;

/**
 * A rule that cuts a graph into pieces, and that can be followed from any node without seeing the rest.
 *
 * <p>An <i>arm</i> of a node is what can be reached through one neighbour without coming back; it is long if it has
 * more than {@code longArm} nodes. A link is cut only if it is a long arm of both its ends, so small components and
 * small subtrees stay whole. It is cut if its hash is below {@code cutRate}, which breaks up long paths, and at a
 * <i>fork</i>, a node with three long arms, which keeps one of them. A forest of n nodes has fewer than n / longArm
 * forks.
 *
 * @param largestPiece a larger piece is given up, and counts as bad
 */
record CutRule(int longArm, double cutRate, int largestPiece, long seed) {
    private static final int LARGEST_COMPONENT = 2_000;

    /** Spends under half of {@code editsPerNode} on the cuts in a path or a tree. */
    static CutRule forTrees(double editsPerNode, long seed) {
        double cutRate = Math.min(0.4 * editsPerNode, 0.25);
        int longArm = (int) Math.min(Math.ceil(1.5 / cutRate), LARGEST_COMPONENT);
        return new CutRule(longArm, cutRate, Math.min(16 * longArm, NeighbourhoodReader.LARGEST_BALL), seed);
    }

    /** Cuts nothing. It serves sentences that any cut would break. */
    static CutRule intoComponents() {
        return new CutRule(Integer.MAX_VALUE, 0, LARGEST_COMPONENT, 0);
    }

    boolean cutsNothing() {
        return cutRate == 0;
    }
}
