package approx.screening;

/** How far a call searches for small structures. */
public enum ScreeningMode {
    /** As far as needed, up to a fixed amount of work. */
    BOUNDED,
    /** As far as needed. */
    FULL,
    /** No further than the look for hubs. */
    NONE
}
