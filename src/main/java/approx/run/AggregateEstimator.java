package approx.run;

import approx.aggregate.Aggregation;
import approx.aggregate.query.AggregateQuery;
import approx.aggregate.query.UnfitShapeException;
import approx.call.Evaluation;
import approx.call.Operation;
import approx.call.Request;
import approx.delegate.ReadOnlyQuery;
import approx.delegate.Separability;
import approx.delegate.SeparableQuery;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Estimates a query's aggregates where a sample can give them sooner, and otherwise has Neo4j run the query. */
final class AggregateEstimator implements AutoCloseable {
    private final Request request;
    private final ReadOnlyQuery query;
    private final Runnable restartClock;
    private @Nullable Aggregation aggregation;
    private double error;

    AggregateEstimator(Request request, ReadOnlyQuery query, Runnable restartClock) {
        this.request = request;
        this.query = query;
        this.restartClock = restartClock;
    }

    /** @param failureShare of the call's chance of failure, the share that this result may use */
    RunResult estimate(double relativeError, double failureShare) {
        request.checkSkipsNoHubs();
        error = 0;
        try {
            if (aggregation == null) {
                aggregation = AggregateQuery.of(query)
                        .map(cut -> new Aggregation(request, cut, restartClock))
                        .orElse(null);
            }
            return aggregation == null
                    ? withoutAggregation()
                    : result(aggregation.estimate(relativeError, failureShare));
        } catch (UnfitShapeException unfit) {
            return despite(unfit.obstacle());
        }
    }

    private RunResult result(Aggregation.Result result) {
        if (!(result instanceof Aggregation.Estimated estimated)) {
            return exactly(((Aggregation.NeedsWhole) result).warnings());
        }
        error = estimated.error();
        return RunResult.of(
                new RunResult.Guarantee(
                        false,
                        estimated.proved(),
                        estimated.converged(),
                        estimated.unseenGroup(),
                        estimated.warnings()),
                estimated.rows());
    }

    /** The relative error that the last result reached. */
    double error() {
        return error;
    }

    /** All rows are asked for, and Neo4j gives them in its order. That is no fallback. */
    private RunResult withoutAggregation() {
        return !isSeparable() && request.as(Operation.RUN).evaluation(query.text()) instanceof Evaluation.Whole whole
                ? exactly(List.of(whole.cause().warning()))
                : exactly(List.of());
    }

    /** Nor is it one where the aggregates are those of each node. */
    private RunResult despite(Separability.Inseparable obstacle) {
        if (isSeparable() && !query.isLoneCount()) {
            return exactly(List.of());
        }
        if (!request.config().allowsWhole()) {
            throw obstacle.refusal();
        }
        return exactly(List.of(obstacle.warning()));
    }

    private boolean isSeparable() {
        return Separability.of(query) instanceof SeparableQuery;
    }

    private RunResult exactly(List<String> causes) {
        close();
        return RunResult.exactly(
                query,
                Stream.concat(causes.stream(), request.warnings(query).stream()).toList());
    }

    @Override
    public void close() {
        if (aggregation != null) {
            aggregation.close();
            aggregation = null;
        }
    }
}
