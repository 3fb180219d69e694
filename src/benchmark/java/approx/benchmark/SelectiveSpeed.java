package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.Terminal;
import approx.harness.server.Server;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts that sampling cannot make quicker. Neither {@code approx.run} nor {@code approx.count} may make them slower. */
final class SelectiveSpeed {
    private static final double MOST_TIMES = 1.3;
    private static final double MOST_EXTRA_MILLIS = 5;

    /** Shops and their customers have no index. Items have one of each kind. */
    static final List<String> SETUP = List.of(
            "UNWIND range(0, 199) AS s CREATE (:Shop {sid: s, open: true})",
            """
            MATCH (s:Shop) WITH s ORDER BY s.sid WITH collect(s) AS shops
            UNWIND range(0, 19999) AS i CREATE (c:Customer {cid: i})
            WITH shops, c, i UNWIND [i % 200, i / 100 % 200, (i * 7 + i / 200) % 200] AS k
            WITH c, shops[k] AS s CREATE (c)-[:VISITED]->(s)""",
            """
            UNWIND range(0, $items - 1) AS i CALL (i) {
              CREATE (:Item {key: i, name: 'item ' + i + ' of', row: i / 500, col: i % 500, tags: ['a', 'b'],
                             at: point({x: i % 500, y: i / 500}), mark: CASE WHEN i % 4000 = 0 THEN true END})
            } IN TRANSACTIONS OF 20000 ROWS""",
            "CREATE CONSTRAINT FOR (i:Item) REQUIRE i.key IS UNIQUE",
            "CREATE INDEX FOR (i:Item) ON (i.name)",
            "CREATE TEXT INDEX FOR (i:Item) ON (i.name)",
            "CREATE POINT INDEX FOR (i:Item) ON (i.at)",
            "CREATE INDEX FOR (i:Item) ON (i.row, i.col)",
            "CREATE INDEX FOR (i:Item) ON (i.mark)",
            "CREATE INDEX FOR ()-[r:LINK]-() ON (r.serial)",
            "CALL db.awaitIndexes()",
            """
            MATCH (a:Item) CALL (a) {
              UNWIND [1, 2] AS k MATCH (b:Item {key: (a.key * 31 + k * 977) % $items})
              CREATE (a)-[:LINK {serial: 2 * a.key + k}]->(b)
            } IN TRANSACTIONS OF 20000 ROWS""",
            "CALL db.prepareForReplanning()");

    static final List<String> QUERIES = """
            MATCH (a:Item {key: 7}) RETURN count(*)
            MATCH (a:Item {key: 7})-[:LINK]->(b) RETURN count(*)
            MATCH (a:Item {key: 7})-[:LINK*1..3]-(b) RETURN count(*)
            MATCH (a:Item {key: 7})-[:LINK]-()-[:LINK]-(b) RETURN count(DISTINCT b)
            MATCH (a:Item {key: 7})-[:LINK*1..4]-(b) RETURN count(DISTINCT b)
            MATCH (a:Item)-[:LINK]->(b) WHERE a.key IN [1, 2, 3] RETURN count(DISTINCT b)
            MATCH (a:Item {key: 7}) OPTIONAL MATCH (a)<-[:LINK]-(b) RETURN count(b)
            MATCH (a:Item {key: 7}) UNWIND a.tags AS tag RETURN count(*)
            UNWIND range(1, 20) AS key MATCH (a:Item {key: key})-->(b) RETURN count(*)
            MATCH (a)-->(b) WHERE id(a) = 300 RETURN count(DISTINCT b)
            MATCH (c:Customer {cid: 7})-[:VISITED]->(s) RETURN count(*)
            MATCH (c:Customer {cid: 7})-[:VISITED]->()<-[:VISITED]-(o) RETURN count(DISTINCT o)
            MATCH (s:Shop {sid: 7})<-[:VISITED]-()-[:VISITED]->(t) RETURN count(DISTINCT t)
            MATCH (s:Shop) WHERE s.open RETURN count(*)
            MATCH (s:Shop) WHERE COUNT { (s)<--() } > 290 RETURN count(*)
            MATCH (s:Shop), (t:Shop) WHERE s.sid = t.sid + 1 RETURN count(*)
            MATCH (s:Shop) RETURN count(DISTINCT s.sid % 7)
            MATCH (c:Customer) RETURN count(*)
            MATCH ()-[r:VISITED]->() RETURN count(r)
            MATCH (a:Missing)-->(b) RETURN count(*)
            MATCH (a:Item)-[:MISSING]->(b) RETURN count(DISTINCT b)
            MATCH (a:Item {key: -1})-[:LINK*1..3]->(b) RETURN count(DISTINCT b)
            MATCH (c:Customer) WHERE c.cid < 0 RETURN count(*)
            MATCH (a:Item)-->(b) WHERE 100 <= a.key < 150 RETURN count(*)
            MATCH (a:Item)-->(b) WHERE a.key < 40 RETURN count(DISTINCT b)
            MATCH (a:Item)-->(b) WHERE a.name STARTS WITH 'item 1234' RETURN count(*)
            MATCH (a:Item)-->(b) WHERE a.name ENDS WITH '1234 of' RETURN count(*)
            MATCH (a:Item)-->(b) WHERE a.name CONTAINS '9876' RETURN count(*)
            MATCH (a:Item)-->(b) WHERE a.mark IS NOT NULL RETURN count(*)
            MATCH (a:Item)-->(b) WHERE a.row = 5 AND a.col < 20 RETURN count(*)
            MATCH (a:Item)-->(b) WHERE a.key = 5 OR a.name = 'item 9 of' RETURN count(*)
            MATCH (a:Item) WHERE point.distance(a.at, point({x: 250, y: 20})) < 2.5 RETURN count(*)
            MATCH (a:Item) WHERE point.withinBBox(a.at, point({x: 1, y: 1}), point({x: 5, y: 5})) RETURN count(*)
            MATCH ()-[r:LINK]->(b) WHERE r.serial < 30 RETURN count(DISTINCT b)
            """.lines().toList();

    private static final List<Map.Entry<String, String>> CALLS = List.of(
            Map.entry("approx.run", "($query) YIELD answer RETURN answer[keys(answer)[0]]"),
            Map.entry("approx.count", "($query, {fallback: 'exact'}) YIELD estimate RETURN toInteger(estimate)"));

    private static final int WARMING_ROUNDS = 100;

    private SelectiveSpeed() {}

    /** On a fresh server the first queries would be timed in the interpreter, plain Cypher's too. */
    private static void warmUp(Server server, int rounds) {
        for (int round = 0; round < rounds; round++) {
            for (String query : QUERIES) {
                server.number(query, Map.of());
                CALLS.forEach(call -> server.number("CALL " + call.getKey() + call.getValue(), Map.of("query", query)));
            }
        }
    }

    static void run(Lab lab) throws Exception {
        int items = lab.quick() ? 20_000 : 200_000;
        Server server = lab.onEmptyStore();
        SETUP.forEach(statement -> server.rows(statement, Map.of("items", items)));
        // There are a hundred measurements, each of a few milliseconds.
        Stopwatch stopwatch = new Stopwatch(lab.stopwatch().budgetMillis() / 12 + 1);
        Scorecard card = new Scorecard(lab, "selective");
        Map<String, List<Double>> extraMillis = new TreeMap<>();
        warmUp(server, lab.quick() ? 2 : WARMING_ROUNDS);
        for (String query : QUERIES) {
            Runs<Long> cypher = stopwatch.measure(query, run -> server.number(query, Map.of()));
            for (Map.Entry<String, String> call : CALLS) {
                Runs<Long> ours = stopwatch.measure(
                        call.getKey(),
                        run -> server.number("CALL " + call.getKey() + call.getValue(), Map.of("query", query)));
                Scorecard.agree("The counts of approx and Cypher for " + query, ours.first(), cypher.first());
                extraMillis
                        .computeIfAbsent(call.getKey(), first -> new ArrayList<>())
                        .add(ours.millis() - cypher.millis());
                card.add(
                        new Subject(call.getKey() + " against Cypher", "`" + query + "`", items + 20_200, !lab.quick()),
                        ours.toString(),
                        cypher.toString(),
                        Terminal.format("%+.1f ms", ours.millis() - cypher.millis()),
                        "at most 1.3x + 5 ms",
                        ours.millis() <= MOST_TIMES * cypher.millis() + MOST_EXTRA_MILLIS);
            }
        }
        Report.Table summary = lab.report()
                .table("selective-summary", "Call", "Queries", "Median beyond Cypher", "Most beyond Cypher");
        extraMillis.forEach((call, extra) -> summary.add(
                "`" + call + "`",
                String.valueOf(extra.size()),
                Terminal.format("%+.1f ms", extra.stream().sorted().toList().get(extra.size() / 2)),
                Terminal.format("%+.1f ms", Collections.max(extra))));
    }
}
