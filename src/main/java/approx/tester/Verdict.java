package approx.tester;

/** What is known of a clause's bounds. */
public enum Verdict {
    /** They hold. */
    CERTAIN,
    /** They hold or nearly hold, going by a sample. */
    ASSUMED,
    /** One of them is certainly broken. */
    REJECTED
}
