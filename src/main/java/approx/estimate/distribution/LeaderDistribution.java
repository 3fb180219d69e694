package approx.estimate.distribution;

import approx.oracle.Graph;

/** How the values of one leader are drawn: independently, each with a known chance. Threads share it. */
public interface LeaderDistribution {
    /** A draw that finds no id, and so no rows. */
    long BLANK = -1;

    /** One thread's draws. */
    interface Drawer extends AutoCloseable {
        /** An id, or {@link #BLANK}. */
        long draw(long bits);

        /** The chance that a draw gives an id which may have rows. */
        double chance(long id);

        @Override
        default void close() {}
    }

    Drawer open(Graph graph);

    /** The least chance of any id that has rows, if no node has more than this degree; 0 if some have none. */
    double leastChance(long degree);
}
