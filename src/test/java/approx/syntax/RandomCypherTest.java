package approx.syntax;

import static approx.support.RandomCypher.PARAMS;
import static org.assertj.core.api.Assertions.assertThat;

import approx.support.Answers;
import approx.support.RandomComparison;
import approx.support.RandomCypher;
import approx.support.RandomMultigraphs;
import approx.support.TestDatabase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.QueryExecutionException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** Random queries on random multigraphs, against Neo4j. For a long run, set -Dapprox.cypherQueries=20000. */
@Tag("slow")
class RandomCypherTest {
    private static final int QUERIES = Integer.getInteger("approx.cypherQueries", 200);
    private static final int TUPLES = 6;

    /** Neo4j 5.26 lets r5 join n6 to n3 where both are its one end. The test below has the right rows. */
    private static final String WRONG_IN_NEO4J = "MATCH p4 = (n1)-[r2]->(n3) OPTIONAL MATCH (n1)-[r5]->(n6:A|B),"
            + " (n1)-[rs7*1..2]-(n1) WHERE r5 = r2 OPTIONAL MATCH p8 = (n6)-[r5]-(n3) RETURN *";

    private int notNative;

    @Test
    void enumerateMemberAndCountAgreeWithNeo4j() {
        int withRows = RandomComparison.run(
                QUERIES,
                RandomCypher::query,
                (transaction, query, seed) -> compare(transaction, query, new Random(seed)));
        assertThat(withRows).as("queries with rows").isGreaterThan(QUERIES / 3);
        assertThat(notNative).as("queries left to a whole evaluation").isLessThanOrEqualTo(QUERIES / 200);
    }

    @Test
    void aBoundRelationshipBetweenTwoNodesIsNoLoop() {
        try (Transaction transaction = TestDatabase.empty().api().beginTx()) {
            transaction.execute("CREATE (a)-[:R]->(:A), (a)-[:S]->(a)").close();
            assertThat(Answers.multiset(Answers.enumerated(transaction, WRONG_IN_NEO4J, PARAMS)))
                    .filteredOn(row -> !row.contains("r5=null"))
                    .singleElement()
                    .asString()
                    .contains("p8=null");
        }
    }

    /** Returns whether the query has rows. */
    private boolean compare(Transaction transaction, String query, Random random) {
        if (query.equals(WRONG_IN_NEO4J)) {
            return false;
        }
        List<Map<String, Object>> rows;
        try {
            rows = Answers.ofNeo4j(transaction, query, PARAMS);
        } catch (QueryExecutionException refusal) {
            // Neo4j 5.26 refuses some valid filters on a path that a WITH has grouped by, so there is no reference.
            assertThat(refusal).hasMessageContaining("not possible to access variables declared before the WITH");
            return false;
        }
        List<String> expected = Answers.multiset(rows);
        Map<String, Object> arguments = Map.of("query", query, "params", PARAMS);
        // A few queries are beyond the engine's limits.
        if (Answers.needWholeEvaluation(transaction, query, PARAMS)) {
            notNative++;
            String whole =
                    "CALL approx.enumerate($query, 0, 0, {params: $params, fallback: 'exact'}) YIELD answer RETURN answer";
            assertThat(Answers.multiset(Answers.column(transaction, whole, arguments)))
                    .as("whole")
                    .isEqualTo(expected);
            return false;
        }
        assertThat(Answers.multiset(Answers.enumerated(transaction, query, PARAMS)))
                .as("enumerate")
                .isEqualTo(expected);
        assertThat(Answers.column(
                        transaction,
                        "CALL approx.count($query, {params: $params, relativeError: 0, eps: 0}) YIELD count RETURN count",
                        arguments))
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
