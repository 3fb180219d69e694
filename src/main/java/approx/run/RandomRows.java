package approx.run;

import approx.aggregate.query.EstimatedRow;
import approx.call.Evaluation;
import approx.call.Operation;
import approx.call.Request;
import approx.delegate.ReadOnlyQuery;
import approx.sample.Sampling;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Answers {@code ORDER BY rand() LIMIT k} with a uniform sample, as {@code approx.sample} does. */
final class RandomRows {
    private RandomRows() {}

    static Optional<RunResult> sample(Request request, ReadOnlyQuery query) {
        Optional<SyntaxNode> order = query.statement()
                .lastReturn()
                .filter(body -> body.limit().isPresent()
                        && body.syntax().child("skip").isEmpty()
                        && body.loneCount().isEmpty())
                .flatMap(body -> body.syntax().child("orderBy"))
                .filter(RandomRows::isRandom);
        long size = order.isEmpty() ? 0 : query.limit().orElseThrow();
        if (order.isEmpty()
                || size > Sampling.MOST_ANSWERS
                || !query.statement().root().contains(node -> node.is("matchClause"))) {
            return Optional.empty();
        }
        Evaluation evaluation = request.as(Operation.SAMPLE)
                .anyEvaluation(query.statement().continued(order.get().start(), ""));
        if (evaluation instanceof Evaluation.Whole) {
            return Optional.empty();
        }
        List<EstimatedRow> rows = new ArrayList<>();
        List<String> warnings = List.of();
        for (Iterator<Sampling.Row> sample = Sampling.of(evaluation, size).iterator(); sample.hasNext(); ) {
            Sampling.Row row = sample.next();
            request.graph().guard().charge(row.answer().estimatedHeapUsage());
            rows.add(EstimatedRow.exactly(row.answer()));
            warnings = row.warnings();
        }
        return Optional.of(RunResult.of(new RunResult.Guarantee(false, false, true, 0, warnings), rows));
    }

    private static boolean isRandom(SyntaxNode orderBy) {
        List<SyntaxNode> items = orderBy.children("orderItem");
        SyntaxNode key = items.get(0).children().get(0).unparenthesized();
        return items.size() == 1
                && key.is("functionInvocation")
                && key.calledName().equals("rand");
    }
}
