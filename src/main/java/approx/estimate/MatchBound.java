package approx.estimate;

import approx.candidate.Part;
import java.util.List;
import java.util.stream.Stream;

/** About the most rows that a structure of k relationships can own: the largest of some powers of k. */
public record MatchBound(List<Power> powers) {
    public static final MatchBound NONE = new MatchBound(List.of());

    /** factor * k^exponent. */
    public record Power(double factor, double exponent) {}

    /** @param stackedBundles allows for cycles whose sides are all bundles of parallel relationships */
    public static MatchBound of(Part component, double typicalDegree, boolean stackedBundles) {
        return PatternGraph.of(component).matchBound(typicalDegree, stackedBundles);
    }

    /** For a pattern of which only the number of relationships is known: each may be any of the k, either way round. */
    public static MatchBound ofRelationships(double relationships) {
        return new MatchBound(List.of(new Power(2, relationships)));
    }

    public MatchBound or(MatchBound other) {
        return new MatchBound(
                Stream.concat(powers.stream(), other.powers.stream()).toList());
    }

    MatchBound times(double factor) {
        return new MatchBound(powers.stream()
                .map(power -> new Power(factor * power.factor, power.exponent))
                .toList());
    }

    double rows(double size) {
        return size == 0
                ? 0
                : powers.stream()
                        .mapToDouble(power -> power.factor * Math.pow(size, power.exponent))
                        .max()
                        .orElse(0);
    }

    /** The size up to which a structure owns no more than so many rows. */
    double sizeFor(double rows) {
        return powers.stream()
                .mapToDouble(power -> Math.pow(rows / power.factor, 1 / power.exponent))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }
}
