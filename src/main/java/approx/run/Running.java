package approx.run;

import approx.aggregate.query.AggregateQuery;
import approx.aggregate.query.UnfitShapeException;
import approx.call.Evaluation;
import approx.call.Request;
import approx.delegate.ReadOnlyQuery;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Gives a query to the first estimator that takes it, and otherwise to Neo4j. */
public final class Running {
    /** Each gives nothing for a query that is not of its kind. */
    private static final List<BiFunction<Request, ReadOnlyQuery, Optional<RunResult>>> ESTIMATORS =
            List.of(LoneCount::estimate, RandomRows::sample);

    private Running() {}

    /** @param restartClock gives the rest of the query the time to run once the draws have used up the limit */
    public static RunResult of(Request request, String text, Runnable restartClock) {
        ReadOnlyQuery query = request.readOnly(text);
        for (BiFunction<Request, ReadOnlyQuery, Optional<RunResult>> estimator : ESTIMATORS) {
            Optional<RunResult> estimate = estimator.apply(request, query);
            if (estimate.isPresent()) {
                return estimate.get();
            }
        }
        try (AggregateEstimator aggregates = new AggregateEstimator(request, query, restartClock)) {
            return aggregates.estimate(request.config().relativeError().orElseThrow(), 1);
        }
    }

    /** For a query whose aggregates can be estimated, the evaluation of the rows that are drawn; else the one given. */
    public static Evaluation evaluationOfDraws(Evaluation evaluation) {
        if (!(evaluation instanceof Evaluation.Whole whole)) {
            return evaluation;
        }
        try {
            List<Evaluation> ofRows = AggregateQuery.of(whole.query()).stream()
                    .flatMap(cut -> cut.rowQueries().stream())
                    .map(rows -> whole.request().anyEvaluation(rows.cypher()))
                    .toList();
            return ofRows.isEmpty() || ofRows.stream().anyMatch(Evaluation.Whole.class::isInstance)
                    ? whole
                    : ofRows.get(0);
        } catch (UnfitShapeException unfit) {
            return new Evaluation.Whole(whole.request(), whole.query(), unfit.obstacle());
        }
    }
}
