package approx.aggregate;

import approx.aggregate.query.AggregateQuery;
import approx.aggregate.query.EstimatedRow;
import approx.aggregate.rows.RowSources;
import approx.aggregate.statistic.Aggregate;
import approx.aggregate.statistic.NotEstimableException;
import approx.call.Request;
import approx.oracle.ApproxException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Estimates one aggregating query, as often and as precisely as it is asked to. The caller runs it whole if it cannot. */
public final class Aggregation implements AutoCloseable {
    /**
     * About what Neo4j holds for an aggregate of one group beyond what it charges. Unless we charge that, millions of groups
     * exhaust the heap before the default limit on transactions' memory is reached.
     */
    private static final int UNTRACKED_BYTES = 32;

    private final Request request;
    private final AggregateQuery query;
    private final List<Aggregate> aggregates;
    private final Runnable restartClock;
    private @Nullable RowSources sources;
    private @Nullable GroupSample sample;

    /** What one {@link #estimate} came to. */
    public sealed interface Result {}

    /** @param error the least {@code relativeError} at which all promises hold */
    public record Estimated(
            List<EstimatedRow> rows,
            double error,
            double unseenGroup,
            boolean proved,
            boolean converged,
            List<String> warnings)
            implements Result {}

    /** @param warnings why, unless it is merely quicker */
    public record NeedsWhole(List<String> warnings) implements Result {}

    /** @param restartClock gives the tail the time to run once the draws have used up {@code timeLimitMs} */
    public Aggregation(Request request, AggregateQuery query, Runnable restartClock) {
        this.request = request;
        this.query = query;
        this.aggregates = DeclaredRanges.aggregates(query, request.config());
        this.restartClock = restartClock;
    }

    /**
     * @param failureShare of the call's chance of failure, the share that this result may use
     * @throws UnfitShapeException if the query's rows cannot be drawn
     */
    public Result estimate(double relativeError, double failureShare) {
        Result result;
        try {
            result = estimateIfFit(relativeError, failureShare);
        } catch (NotEstimableException unfit) {
            result = new NeedsWhole(List.of(unfit.warning()));
        }
        if (result instanceof NeedsWhole && sample != null) {
            request.graph().guard().charge((long) (sample.fewestGroups() * aggregates.size() * UNTRACKED_BYTES));
        }
        return result;
    }

    private Result estimateIfFit(double relativeError, double failureShare) {
        if (relativeError == 0) {
            return new NeedsWhole(List.of());
        }
        if (sources == null || sample == null) {
            sources = new RowSources(request, query);
            if (request.isQuickInNeo4j(query.whole())) {
                return new NeedsWhole(List.of());
            }
            sample = new GroupSample(request, query, aggregates, sources);
        }
        double failure = request.failure() / (sources.assumesSentences() ? 2 : 1) - request.screeningFailure();
        GroupSample.Outcome outcome =
                sample.refine(relativeError, failure * failureShare).orElse(null);
        if (outcome == null) {
            return new NeedsWhole(List.of());
        }
        restartClock.run();
        List<EstimatedRow> rows =
                query.tail().run(outcome.groups(), request.graph().guard());
        if (rows.isEmpty()) {
            if (!outcome.converged()) {
                throw new ApproxException(
                        "A limit was reached before any row of the result was found. Raise timeLimitMs or maxProbes.");
            }
            // Only all rows can show that there is none.
            return new NeedsWhole(List.of());
        }
        return new Estimated(
                rows,
                outcome.error(),
                outcome.unseenGroup(),
                sources.isDegreeBounded()
                        && !sources.assumesSentences()
                        && aggregates.stream().allMatch(Aggregate::isProvable),
                outcome.converged(),
                Stream.concat(sources.warnings().stream(), outcome.warnings().stream())
                        .toList());
    }

    @Override
    public void close() {
        if (sample != null) {
            sample.close();
        }
        if (sources != null) {
            sources.close();
        }
    }
}
