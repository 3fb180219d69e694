package approx.run;

import approx.aggregate.query.EstimatedRow;
import approx.call.ConfigKey;
import approx.call.Request;
import approx.delegate.ReadOnlyQuery;
import approx.oracle.Guard;
import approx.oracle.ReadSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code approx.refine}: one result again and again, each time about twice as precise, until it is exact. */
public final class Refining implements AutoCloseable {
    /** The first round is there to show something at once. */
    private static final double FIRST_ERROR = 0.2;

    private final Request request;
    private final ReadOnlyQuery query;
    private final Runnable restartClock;
    private final AggregateEstimator estimator;
    private double target;
    private int rounds;
    private boolean ended;
    private long heldBytes;

    /** @param error the least {@code relativeError} at which all promises hold */
    public record Round(List<EstimatedRow> rows, double error, RunResult.Guarantee guarantee) {}

    /** It draws nothing yet. */
    public Refining(Request request, String text, Runnable restartClock) {
        this.request = request;
        this.query = request.readOnly(text);
        this.restartClock = restartClock;
        this.estimator = new AggregateEstimator(request, query, restartClock);
        this.target = request.config().find(ConfigKey.RELATIVE_ERROR).orElse(FIRST_ERROR);
    }

    public ReadSet reads() {
        return query.reads();
    }

    public boolean hasMore() {
        return !ended;
    }

    /** Computes the next round; null after the exact one, or one that a limit cut short. */
    public @Nullable Round next() {
        Guard guard = request.graph().guard();
        guard.release(heldBytes);
        if (ended) {
            return null;
        }
        restartClock.run();
        rounds++;
        // The shares 1/2, 1/6, 1/12, ... add up to 1, so the intervals of all rounds hold together.
        RunResult result = estimator.estimate(target, 1.0 / (rounds * (rounds + 1.0)));
        List<EstimatedRow> rows = new ArrayList<>();
        heldBytes = 0;
        for (EstimatedRow row = result.rows().get();
                row != null;
                row = result.rows().get()) {
            // Estimated rows are charged already.
            guard.charge(result.guarantee().exact() ? row.bytes() : 0);
            heldBytes += row.bytes();
            rows.add(row);
        }
        ended = result.guarantee().exact() || !result.guarantee().converged();
        target = Math.min(target, estimator.error()) / 2;
        return new Round(rows, estimator.error(), result.guarantee());
    }

    @Override
    public void close() {
        estimator.close();
    }
}
