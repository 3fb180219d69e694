package approx.screening;

/**
 * How far to screen.
 *
 * @param level see {@link ScreeningLevels}
 * @param allHubs also finds every dense node
 */
public record ScreeningDepth(int level, boolean allHubs) {}
