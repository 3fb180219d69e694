package approx.demo;

import static approx.harness.Terminal.say;

import approx.harness.Terminal;
import approx.harness.server.Server;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;
import org.neo4j.driver.exceptions.Neo4jException;
import org.neo4j.driver.types.Entity;
import org.neo4j.driver.types.Node;

/** Prints a first enumerate, member and count of one query, and a grouped query, each beside what plain Cypher does. */
final class Tour {
    private static final int ROWS = 5;

    private final Server server;
    private final String query;

    private record Timed(List<Record> rows, String time) {}

    Tour(Server server, String query) {
        this.server = server;
        this.query = query;
    }

    void show(String groupedQuery) {
        say(
                "%nThe graph has %,d nodes and %,d relationships.",
                server.number("MATCH (n) RETURN count(n)", Map.of()),
                server.number("MATCH ()-[r]->() RETURN count(r)", Map.of()));
        say("$query = %s", query);
        say("Each approx call is timed on its second run, when the server has loaded its code.");
        enumerate();
        member();
        count();
        group(groupedQuery);
    }

    private void enumerate() {
        Timed found = approx("CALL approx.enumerate($query, 0.01, 0.001, {onSparse: 'stop'}) YIELD answer"
                + " RETURN answer LIMIT " + ROWS);
        found.rows().forEach(row -> say("  %s", describe(row.get("answer"))));
        say("  approx  %d rows in random order, in %s", found.rows().size(), found.time());
        try {
            Timed plain = time(inCypher("RETURN * ORDER BY rand() LIMIT " + ROWS));
            say("  Cypher  %d rows by ORDER BY rand(), in %s", plain.rows().size(), plain.time());
        } catch (Neo4jException e) {
            sayCypherFailed(e);
        }
    }

    private void member() {
        Timed checked = approx("CALL approx.enumerate($query, 0.01, 0.001, {onSparse: 'stop'}) YIELD answer"
                + " WITH answer LIMIT 1\nCALL approx.member($query, answer) YIELD member, certain RETURN *");
        for (Record row : checked.rows()) {
            say("  %s", describe(row.get("answer")));
            say(
                    "  approx  member: %s, certain: %s, in %s",
                    row.get("member").asBoolean(), row.get("certain").asBoolean(), checked.time());
        }
        if (checked.rows().isEmpty()) {
            say("  No answer was found to ask about.");
        }
    }

    private void count() {
        Timed counted = approx("CALL approx.count($query)");
        Record row = counted.rows().get(0);
        double lower = row.get("lower").asDouble();
        double upper = row.get("upper").asDouble();
        say(
                "  approx  %,.0f (%,.0f to %,.0f at %.0f%% confidence), from %,d probes, in %s",
                row.get("estimate").asDouble(),
                lower,
                upper,
                100 * row.get("confidence").asDouble(),
                row.get("probes").asLong(),
                counted.time());
        try {
            Timed plain = time(inCypher("RETURN count(*)"));
            long truth = plain.rows().get(0).get(0).asLong();
            String place = lower <= truth && truth <= upper ? "inside" : "outside";
            say("  Cypher  %,d, which is %s the interval, in %s", truth, place, plain.time());
        } catch (Neo4jException e) {
            sayCypherFailed(e);
        }
    }

    private void group(String grouped) {
        say("%nCALL approx.run('%s')", grouped);
        time("CALL approx.run($query)", grouped);
        Timed estimated = time("CALL approx.run($query)", grouped);
        for (Record row : estimated.rows()) {
            Map<String, String> columns = new TreeMap<>(row.get("answer").asMap(Value::toString));
            row.get("lower")
                    .keys()
                    .forEach(column -> columns.merge(
                            column,
                            " (" + row.get("lower").get(column) + " to "
                                    + row.get("upper").get(column) + ")",
                            String::concat));
            say("  %s", columns);
        }
        say("  approx  %d groups, in %s", estimated.rows().size(), estimated.time());
        try {
            Timed plain = time(grouped);
            plain.rows().forEach(row -> say("  %s", new TreeMap<>(row.asMap(Value::toString))));
            say("  Cypher  %d groups, in %s", plain.rows().size(), plain.time());
        } catch (Neo4jException e) {
            sayCypherFailed(e);
        }
    }

    /** approx has accepted the query by now, so it only reads. It is the user's own, on the user's own server. */
    private String inCypher(String ending) {
        return "CALL () {\n" + query + "\n} " + ending;
    }

    private static void sayCypherFailed(Neo4jException e) {
        say(
                "  Cypher  cannot run this: %s",
                String.valueOf(e.getMessage()).lines().findFirst().orElse(e.code()));
    }

    private Timed approx(String call) {
        say("%n%s", call);
        time(call);
        return time(call);
    }

    private Timed time(String statement) {
        return time(statement, query);
    }

    private Timed time(String statement, String given) {
        long start = System.nanoTime();
        List<Record> rows = server.rows(statement, Map.of("query", given));
        return new Timed(rows, Terminal.duration((System.nanoTime() - start) / 1e6));
    }

    private static String describe(Value answer) {
        return new TreeMap<>(answer.asMap(value -> describeColumn(value.asObject()))).toString();
    }

    private static String describeColumn(Object value) {
        if (!(value instanceof Entity entity)) {
            return String.valueOf(value);
        }
        String id = entity.elementId().substring(entity.elementId().lastIndexOf(':') + 1);
        return entity instanceof Node node ? "(" + String.join(":", node.labels()) + " #" + id + ")" : "[#" + id + "]";
    }
}
