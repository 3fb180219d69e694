package approx.store;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.DegreeCeilings;
import approx.oracle.EntityKind;
import approx.support.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

class ChainLengthsTest {
    private static final int NODES = 40;

    private final TestDatabase database = TestDatabase.empty();

    /** Gives each node's degree by Neo4j, and then its ceiling. */
    private void forEachNode(Transaction transaction, BiConsumer<Integer, Long> check) {
        long beyondTheLast = database.onGraph(transaction, graph -> {
            try (DegreeCeilings ceilings = graph.degreeCeilings()) {
                for (Node node : transaction.getAllNodes().stream().toList()) {
                    long id = graph.idOf(EntityKind.NODE, node.getElementId()).orElseThrow();
                    check.accept(node.getDegree(), ceilings.of(id));
                }
                return ceilings.of(graph.nodeIdBound() + 100_000);
            }
        });
        assertThat(beyondTheLast).isIn(0L, DegreeCeilings.UNKNOWN);
    }

    @Test
    void theyAreTheDegreesThroughCreatesAndDeletesOfLoopsAndParallels() {
        database.run("UNWIND range(0, " + (NODES - 1) + ") AS i CREATE (:N {i: i})");
        Random random = new Random(1);
        for (int round = 0; round < 12; round++) {
            List<List<Integer>> pairs = random.ints(30, 0, NODES)
                    .mapToObj(from -> List.of(from, (from + random.nextInt(3)) % NODES))
                    .toList();
            database.row(
                    "UNWIND $pairs AS pair MATCH (a:N {i: pair[0]}), (b:N {i: pair[1]})"
                            + " CREATE (a)-[:R {k: $k}]->(b), (b)-[:S {k: $k + a.i}]->(a) RETURN count(*)",
                    Map.of("pairs", pairs, "k", round));
            database.row(
                    "MATCH ()-[r]->() WHERE r.k % 4 = $k DELETE r RETURN count(*)", Map.of("k", random.nextInt(4)));
            try (Transaction transaction = database.api().beginTx()) {
                forEachNode(
                        transaction, (degree, ceiling) -> assertThat(ceiling).isEqualTo((long) degree));
            }
        }
    }

    @Test
    void nothingIsClaimedOfAHubOrBesideUncommittedWrites() {
        database.run("CREATE (hub) WITH hub UNWIND range(1, 60) AS i CREATE (hub)-[:R]->()");
        try (Transaction transaction = database.api().beginTx()) {
            forEachNode(
                    transaction,
                    (degree, ceiling) -> assertThat(ceiling).isEqualTo(degree == 1 ? 1 : DegreeCeilings.UNKNOWN));
            transaction.execute("MATCH ()-->(leaf) CREATE (leaf)-[:R]->(leaf)").close();
            forEachNode(transaction, (degree, ceiling) -> assertThat(ceiling).isEqualTo(DegreeCeilings.UNKNOWN));
        }
    }
}
