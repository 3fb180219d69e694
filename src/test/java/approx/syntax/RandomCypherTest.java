package approx.syntax;

import static approx.support.RandomCypher.PARAMS;
import static org.assertj.core.api.Assertions.assertThat;

import approx.support.Answers;
import approx.support.RandomComparison;
import approx.support.RandomCypher;
import approx.support.RandomMultigraphs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** Random queries on random multigraphs, against Neo4j. For a long run, set -Dapprox.cypherQueries=20000. */
@Tag("slow")
class RandomCypherTest {
    private static final int QUERIES = Integer.getInteger("approx.cypherQueries", 200);
    private static final int TUPLES = 6;

    @Test
    void enumerateMemberAndCountAgreeWithNeo4j() {
        int withRows = RandomComparison.run(
                QUERIES,
                RandomCypher::query,
                (transaction, query, seed) -> compare(transaction, query, new Random(seed)));
        assertThat(withRows).as("queries with rows").isGreaterThan(QUERIES / 3);
    }

    /** Returns whether the query has rows. */
    private static boolean compare(Transaction transaction, String query, Random random) {
        List<Map<String, Object>> rows = Answers.ofNeo4j(transaction, query, PARAMS);
        List<String> expected = Answers.multiset(rows);
        assertThat(Answers.multiset(Answers.enumerated(transaction, query, PARAMS)))
                .as("enumerate")
                .isEqualTo(expected);
        assertThat(Answers.column(
                        transaction,
                        "CALL approx.count($query, {params: $params, relativeError: 0, eps: 0}) YIELD count RETURN count",
                        Map.of("query", query, "params", PARAMS)))
                .as("count")
                .containsExactly((long) rows.size());
        if (!rows.isEmpty()) {
            compareMembers(transaction, query, tuples(transaction, rows, random), Set.copyOf(expected));
        }
        return !rows.isEmpty();
    }

    private static void compareMembers(
            Transaction transaction, String query, List<Map<String, Object>> tuples, Set<String> rows) {
        List<Object> members = Answers.column(
                transaction,
                "UNWIND $tuples AS tuple CALL approx.member($query, tuple, {params: $params, eps: 0}) YIELD member "
                        + "RETURN member",
                Map.of("query", query, "params", PARAMS, "tuples", tuples));
        // Cypher's 1 equals 1.0, and so it does for a member.
        Set<String> plain =
                Set.copyOf(rows.stream().map(RandomCypherTest::plainNumbers).toList());
        assertThat(members)
                .as("member of %s", tuples.stream().map(Answers::print).toList())
                .isEqualTo(tuples.stream()
                        .map(tuple -> plain.contains(plainNumbers(Answers.print(tuple))))
                        .toList());
    }

    private static String plainNumbers(String row) {
        return row.replaceAll("\\.0(?=[,\\]}])", "").replaceAll("-0(?=[,\\]}])", "0");
    }

    /** Rows, and rows with one column from another row or another node or relationship, which may be rows too. */
    private static List<Map<String, Object>> tuples(
            Transaction transaction, List<Map<String, Object>> rows, Random random) {
        List<Node> nodes = transaction.getAllNodes().stream().toList();
        List<Relationship> relationships =
                transaction.getAllRelationships().stream().toList();
        List<String> columns = rows.get(0).keySet().stream().sorted().toList();
        List<Map<String, Object>> tuples = new ArrayList<>();
        for (int i = 0; i < TUPLES; i++) {
            Map<String, Object> tuple = new HashMap<>(RandomMultigraphs.pick(rows, random));
            String column = RandomMultigraphs.pick(columns, random);
            if (i >= 2 && tuple.get(column) instanceof Node) {
                tuple.put(column, RandomMultigraphs.pick(nodes, random));
            } else if (i >= 2 && tuple.get(column) instanceof Relationship) {
                tuple.put(column, RandomMultigraphs.pick(relationships, random));
            } else if (i >= 2) {
                tuple.put(column, RandomMultigraphs.pick(rows, random).get(column));
            }
            tuples.add(tuple);
        }
        return tuples;
    }
}
