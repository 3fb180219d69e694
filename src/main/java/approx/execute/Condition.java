package approx.execute;

/** A compiled formula, which reads the current values of its registers. */
@FunctionalInterface
interface Condition {
    Condition[] NONE = {};

    boolean holds();

    static boolean all(Condition[] conditions) {
        for (Condition condition : conditions) {
            if (!condition.holds()) {
                return false;
            }
        }
        return true;
    }
}
