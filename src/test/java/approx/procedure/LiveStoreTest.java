package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** The procedures inside real transactions. */
class LiveStoreTest {
    private TestDatabase database;

    @BeforeEach
    void clear() {
        database = TestDatabase.empty();
    }

    private void chain(int nodes) {
        database.run(
                "UNWIND range(1, $nodes) AS i CREATE (a:P {i: i}) WITH collect(a) AS chain"
                        + " UNWIND range(1, size(chain) - 1) AS i WITH chain[i - 1] AS a, chain[i] AS b CREATE (a)-[:R]->(b)",
                Map.of("nodes", nodes));
    }

    private static Object single(Transaction transaction, String query) {
        try (Result result = transaction.execute(query)) {
            return result.next().values().iterator().next();
        }
    }

    @Test
    void everyProcedureWorksOnADatabaseThatWasNeverWrittenTo() {
        try (TestDatabase fresh = new TestDatabase()) {
            Map<String, Object> query = Map.of("q", "MATCH (a:Nothing)-[:NONE]-(b {no: 1}) RETURN a, b");
            assertThat(fresh.run("CALL approx.enumerate($q)", query)).isEmpty();
            assertThat(fresh.run("CALL approx.enumerate('MATCH (a), (b) RETURN a')"))
                    .isEmpty();
            assertThat(fresh.run("CALL approx.sample($q, 3)", query)).isEmpty();
            assertThat(fresh.row("CALL approx.count($q)", query)).containsEntry("count", 0L);
            assertThat(fresh.row("CALL approx.explain($q)", query).get("warnings"))
                    .asList()
                    .hasSize(3);
            assertThat(fresh.row("CALL approx.test('q() := forall x: false')", query))
                    .containsEntry("holds", true);
            assertThat(fresh.row("CALL approx.degrees()", query)).containsEntry("nodes", 0L);
            assertThat(fresh.run("CALL approx.types(1)")).isEmpty();
        }
    }

    @Test
    void answersHoldTheRealEntities() {
        chain(2);
        database.inTransaction(transaction -> {
            Map<?, ?> answer = (Map<?, ?>) single(
                    transaction,
                    "CALL approx.enumerate('MATCH p = (a)-[r]->() RETURN a, r, p') YIELD answer RETURN answer");
            assertThat(((Node) answer.get("a")).getProperty("i")).isEqualTo(1L);
            assertThat(((Relationship) answer.get("r")).getEndNode().getProperty("i"))
                    .isEqualTo(2L);
            return assertThat(((Path) answer.get("p")).lastRelationship()).isEqualTo(answer.get("r"));
        });
    }

    @Test
    void aTransactionSeesItsOwnWrites() {
        chain(3);
        database.inTransaction(transaction -> {
            transaction
                    .execute("MATCH (a {i: 1}) DETACH DELETE a CREATE (:New)-[:NEW]->(:P)-[:R]->(:P)")
                    .close();
            assertThat(single(transaction, "CALL approx.count('MATCH (:P)') YIELD count RETURN count"))
                    .isEqualTo(4L);
            return assertThat(single(
                            transaction,
                            "CALL approx.enumerate('MATCH (:New)-[:NEW]->()-->(c) RETURN c UNION ALL MATCH (:P)-[:R]->(c)"
                                    + " RETURN c') YIELD answer RETURN count(*)"))
                    .isEqualTo(3L);
        });
    }

    @Test
    void aVerdictOutlivesNeitherACommitNorAnOwnWrite() {
        chain(3);
        String member = "MATCH (a:P {i: 1}) CALL approx.member('q(x) := P(x) and not exists z: z.i > $most', [a],"
                + " {params: {most: %d}}) YIELD member RETURN member";
        assertThat(database.row(member.formatted(5), Map.of())).containsEntry("member", true);
        assertThat(database.row(member.formatted(2), Map.of())).containsEntry("member", false);
        try (Transaction transaction = database.api().beginTx()) {
            transaction.execute("MATCH (a {i: 3}) SET a.i = 9").close();
            assertThat(single(transaction, member.formatted(5))).isEqualTo(false);
            assertThat(database.row(member.formatted(5), Map.of())).containsEntry("member", true);
            transaction.execute("MATCH (a {i: 9}) SET a.i = 4").close();
            assertThat(single(transaction, member.formatted(5))).isEqualTo(true);
        }
        database.run("CREATE ({i: 6})");
        assertThat(database.row(member.formatted(5), Map.of())).containsEntry("member", false);
    }

    @Test
    void memberSeesAWriteBetweenTwoRowsOfOneStatement() {
        chain(1);
        List<Map<String, Object>> rows = database.run(
                "MATCH (a:P) UNWIND [1, 7, 2] AS i CALL (a, i) { SET a.i = i WITH a"
                        + " CALL approx.member('q(x) := not exists z: z.i > 5', [a]) YIELD member RETURN member } RETURN member");
        assertThat(rows).extracting(row -> row.get("member")).containsExactly(true, false, true);
    }

    @Test
    void parametersThatCypherCallsEqualDoNotShareAPlan() {
        chain(1);
        String half = "CALL approx.enumerate('MATCH (a) RETURN a.i / $by AS half', 0, 0, {params: {by: $by}})"
                + " YIELD answer RETURN answer.half AS half";
        assertThat(database.row(half, Map.of("by", 2))).containsEntry("half", 0L);
        assertThat(database.row(half, Map.of("by", 2.0))).containsEntry("half", 0.5);
    }

    @Test
    void theQuerysOwnLimitEndsTheStreamAsComplete() {
        chain(10);
        assertThat(database.run("CALL approx.enumerate('MATCH (a) RETURN a LIMIT 3') YIELD complete"))
                .extracting(row -> row.get("complete"))
                .containsExactly(null, null, true);
    }

    /** The test database fails the commit of a transaction with an open cursor. */
    @Test
    void cursorsAndMemoryAreReleasedUnderLimitAndAfterErrors() {
        chain(2000);
        database.inTransaction(transaction -> {
            var memory = ((InternalTransaction) transaction).kernelTransaction().memoryTracker();
            String query = "CALL approx.enumerate('MATCH (a:P)-[*1..3]-(b) RETURN DISTINCT a, b') YIELD answer, cursor"
                    + " WITH answer LIMIT 5 CALL approx.member('q(a, b) := dist(a, b) <= 3', answer) YIELD member"
                    + " WHERE member RETURN count(*)";
            assertThat(single(transaction, query)).isEqualTo(5L);
            long held = memory.estimatedHeapMemory();
            assertThat(single(transaction, query)).isEqualTo(5L);
            assertThat(memory.heapHighWaterMark()).isGreaterThan(held);
            return assertThat(memory.estimatedHeapMemory()).isEqualTo(held);
        });
        assertThatThrownBy(() -> database.run("CALL approx.enumerate('MATCH (a)-->(b) RETURN 1 / (b.i - 77)', 0, 0)"))
                .hasMessageContaining("zero")
                .hasNoSuppressedExceptions();
        assertThat(MemberSessions.OPEN.size()).isZero();
    }

    @Test
    void aTimeLimitEndsACountWithItsIntervalAndOtherCallsWithAnError() {
        chain(3000);
        Map<String, Object> slow = Map.of("q", "MATCH (a), (b), (c) WHERE a.i + b.i + c.i < 0 RETURN a");
        Map<String, Object> count = database.row("CALL approx.count($q, {timeLimitMs: 300})", slow);
        assertThat(count).containsEntry("converged", false).containsEntry("exact", false);
        assertThat((double) count.get("upper")).isPositive();
        assertThat(count.get("warnings")).asString().contains("timeLimitMs");
        assertThatThrownBy(() -> database.run("CALL approx.enumerate($q, 0, 0, {timeLimitMs: 100})", slow))
                .hasMessageContaining("timeLimitMs (100)");
    }

    @Test
    void explainShowsThePlanAndSuggestsNames() {
        chain(100);
        Map<String, Object> local = database.row(
                "CALL approx.explain('MATCH (a:P)-[:R]->(b), (c:p) WHERE NOT (b)-->()-->() RETURN a', {gamma: 0.5})",
                Map.of());
        assertThat(local)
                .containsAllEntriesOf(Map.of("local", true, "components", 2L, "radius", 2L, "threshold", 5000.0))
                .containsAllEntriesOf(Map.of("degreeBound", 2L, "preprocessing", "constant"))
                .containsEntry("warnings", List.of("The database has no label p. Did you mean P?"));
        assertThat((String) local.get("plan")).contains("candidates for c", ":R]->(b)", "check not exists");
        assertThat(database.row(
                        "CALL approx.explain('MATCH (a) WHERE EXISTS { MATCH (b) WHERE b.i = a.i + 1 } RETURN a')",
                        Map.of()))
                .containsEntry("local", false)
                .containsEntry("preprocessing", "scan");
    }
}
