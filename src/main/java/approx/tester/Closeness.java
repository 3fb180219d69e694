package approx.tester;

/** What it means that a graph nearly satisfies a sentence. */
public enum Closeness {
    /** At most eps·d·n edits make it true, and leave the answer's surroundings alone (Definition 5.1). */
    EDITS,
    /** Each "at most" is exceeded by fewer than eps of the nodes with the quantified label. */
    NODES
}
