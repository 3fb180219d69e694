package approx.count;

import approx.estimate.DrawPlan;
import approx.oracle.TimeLimitException;
import approx.sampling.Interval;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Refines the weakest part of a count, and screens each as deep as it needs, until the interval is narrow enough. */
final class Refinement {
    static final String OUT_OF_TIME =
            "timeLimitMs passed before the asked precision was reached. The interval is the one so far.";

    /** With several parts, one need not close the gap alone. */
    private static final double LEAST_SHARED_FACTOR = 0.5;

    /** Above 0, which would ask for the exact count. */
    private static final double LEAST_FACTOR = 1e-9;

    private final CountExpression total;
    private final List<PartCount> parts;
    private final Precision precision;
    private final long maxProbes;
    private final boolean timed;
    private @Nullable PartCount working;

    /** @param exact empty unless every candidate that matters was counted */
    public record Outcome(
            Interval interval, Optional<BigInteger> exact, boolean converged, long probes, List<String> warnings) {}

    public Refinement(
            CountExpression total, List<PartCount> parts, Precision precision, long maxProbes, boolean timed) {
        this.total = total;
        this.parts = parts;
        this.precision = precision;
        this.maxProbes = maxProbes;
        this.timed = timed;
    }

    /** It closes the parts. */
    public Outcome run() {
        try {
            return refine()
                    ? converged()
                    : stopped("maxProbes (" + maxProbes + ") was reached before the asked precision."
                            + " Raise it, or allow a larger error.");
        } catch (TimeLimitException timeUp) {
            return stopped(OUT_OF_TIME);
        } finally {
            parts.forEach(PartCount::close);
        }
    }

    private boolean refine() {
        while (total.exact(parts).isEmpty()) {
            Interval interval = interval();
            double allowed = precision.allowed(interval.estimate());
            Optional<PartCount> unsettled =
                    parts.stream().filter(part -> !part.isSettled()).findFirst();
            boolean narrow = unsettled.isEmpty() && allowed > 0 && interval.halfWidth() <= allowed;
            // Screening early wastes few draws. Under a clock it comes last, so that there is an estimate to show.
            boolean informed = !timed && allowed > 0 && parts.stream().allMatch(PartCount::hasRoughEstimate);
            if ((narrow || informed) && screensDeeper(allowed)) {
                continue;
            }
            if (narrow) {
                return true;
            }
            double factor = narrowing(unsettled.isPresent(), allowed > 0 ? allowed / interval.halfWidth() : 0);
            if (!working(unsettled.or(() -> total.weakest(parts)).orElseThrow()).refine(factor, maxProbes - probes())) {
                return false;
            }
        }
        return true;
    }

    private PartCount working(PartCount part) {
        working = part;
        return part;
    }

    /** The phase, the probes and the interval so far, in words. */
    public String progress() {
        Interval interval = widened();
        return String.format(
                Locale.ROOT,
                "%s, %d probes, between %.0f and %.0f",
                working == null ? "sampling" : working.phase(),
                probes(),
                Math.floor(interval.lower()),
                Math.ceil(interval.upper()));
    }

    private boolean screensDeeper(double allowed) {
        return tolerances(allowed).entrySet().stream()
                .anyMatch(part -> working(part.getKey()).screenFor(part.getValue(), maxProbes - probes()));
    }

    private Map<PartCount, Double> tolerances(double allowed) {
        Map<PartCount, Double> tolerances = new LinkedHashMap<>();
        total.apportion(allowed, parts, tolerances::put);
        return tolerances;
    }

    /** The factor by which to narrow the next part, given that by which the whole is too wide. 0 asks for a sweep. */
    private double narrowing(boolean unsettled, double ofTheWhole) {
        if (precision.isExact()) {
            return 0;
        }
        // Until all parts have an interval, the whole says nothing.
        return unsettled ? 1 : Math.max(ofTheWhole, parts.size() > 1 ? LEAST_SHARED_FACTOR : LEAST_FACTOR);
    }

    private Interval interval() {
        return total.interval(index -> parts.get(index).interval());
    }

    /** With all the rows that the structures which the screening left unseen could own. */
    private Interval widened() {
        return total.interval(index -> parts.get(index)
                .interval()
                .plus(new Interval(
                        0,
                        0,
                        parts.get(index).drawPlan().map(DrawPlan::unseenRows).orElse(0.0))));
    }

    /** The screening has kept what is unseen within the allowed error, so the interval takes up any room that is left. */
    private Outcome converged() {
        Optional<BigInteger> exact = total.exact(parts);
        if (exact.isPresent()) {
            return new Outcome(Interval.exactly(exact.get().doubleValue()), exact, true, probes(), List.of());
        }
        Interval interval = interval();
        double allowed = precision.allowed(interval.estimate());
        List<String> warnings = new ArrayList<>();
        tolerances(allowed).entrySet().stream()
                .flatMap(part -> part.getKey().drawPlan().filter(plan -> plan.unseenRows() > part.getValue()).stream())
                .mapToDouble(DrawPlan::unseenSize)
                .max()
                .ifPresent(size -> warnings.add(DrawPlan.unseenWarning(size)));
        return sampled(widened().within(Math.max(interval.halfWidth(), allowed * (1 - 1e-9))), true, warnings);
    }

    private Outcome stopped(String cause) {
        return sampled(widened(), false, new ArrayList<>(List.of(cause)));
    }

    private Outcome sampled(Interval interval, boolean converged, List<String> warnings) {
        if (interval.estimate() == 0 && probes() > 0) {
            warnings.add("No answer was seen in the sample. That does not show that there is none: see upper.");
        }
        return new Outcome(interval, Optional.empty(), converged, probes(), warnings);
    }

    private long probes() {
        return parts.stream().mapToLong(PartCount::probes).sum();
    }
}
