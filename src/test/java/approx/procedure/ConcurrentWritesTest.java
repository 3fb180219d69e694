package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import approx.execute.Workers;
import approx.support.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.kernel.impl.api.KernelTransactions;

/** Sixteen readers beside two writers. {@code -Dapprox.stressSeconds=120} makes it the long run. */
@Tag("slow")
class ConcurrentWritesTest {
    private static final int STABLE = 600;
    private static final String PAIRS = "MATCH (a)-[:R]->(b) RETURN a.i AS a, b.i AS b";
    private static final String DUMP = "MATCH (a:Stable) OPTIONAL MATCH (a)-[r]-(b)"
            + " RETURN elementId(a), labels(a), properties(a), elementId(r), elementId(b) ORDER BY elementId(a), elementId(r)";

    private final TestDatabase database = TestDatabase.empty();

    @Test
    void readersSurviveWritersAndChangeNothing() throws Exception {
        database.run(
                "UNWIND range(0, $last) AS i CREATE (:Stable {i: i})-[:R]->(:Stable {i: -1})",
                Map.of("last", STABLE - 1));
        List<Map<String, Object>> before = database.run(DUMP);
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Long.getLong("approx.stressSeconds", 4));
        BooleanSupplier running = () -> System.nanoTime() < end;
        List<Callable<Void>> tasks = new ArrayList<>();
        for (int task = 0; task < 18; task++) {
            int index = task;
            tasks.add(() -> index < 2 ? write(index, running) : read(index, running));
        }
        ExecutorService threads = Executors.newFixedThreadPool(tasks.size());
        for (Future<Void> result : threads.invokeAll(tasks)) {
            result.get();
        }
        threads.shutdown();

        assertThat(database.run(DUMP)).isEqualTo(before);
        assertThat(database.row("MATCH (a) RETURN count(a) AS nodes", Map.of())).containsEntry("nodes", 2L * STABLE);
        assertThat(MemberSessions.OPEN.size()).isZero();
        assertThat(database.api()
                        .getDependencyResolver()
                        .resolveDependency(KernelTransactions.class)
                        .activeTransactions())
                .isEmpty();
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().equals(Workers.THREAD_NAME)) {
                thread.join(30_000);
                assertThat(thread.isAlive()).isFalse();
            }
        }
    }

    /** Hangs stars of new nodes on a stable node of its own, and deletes them again. Some are large enough to be dense. */
    private Void write(int writer, BooleanSupplier running) {
        Random random = new Random(writer);
        String anchor = (String) database.row("MATCH (a:Stable {i: $i}) RETURN elementId(a) AS id", Map.of("i", writer))
                .get("id");
        RelationshipType type = RelationshipType.withName("R");
        while (running.getAsBoolean()) {
            List<String> created = database.inTransaction(transaction -> {
                Node centre = transaction.createNode(Label.label("Passing"));
                centre.createRelationshipTo(transaction.getNodeByElementId(anchor), type);
                List<String> ids = new ArrayList<>(List.of(centre.getElementId()));
                for (int leaves = random.nextInt(90); leaves > 0; leaves--) {
                    Node leaf = transaction.createNode(Label.label("Passing"));
                    leaf.setProperty("text", "long enough for a record of its own ".repeat(4));
                    leaf.createRelationshipTo(centre, type);
                    ids.add(leaf.getElementId());
                }
                return ids;
            });
            database.inTransaction(transaction -> {
                for (String id : created) {
                    transaction.getNodeByElementId(id).getRelationships().forEach(Relationship::delete);
                    transaction.getNodeByElementId(id).delete();
                }
                return null;
            });
        }
        return null;
    }

    private Void read(int reader, BooleanSupplier running) {
        int round = reader;
        do {
            switch (round++ % 6) {
                case 0 ->
                    assertEachStablePairOnce(database.run(
                            "CALL approx.enumerate($q) YIELD answer RETURN answer.a AS a, answer.b AS b",
                            Map.of("q", PAIRS)));
                case 1 -> assertEachStablePairOnce(pages());
                case 2 ->
                    assertThat(database.row(
                                    "CALL approx.count('MATCH (:Stable)--(:Stable)--(c) WHERE c.text IS NULL AND c.i IS NOT NULL'"
                                            + " + ' RETURN 1 AS x UNION ALL MATCH (a), (b:Stable) WHERE a.i = b.i + 1"
                                            + " RETURN 1 AS x', {relativeError: 0.3, concurrency: 2})",
                                    Map.of()))
                            .containsEntry("converged", true);
                case 3 ->
                    assertThat(database.run("CALL approx.sample('MATCH p = (a)--()--() RETURN p, a.text UNION ALL"
                                    + " MATCH p = (a:Stable) RETURN p, a.text', 20) YIELD certain"))
                            .hasSize(20);
                case 4 ->
                    assertThat(database.run("MATCH (a:Stable) WHERE 0 <= a.i < 20"
                                    + " CALL approx.member('q(x) := (exists y: R(x, y)) and exists z: Stable(z)', [a])"
                                    + " YIELD member WHERE member RETURN a"))
                            .hasSize(20);
                default ->
                    assertThat(database.run("CALL approx.test('q() := forall x: Stable(x) -> exists y: edge(x, y)')"
                                    + " YIELD holds WHERE holds CALL approx.types(1, {lambda: 0.2}) YIELD type"
                                    + " CALL approx.degrees() YIELD nodes RETURN nodes LIMIT 1"))
                            .hasSize(1);
            }
        } while (running.getAsBoolean());
        return null;
    }

    private List<Map<String, Object>> pages() {
        List<Map<String, Object>> rows = new ArrayList<>();
        Map<String, Object> config = Map.of();
        while (true) {
            List<Map<String, Object>> page = database.run(
                    "CALL approx.enumerate($q, 0, 0, $config) YIELD answer, cursor"
                            + " RETURN answer.a AS a, answer.b AS b, cursor LIMIT 100",
                    Map.of("q", PAIRS, "config", config));
            if (page.isEmpty()) {
                return rows;
            }
            rows.addAll(page);
            config = Map.of("after", page.get(page.size() - 1).get("cursor"));
        }
    }

    /** The writers change the relationships of the first two nodes. */
    private static void assertEachStablePairOnce(List<Map<String, Object>> rows) {
        assertThat(rows.stream()
                        .map(row -> (Long) row.get("a"))
                        .filter(a -> a != null && a >= 2)
                        .sorted())
                .containsExactlyElementsOf(LongStream.range(2, STABLE).boxed().toList());
    }
}
