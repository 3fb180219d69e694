package approx.run;

import approx.aggregate.query.EstimatedRow;
import approx.call.Evaluation;
import approx.call.Operation;
import approx.call.Request;
import approx.count.Counting;
import approx.delegate.ReadOnlyQuery;
import approx.oracle.TimeLimitException;
import approx.sampling.Interval;
import approx.syntax.tree.ReturnBody;
import java.util.List;
import java.util.Optional;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;

/** Estimates a query whose only column is {@code count(...)}, as {@code approx.count} does. */
final class LoneCount {
    private LoneCount() {}

    static Optional<RunResult> estimate(Request request, ReadOnlyQuery query) {
        Optional<ReturnBody> plain = query.statement()
                .lastReturn()
                .filter(body -> body.syntax().children().size() == 1);
        if (plain.flatMap(ReturnBody::loneCount).isEmpty()) {
            return Optional.empty();
        }
        Evaluation evaluation = request.as(Operation.COUNT).anyEvaluation(query.text());
        if (evaluation instanceof Evaluation.Whole) {
            return Optional.empty();
        }
        if (request.isQuickInNeo4j(query)) {
            return Optional.of(RunResult.exactly(query, request.warnings(query)));
        }
        Counting.Result count = Counting.of(evaluation);
        if (!count.converged() && count.probes() == 0) {
            throw new TimeLimitException(request.config().timeLimitMs());
        }
        RunResult.Guarantee guarantee =
                new RunResult.Guarantee(count.exact(), count.proved(), count.converged(), 0, count.warnings());
        return Optional.of(RunResult.of(guarantee, List.of(row(query, count))));
    }

    private static EstimatedRow row(ReadOnlyQuery query, Counting.Result count) {
        if (count.count().isPresent()) {
            return EstimatedRow.exactly(
                    query.answer(Values.longValue(count.count().getAsLong())));
        }
        Interval interval = count.interval();
        return new EstimatedRow(
                query.answer(number(Math.rint(interval.estimate()))),
                query.answer(number(Math.floor(interval.lower()))),
                query.answer(number(Math.ceil(interval.upper()))));
    }

    /** An integer, as Neo4j's count is, unless it is too large for one. */
    private static AnyValue number(double whole) {
        return whole < 0x1.0p63 ? Values.longValue((long) whole) : Values.doubleValue(whole);
    }
}
