package approx.support;

import approx.logic.Clause;
import approx.logic.NormalForm;
import approx.logic.Query;
import approx.oracle.Guard;
import approx.syntax.Queries;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.neo4j.kernel.impl.util.ValueUtils;

/** A query of one branch, and its normal form. */
public record Asked(Query.Branch branch, List<Clause> clauses) {
    public static Asked of(String text) {
        return of(text, Map.of());
    }

    public static Asked of(String text, Map<String, Object> params) {
        Query query =
                Queries.parse(text, Guard.NONE).translate(ValueUtils.asMapValue(params), Clock.systemUTC(), Guard.NONE);
        Query.Branch branch = query.branches().get(0);
        return new Asked(branch, NormalForm.of(branch, Guard.NONE));
    }

    /** A sentence in the formula syntax, without its head. */
    public static Asked sentence(String body) {
        return of("q() := " + body);
    }
}
