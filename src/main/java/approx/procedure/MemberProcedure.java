package approx.procedure;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.Procedure;
import org.neo4j.values.AnyValue;

/** {@code approx.member}. */
public class MemberProcedure extends InDatabase {
    /** Whether a tuple is an answer. */
    public record Row(
            @Description("True if the tuple is a row of the query, or is close to being one.")
            boolean member,

            @Description(Arguments.CERTAIN) boolean certain,
            @Description(Arguments.WARNINGS) List<String> warnings) {}

    @Procedure(name = "approx.member", mode = Mode.READ)
    @NotThreadSafe
    @Description("Tells whether a tuple is an answer of a query, by reading only its surroundings.")
    public Stream<Row> member(
            @Name(value = "query", description = Arguments.QUERY) @Nullable String query,
            @Name(value = "tuple", description = "A map by column name, or a list in column order.") @Nullable
                    AnyValue tuple,
            @Name(value = "config", defaultValue = "{}", description = "fallback, eps, " + Arguments.QUERY_KEYS)
                    @Nullable
                    Map<String, Object> config) {
        return Stream.of(Invocation.explained(
                () -> MemberSessions.of(database, transaction).check(query, tuple, Arguments.value(config))));
    }
}
