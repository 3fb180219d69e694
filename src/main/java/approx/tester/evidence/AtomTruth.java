package approx.tester.evidence;

/** What the evidence so far says of a global atom. */
public enum AtomTruth {
    /** It holds, wherever its anchors are. */
    TRUE,
    /** It fails, wherever its anchors are. */
    FALSE,
    /** It depends on the anchors, and the members at hand nearly always tell. */
    VARIES,
    /** Not known. */
    OPEN;

    public boolean contradicts(boolean claimed) {
        return this == (claimed ? FALSE : TRUE);
    }
}
