package approx.aggregate.rows;

import approx.estimate.DrawPlan;

/** Finds the rows of random candidates. Closing it gives up its threads and cursors; it may be used again. */
interface RowReader extends AutoCloseable {
    /** Makes the draws with the numbers from {@code from} up to {@code to}. */
    DrawCost draw(DrawPlan plan, long seed, long from, long to, RowSink sink);

    /** What Neo4j would take for all rows, given what the draws say of it. */
    default double wholeWork(double byDraws, double workPerDraw, double rows) {
        return byDraws;
    }

    @Override
    void close();
}
