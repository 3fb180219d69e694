package approx.tester.evidence;

/**
 * How evidence is gathered.
 *
 * @param eps the share of the nodes that a sample may overlook; 0 decides everything exactly
 * @param concurrency threads for a scan; it changes no result
 * @param small a graph, a label or an index result of at most this many nodes is read in full
 * @param stake the part of a scan that may be spent on trying to save it
 */
public record SampleSettings(double eps, long seed, int concurrency, int small, double stake) {
    /** The usual {@code small}: about the size of a sample. */
    public static final int SMALL = 1_000;

    /** The usual {@code stake}. Random reads check more degrees than a scan does, so this stays under 0.3 scans. */
    public static final double STAKE = 0.15;
}
