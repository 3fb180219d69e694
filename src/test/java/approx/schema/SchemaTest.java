package approx.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SchemaTest {
    private static final int NODES = 15_000;

    @Test
    void describesASmallGraphExactly() {
        TestDatabase database = TestDatabase.empty();
        database.run("CREATE (a:A:B {x: 1, at: datetime()})-[:T {w: [0.5]}]->(:A {x: 'one'}), (a)-[:T]->()");
        List<Map<String, Object>> rows = database.run("""
                CALL approx.schema() YIELD entity, name, count, properties, connects, missedBelow
                RETURN [entity, name, count, [p IN properties | [p.key, p.types, p.lower, p.upper]], missedBelow] AS row,
                       [c IN connects | [c.from, c.to, c.share]] AS ends""");

        assertThat(rows)
                .extracting(row -> row.get("row").toString())
                .containsExactly(
                        "[node, A, 2, [[at, [ZONED DATETIME], 0.5, 0.5], [x, [INTEGER, STRING], 1.0, 1.0]], 0.0]",
                        "[node, B, 1, [[at, [ZONED DATETIME], 1.0, 1.0], [x, [INTEGER], 1.0, 1.0]], 0.0]",
                        "[relationship, T, 2, [[w, [LIST<FLOAT>], 0.5, 0.5]], 0.0]");
        assertThat((List<?>) rows.get(2).get("ends"))
                .map(Object::toString)
                .containsExactlyInAnyOrder("[A, A, 0.5]", "[B, A, 0.5]", "[A, null, 0.5]", "[B, null, 0.5]");
        assertThat(database.run("CALL approx.schema({labels: ['B']}) YIELD name RETURN name"))
                .containsExactly(Map.of("name", "B"), Map.of("name", "T"));
        assertThatThrownBy(() -> database.run("CALL approx.schema({labels: ['Nobody']})"))
                .hasMessageContaining("labels names Nobody");
    }

    /** The label is on all nodes, so that its members are found by trying ids, or on few, so that they are listed. */
    @Test
    @Tag("slow")
    void findsAPropertyOfTheLastHundredthImported() {
        try (TestDatabase database = new TestDatabase()) {
            database.run("UNWIND range(1, " + NODES + ") AS i CREATE (:Item {late: CASE WHEN i > " + 0.99 * NODES
                    + " THEN 1 END})");
            assertCovered(database, 0.01);
            database.run(
                    "UNWIND range(1, " + 16 * NODES + ") AS i CALL (i) { CREATE () } IN TRANSACTIONS OF 50000 ROWS");
            assertCovered(database, 0.01);
        }
    }

    /** A run fails with a chance far below 1%, as its bound is shared among all keys and rounds. */
    private static void assertCovered(TestDatabase database, double share) {
        List<Map<String, Object>> runs = database.run("""
                UNWIND range(1, 100) AS seed
                CALL approx.schema({randomSeed: seed}) YIELD count, properties, missedBelow
                WITH count, missedBelow, properties[0] AS late
                WHERE late.key = 'late' AND late.lower <= $share <= late.upper AND late.upper - late.share <= 0.01
                RETURN count, 0 < missedBelow <= 0.005 AS sampled""", Map.of("share", share));
        assertThat(runs).hasSizeGreaterThanOrEqualTo(99).containsOnly(Map.of("count", (long) NODES, "sampled", true));
    }
}
