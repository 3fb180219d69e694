package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.ToolException;
import approx.harness.data.PeopleGraph;
import approx.harness.server.Server;
import java.util.LinkedHashMap;
import java.util.Map;

/** Queries that Neo4j evaluates leader by leader: counts against the plain query, and first rows across sizes. */
final class DelegatedSpeed {
    private static final double TIMES_CYPHER = 50;
    private static final double FIRST_ROW_GROWTH = 3;

    private DelegatedSpeed() {}

    /** Each ends with a clause that has the variable {@code a}. */
    private static Map<String, String> queries() {
        Map<String, String> queries = new LinkedHashMap<>();
        queries.put(
                "collect for each node",
                "MATCH (a:Person)-[:KNOWS]->(b) WITH a, collect(b.age) AS ages WHERE any(age IN ages WHERE age > a.age)");
        queries.put(
                "subquery for each node",
                "MATCH (a:Person) CALL (a) { MATCH (a)-[:KNOWS]->(b) RETURN b ORDER BY b.age LIMIT 1 } WITH a, b WHERE b.age < 30");
        return queries;
    }

    static void run(Lab lab) throws Exception {
        Scorecard card = new Scorecard(lab, "delegated");
        Stopwatch stopwatch = new Stopwatch(lab.stopwatch().budgetMillis() / 2 + 1);
        Map<String, Runs<Integer>> small = new LinkedHashMap<>();
        for (Map.Entry<String, String> query : queries().entrySet()) {
            small.put(query.getKey(), firstRow(stopwatch, lab.on(new PeopleGraph(lab.smallest())), query.getValue()));
        }
        PeopleGraph graph = new PeopleGraph(lab.largest());
        boolean judged = lab.largest() == Scorecard.LARGE;
        for (Map.Entry<String, Runs<Integer>> first : small.entrySet()) {
            String title = first.getKey();
            String clauses = queries().getOrDefault(title, "");
            String count = clauses + " RETURN count(*)";
            Server server = lab.on(graph);
            if (!server.row("CALL approx.explain($query) YIELD evaluation", Map.of("query", count))
                    .get(0)
                    .asString()
                    .equals("delegated")) {
                throw new ToolException("This query is not delegated: " + count);
            }
            card.within(
                    new Subject("first row against the smallest graph", title, lab.largest(), judged),
                    firstRow(stopwatch, server, clauses),
                    first.getValue(),
                    FIRST_ROW_GROWTH);
            Runs<Count> ours = stopwatch.measure(
                    "approx.count, " + title, run -> Count.on(server, count, Map.of("randomSeed", run)));
            card.faster(
                    new Subject("delegated count against Cypher", title, lab.largest(), judged),
                    ours,
                    lab.cypher(graph, count, PeerTimes.limitFor(ours, TIMES_CYPHER)),
                    TIMES_CYPHER);
        }
    }

    private static Runs<Integer> firstRow(Stopwatch stopwatch, Server server, String clauses) {
        return stopwatch.measure(
                "first row of " + clauses,
                run -> server.rows(
                                "CALL approx.enumerate($query, 0.01, 0.001, {randomSeed: $seed}) YIELD answer RETURN answer LIMIT 1",
                                Map.of("query", clauses + " RETURN a", "seed", run))
                        .size());
    }
}
