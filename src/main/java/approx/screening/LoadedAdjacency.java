package approx.screening;

/** The selected relationships of every node, where a call holds them in memory: a screening need not read them again. */
public interface LoadedAdjacency {
    /** Of any id, used or not. A self-loop counts once. */
    long degree(long node);

    /** The other end of each. */
    long[] neighbours(long node);
}
