package approx.tester.certificate;

/**
 * A certificate that removes any chosen violator by a bounded number of edits near it, and leaves no new one behind.
 * Violators that a bound allows may stay.
 */
sealed interface LocalRepair extends Certificate permits Blanking, LabelStripping, Relabelling, SphereFreeness {
    /** The edits that remove all that one node leads, for the bound at this position. */
    double editsPerViolator(int bound);

    /** The edits that make one node blank and isolated, and mend what that breaks. */
    double editsPerFreedNode();

    /**
     * A subgraph stays as it is if it is further than this from each violator that is removed, and from each node
     * that is freed.
     */
    int reach(boolean freesNodes);
}
