package approx.tester;

/** What the evidence so far says of a global atom. */
enum Truth {
    /** It holds, wherever its anchors are. */
    TRUE,
    /** It fails, wherever its anchors are. */
    FALSE,
    /** It depends on the anchors, and the members at hand nearly always tell. */
    VARIES,
    /** Not known. */
    OPEN;

    boolean contradicts(boolean claimed) {
        return this == (claimed ? FALSE : TRUE);
    }
}
