package approx.tester.certificate;

/**
 * An argument that few violators mean few edits. It covers all "at most" bounds of a clause at once, because mending
 * one may break another, and it can free nodes for a {@link Planting}.
 */
sealed interface Certificate permits LocalRepair, Relinking, Rebuilding {
    String name();
}
