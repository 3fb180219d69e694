package approx.aggregate.query;

import java.util.List;
import java.util.Optional;

/** Which groups a query keeps by their counts or sums: those above all thresholds, and of these the largest. */
public record GroupChoice(List<Threshold> thresholds, Optional<Top> top) {
    /** @param least above 0 */
    public record Threshold(int aggregate, double least, boolean inclusive) {
        public boolean admits(double value) {
            return value > least || (inclusive && value == least);
        }
    }

    public record Top(int aggregate, int groups) {}

    public boolean isBy(int aggregate) {
        return top.filter(largest -> largest.aggregate() == aggregate).isPresent()
                || thresholds.stream().anyMatch(threshold -> threshold.aggregate() == aggregate);
    }

    public boolean keepsAll() {
        return thresholds.isEmpty() && top.isEmpty();
    }
}
