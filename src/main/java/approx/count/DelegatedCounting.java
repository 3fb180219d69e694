package approx.count;

import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Evaluation;
import approx.call.Request;
import approx.delegate.ReadOnlyQuery;
import approx.estimate.DelegatedPlan;
import approx.estimate.PartPlans;
import approx.oracle.Graph;
import approx.sampling.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** The count of a query that Neo4j evaluates: by the same draws and bounds as a native one, or whole. */
final class DelegatedCounting {
    private DelegatedCounting() {}

    static Counting.Result of(Evaluation.Delegated evaluation) {
        Request request = evaluation.request();
        Config config = request.config();
        Graph graph = request.graph();
        ReadOnlyQuery query = evaluation.separable().query();
        List<String> warnings = new ArrayList<>(request.warnings(query));
        Precision precision = Counting.precision(graph, config, 1);
        boolean timed = config.timeLimitMs() > 0;
        if (precision.isExact()
                && !timed
                && config.partition().count() == 1
                && config.find(ConfigKey.MAX_PROBES).isEmpty()) {
            return whole(query, warnings);
        }
        DelegatedPlan plan = DelegatedPlan.of(graph, evaluation.led(config.partition()), config.partition());
        CountSettings settings =
                new CountSettings(OptionalLong.empty(), timed, request.failure() - request.screeningFailure(), 1);
        PartCount part = new PartCount(graph, new PartPlans(plan, plan), settings, request.screener(), config.seed());
        Refinement.Outcome outcome = new Refinement(
                        new CountExpression.OfPart(0),
                        List.of(part),
                        precision,
                        config.maxProbes(graph.nodeIdBound()),
                        timed)
                .run();
        if (outcome.exact().isEmpty()) {
            warnings.addAll(plan.growth().warnings());
        }
        return Counting.result(outcome, false, false, warnings);
    }

    static Counting.Result whole(ReadOnlyQuery query, List<String> warnings) {
        long count = query.count();
        return new Counting.Result(
                Interval.exactly((double) count), true, OptionalLong.of(count), true, false, true, 0, warnings);
    }
}
