package approx.benchmark;

/** How long some work takes. Its {@code toString} is the text for a table. */
interface Timing {
    double millis();

    /** Whether the work was stopped, so that it takes longer still. */
    default boolean isLowerBound() {
        return false;
    }
}
