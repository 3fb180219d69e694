package approx.count;

import java.util.Optional;

/**
 * How narrow a count's interval must be.
 *
 * @param absolute the largest half-width; infinite for any
 */
record Precision(Optional<Double> relative, double absolute) {
    /** The largest half-width around an estimate. */
    double allowed(double estimate) {
        return Math.min(absolute, relative.map(error -> error * estimate).orElse(absolute));
    }

    boolean isExact() {
        return relative.equals(Optional.of(0.0));
    }

    /** About how many draws must find a row. An additive error needs none. */
    double hitsWanted() {
        return relative.map(error -> 10 / (error * error)).orElse(0.0);
    }
}
