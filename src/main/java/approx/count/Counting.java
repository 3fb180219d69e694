package approx.count;

import approx.call.Branches;
import approx.call.Call;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Evaluation;
import approx.call.MissingNames;
import approx.call.Request;
import approx.delegate.ReadOnlyQuery;
import approx.estimate.GraphFacts;
import approx.estimate.PartPlans;
import approx.oracle.Graph;
import approx.oracle.TimeLimitException;
import approx.sampling.Interval;
import approx.sampling.Mix;
import approx.screening.Screener;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code approx.count}: breaks a query into parts, and refines their counts until the interval is narrow enough. */
public final class Counting {
    /** Each part keeps its threads' cursors, so only a few may have any. */
    private static final int MOST_PARALLEL_PARTS = 32;

    /** On so small a graph it costs nothing to check the degree of every node that is met. */
    private static final int FULLY_CHECKED_NODES = 1000;

    private Counting() {}

    /** @param count empty unless the count is exact and fits */
    public record Result(
            Interval interval,
            boolean exact,
            OptionalLong count,
            boolean proved,
            boolean assumed,
            boolean converged,
            long probes,
            List<String> warnings) {
        /** For a call that ran out of time before it had a query to count. */
        public static Result outOfTime() {
            return new Result(
                    Interval.UNKNOWN,
                    false,
                    OptionalLong.empty(),
                    false,
                    false,
                    false,
                    0,
                    List.of(Refinement.OUT_OF_TIME));
        }
    }

    /** It has Neo4j run a query whose exact count comes as soon as an estimate would. */
    public static Result of(Request request, String query) {
        Evaluation evaluation = request.evaluation(query);
        if (evaluation instanceof Evaluation.Native own) {
            return request.ifQuickInNeo4j(query)
                    .map(quick -> DelegatedCounting.whole(
                            quick,
                            MissingNames.of(
                                    request.graph(), own.call().prepared().query())))
                    .orElseGet(() -> of(evaluation));
        }
        if (evaluation instanceof Evaluation.Delegated delegated
                && request.isQuickInNeo4j(delegated.separable().query())) {
            ReadOnlyQuery quick = delegated.separable().query();
            return DelegatedCounting.whole(quick, request.warnings(quick));
        }
        return of(evaluation);
    }

    public static Result of(Evaluation evaluation) {
        if (evaluation instanceof Evaluation.Native own) {
            return of(own.call());
        }
        try {
            return evaluation instanceof Evaluation.Whole whole
                    ? DelegatedCounting.whole(whole.query(), whole.warnings())
                    : DelegatedCounting.of((Evaluation.Delegated) evaluation);
        } catch (TimeLimitException beforeAnyInterval) {
            return Result.outOfTime();
        }
    }

    public static Result of(Call call) {
        try {
            return count(call);
        } catch (TimeLimitException whilePlanning) {
            return Result.outOfTime();
        }
    }

    private static Result count(Call call) {
        Graph graph = call.graph();
        Config config = call.config();
        List<String> warnings =
                new ArrayList<>(MissingNames.of(graph, call.prepared().query()));
        Branches branches = new Branches(call, config.partition().count() > 1, null);
        warnings.addAll(branches.assumptions());
        CountDecomposition.Result split = CountDecomposition.of(graph, branches, config.partition());
        Precision precision = precision(graph, config, split.components());
        List<PartPlans> parts = split.parts().stream()
                .map(part -> PartPlanning.of(call, part, precision))
                .toList();
        return result(
                refine(call, split.total(), parts, precision),
                config.maxDegree().isPresent(),
                branches.isAssumed(),
                warnings);
    }

    static Precision precision(Graph graph, Config config, int components) {
        return new Precision(
                config.relativeError(),
                config.find(ConfigKey.LAMBDA)
                        .map(lambda -> lambda * components * Math.pow(GraphFacts.nodesAtLeast(graph), components))
                        .orElse(Double.POSITIVE_INFINITY));
    }

    private static Refinement.Outcome refine(
            Call call, CountExpression total, List<PartPlans> plans, Precision precision) {
        Config config = call.config();
        boolean screens = config.maxDegree().isEmpty()
                && plans.stream().anyMatch(part -> part.drawn().fansOut());
        CountSettings settings = new CountSettings(
                config.maxDegree(),
                config.timeLimitMs() > 0,
                (call.failure() - (screens ? call.screeningFailure() : 0)) / Math.max(1, plans.size()),
                plans.size() > MOST_PARALLEL_PARTS ? 1 : config.concurrency(call.graph()));
        Screener screener = call.screener();
        Graph probed = probedGraph(call);
        List<PartCount> parts = IntStream.range(0, plans.size())
                .mapToObj(index ->
                        new PartCount(probed, plans.get(index), settings, screener, Mix.of(config.seed(), index)))
                .toList();
        Refinement refinement = new Refinement(
                total, parts, precision, config.maxProbes(call.graph().nodeIdBound()), settings.timed());
        call.graph().guard().report(refinement::progress);
        return refinement.run();
    }

    private static Graph probedGraph(Call call) {
        Graph graph = call.graph();
        return graph.nodeIdBound() > FULLY_CHECKED_NODES ? graph.checkingOnlyWalks() : graph;
    }

    static Result result(Refinement.Outcome outcome, boolean degreeBounded, boolean assumed, List<String> warnings) {
        Optional<BigInteger> exact = outcome.exact().filter(count -> !assumed);
        return new Result(
                outcome.interval(),
                exact.isPresent(),
                exact.filter(count -> count.bitLength() < Long.SIZE)
                        .map(count -> OptionalLong.of(count.longValue()))
                        .orElse(OptionalLong.empty()),
                exact.isPresent() || degreeBounded,
                assumed,
                outcome.converged(),
                outcome.probes(),
                Stream.concat(warnings.stream(), outcome.warnings().stream()).toList());
    }
}
