package approx.screening;

/**
 * How far to screen.
 *
 * @param level see {@link ScreeningLevels}
 * @param allHubs also reads each node's record, for whether it is dense
 */
public record ScreeningDepth(int level, boolean allHubs) {}
