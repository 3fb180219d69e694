package approx.run;

import approx.call.Evaluation;
import approx.call.Request;
import approx.delegate.ReadOnlyQuery;
import approx.delegate.Separability;
import approx.delegate.SeparableQuery;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Gives a query to the first estimator that takes it, and otherwise to Neo4j. */
public final class Running {
    /** Each gives nothing for a query that is not of its kind. */
    private static final List<BiFunction<Request, ReadOnlyQuery, Optional<RunResult>>> ESTIMATORS =
            List.of(LoneCount::estimate, RandomRows::sample);

    private Running() {}

    public static RunResult of(Request request, String text) {
        ReadOnlyQuery query = request.readOnly(text);
        for (BiFunction<Request, ReadOnlyQuery, Optional<RunResult>> estimator : ESTIMATORS) {
            Optional<RunResult> estimate = estimator.apply(request, query);
            if (estimate.isPresent()) {
                return estimate.get();
            }
        }
        return exactly(request, query, text);
    }

    /** Without aggregation all rows are asked for, and Neo4j gives them in its order. That is no fallback. */
    private static RunResult exactly(Request request, ReadOnlyQuery query, String text) {
        request.checkSkipsNoHubs();
        boolean separable = Separability.of(query) instanceof SeparableQuery;
        return RunResult.exactly(
                query,
                !separable && request.evaluation(text) instanceof Evaluation.Whole whole
                        ? whole.warnings()
                        : request.warnings(query));
    }
}
