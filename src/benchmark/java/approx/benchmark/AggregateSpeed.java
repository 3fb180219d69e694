package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.benchmark.peer.Tables;
import approx.harness.data.GraphSource;
import approx.harness.data.PeopleGraph;
import approx.harness.data.PowerLawGraph;
import approx.harness.server.Server;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.neo4j.driver.Record;

/** {@code approx.run} on grouped queries and {@code approx.schema}, against the exact answers of Cypher and DuckDB. */
final class AggregateSpeed {
    private static final List<Grouped> ON_PEOPLE = List.of(
            new Grouped(
                    "one hop, count and mean by ten groups",
                    "MATCH (a:Person)-[:KNOWS]->(b:Person) RETURN a.age % 10 AS key, count(*) AS n, avg(b.age) AS mean",
                    "SELECT a.age % 10, count(*) AS n, avg(b.age) AS mean FROM knows JOIN person a ON a.id = source"
                            + " JOIN person b ON b.id = target GROUP BY 1 HAVING mean > 0",
                    100,
                    3),
            new Grouped(
                    "triangles by four groups",
                    PeopleGraph.TRIANGLES + " RETURN a.age % 4 AS key, count(*) AS n",
                    "SELECT a.age % 4, count(*) AS n FROM knows ab JOIN knows bc ON ab.target = bc.source"
                            + " JOIN knows ac ON ac.source = ab.source AND ac.target = bc.target"
                            + " JOIN person a ON a.id = ab.source GROUP BY 1",
                    200,
                    10),
            new Grouped(
                    "histogram of degrees",
                    "MATCH (a:Person) OPTIONAL MATCH (a)-[r:KNOWS]->() WITH a, count(r) AS key RETURN key, count(*) AS n",
                    "SELECT degree, count(*) AS n FROM (SELECT count(source) AS degree FROM person"
                            + " LEFT JOIN knows ON source = id GROUP BY id) GROUP BY 1",
                    50,
                    0));

    /** A friendship points from the newer member, who has the larger id, to the older. */
    private static final Grouped TOP_TEN = new Grouped(
            "the ten nodes with most relationships in",
            "MATCH ()-[:FRIEND]->(b) RETURN b AS key, count(*) AS n ORDER BY n DESC LIMIT 10",
            "SELECT target, count(*) AS n FROM friend WHERE source > target GROUP BY 1 ORDER BY n DESC LIMIT 10",
            10,
            0);

    private final Lab lab;
    private final Scorecard card;

    /** Both texts have a column n. A target of 0 is none. */
    private record Grouped(String title, String cypher, String sql, double overCypher, double overDuckDb) {}

    AggregateSpeed(Lab lab) {
        this.lab = lab;
        this.card = new Scorecard(lab, "aggregates");
    }

    void run() throws Exception {
        GraphSource people = new PeopleGraph(lab.largest());
        Server server = lab.on(people);
        Runs<Long> schema = lab.stopwatch()
                .measure(
                        "approx.schema",
                        run -> server.number(
                                "CALL approx.schema({randomSeed: $run}) YIELD name RETURN count(*)",
                                Map.of("run", run)));
        card.faster(
                subject("against db.schema.nodeTypeProperties", "`approx.schema`", true),
                schema,
                lab.cypher(
                        people,
                        "CALL db.schema.nodeTypeProperties() YIELD nodeType RETURN count(*)",
                        PeerTimes.limitFor(schema, 50)),
                50);
        compare(people, Tables.PEOPLE, ON_PEOPLE);
        compare(new PowerLawGraph(lab.largest()), Tables.FRIENDS, List.of(TOP_TEN));
    }

    /** DuckDB comes last, as it stops the server. */
    private void compare(GraphSource graph, Tables tables, List<Grouped> queries) throws Exception {
        Map<Grouped, Runs<List<Record>>> ours = new LinkedHashMap<>();
        Server server = lab.on(graph);
        for (Grouped query : queries) {
            ours.put(
                    query,
                    lab.stopwatch()
                            .measure(
                                    "approx.run, " + query.title(),
                                    run -> server.rows(
                                            "CALL approx.run($query, {randomSeed: $run})",
                                            Map.of("query", query.cypher(), "run", run))));
        }
        Map<Grouped, PeerTime> cypher = new HashMap<>();
        for (Map.Entry<Grouped, Runs<List<Record>>> entry : ours.entrySet()) {
            Grouped query = entry.getKey();
            String statement = "CALL () { " + query.cypher() + " } WITH collect([key, n"
                    + (query.cypher().endsWith("mean") ? ", mean" : "")
                    + "]) AS rows UNWIND rows AS row RETURN sum(row[1])";
            cypher.put(
                    query, lab.cypher(graph, statement, PeerTimes.decisiveLimit(entry.getValue(), query.overCypher())));
            card.faster(
                    subject("against Cypher", query.title(), true),
                    entry.getValue(),
                    cypher.get(query),
                    query.overCypher());
        }
        for (Map.Entry<Grouped, Runs<List<Record>>> entry : ours.entrySet()) {
            Grouped query = entry.getKey();
            PeerTime duckDb = lab.duckDb(
                    graph,
                    tables,
                    "SELECT sum(n) FROM (" + query.sql() + ")",
                    PeerTimes.limitFor(entry.getValue(), query.overDuckDb()));
            Objects.requireNonNull(cypher.get(query)).count().ifPresent(duckDb::agree);
            card.faster(
                    subject("against DuckDB", query.title(), query.overDuckDb() > 0),
                    entry.getValue(),
                    duckDb,
                    query.overDuckDb());
        }
    }

    private Subject subject(String measure, String title, boolean hasTarget) {
        return new Subject(measure, title, lab.largest(), hasTarget && lab.largest() == Scorecard.LARGE);
    }
}
