package approx.benchmark;

import approx.harness.data.PeopleGraph;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** A query on the benchmark graph, in Cypher and in SQL. */
enum Workload {
    TRIANGLES(
            "triangles",
            PeopleGraph.TRIANGLES,
            List.of("a", "b", "c"),
            "MATCH (a)-[:KNOWS]->(b)-[:KNOWS]->(c)",
            "SELECT count(*) FROM knows ab JOIN knows bc ON ab.target = bc.source"
                    + " JOIN knows ac ON ac.source = ab.source AND ac.target = bc.target"),
    OPEN_WEDGES(
            "open wedges",
            "MATCH (a)-[:KNOWS]->(b)-[:KNOWS]->(c) WHERE a <> c AND NOT (a)-[:KNOWS]->(c)",
            List.of("a", "b", "c"),
            "MATCH (a)-[:KNOWS]->(b)-[:KNOWS]->(c)",
            "SELECT count(*) FROM knows ab JOIN knows bc ON ab.target = bc.source WHERE ab.source <> bc.target"
                    + " AND NOT EXISTS (SELECT 1 FROM knows ac WHERE ac.source = ab.source AND ac.target = bc.target)"),
    NO_YOUNGER_FRIEND(
            "no younger friend",
            "MATCH (p:Person) WHERE NOT EXISTS { (p)-[:KNOWS]->(f) WHERE f.age < p.age }",
            List.of("p"),
            "MATCH (p:Person)",
            "SELECT count(*) FROM person p WHERE NOT EXISTS"
                    + " (SELECT 1 FROM knows k JOIN person f ON f.id = k.target WHERE k.source = p.id AND f.age < p.age)");

    final String title;
    final String match;

    /** Matches tuples of which some are answers and some are not. */
    final String candidates;

    final String sql;

    @SuppressWarnings("ImmutableEnumChecker") // Every constant gives a List.of.
    private final List<String> columns;

    Workload(String title, String match, List<String> columns, String candidates, String sql) {
        this.title = title;
        this.match = match;
        this.columns = columns;
        this.candidates = candidates;
        this.sql = sql;
    }

    String query() {
        return match + " RETURN " + columns(name -> name);
    }

    String count() {
        return match + " RETURN count(*)";
    }

    /** Kuzu compares nodes by a key, and wants a MATCH in a subquery. */
    String kuzu() {
        return count().replace("a <> c", "a.id <> c.id").replace("EXISTS {", "EXISTS { MATCH");
    }

    String columns(UnaryOperator<String> each) {
        return columns.stream().map(each).collect(Collectors.joining(", "));
    }

    /** One target for triangles, and one for the rest. */
    double target(double onTriangles, double otherwise) {
        return this == TRIANGLES ? onTriangles : otherwise;
    }
}
