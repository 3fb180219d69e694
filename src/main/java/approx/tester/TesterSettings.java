package approx.tester;

import approx.tester.evidence.SampleSettings;
import java.util.OptionalLong;

/**
 * All that a verdict depends on, besides the graph and the clauses.
 *
 * @param eps 0 decides everything exactly
 * @param failure the probability that any clause is assumed although it is far from true
 * @param concurrency threads for a scan; it changes no result
 */
public record TesterSettings(
        double eps, double failure, Closeness closeness, long seed, OptionalLong maxDegree, int concurrency) {
    SampleSettings forSamples() {
        return new SampleSettings(eps, seed, concurrency, SampleSettings.SMALL, SampleSettings.STAKE);
    }
}
