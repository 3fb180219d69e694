package approx.estimate;

/** Finds how many rows candidates have, on one thread. An unused id has none, and a batch may repeat a candidate. */
public interface Prober extends AutoCloseable {
    /** The rows of so many first candidates. */
    record Counted(int candidates, long rows) {
        public static final Counted NONE = new Counted(0, 0);
    }

    /**
     * Sets the rows of each candidate.
     *
     * @param exactly counts them, so that a bound on the degree bounds them; else an expensive one may be estimated
     */
    void estimate(CandidateBatch batch, boolean exactly);

    /** The rows of all the candidates together. */
    default long count(CandidateBatch batch) {
        return countWithin(batch, Long.MAX_VALUE).rows();
    }

    /** Counts the rows of as many of the first candidates as a limit on the work allows. */
    Counted countWithin(CandidateBatch batch, long workLimit);

    /** The values tried so far: a measure of cost that is the same on every thread and in every run. */
    long work();

    /** The most relationships that it has seen at one node. */
    long largestDegree();

    @Override
    void close();
}
