package approx.store;

import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.Graph;
import approx.support.TestDatabase;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.PermissionState;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.api.Statement;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** Community Edition has no roles, so this gives the kernel the access mode of a role that may not traverse a label. */
class RestrictedRoleTest {
    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run("UNWIND range(1, 60) AS i CREATE (a:P {i: i})-[:R]->(:P), (a)-[:R]->(:P:Secret {i: 999})");
        database.run("MATCH (a:P {i: 1}), (s:Secret) CREATE (a)-[:R]->(s)");
    }

    private static AccessMode denying(int secret) {
        return (AccessMode) Proxy.newProxyInstance(
                AccessMode.class.getClassLoader(),
                new Class<?>[] {AccessMode.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "allowsTraverseAllLabels", "allowsTraverseAllNodesWithLabel" -> false;
                    case "disallowsTraverseLabel" -> (int) arguments[0] == secret;
                    case "allowsTraverseNode" ->
                        Arrays.stream((int[]) arguments[0]).noneMatch(label -> label == secret || label == -1);
                    case "shouldBoostProcedure" -> PermissionState.NOT_GRANTED;
                    default -> method.invoke(AccessMode.Static.FULL, arguments);
                });
    }

    static KernelTransaction restrict(Transaction transaction) {
        KernelTransaction kernel = ((InternalTransaction) transaction).kernelTransaction();
        kernel.overrideWith(
                kernel.securityContext().withMode(denying(kernel.tokenRead().nodeLabel("Secret"))));
        return kernel;
    }

    private static Object restricted(String query) {
        try (Transaction transaction = database.api().beginTx()) {
            restrict(transaction);
            return transaction.execute(query).stream()
                    .toList()
                    .get(0)
                    .values()
                    .iterator()
                    .next();
        }
    }

    @Test
    void rowsAndCountsAreThoseThatCypherGivesTheRole() {
        assertThat(restricted("MATCH (a:P) RETURN count(a)")).isEqualTo(120L);
        for (String pattern : List.of("(:P)", "()-[:R]->()", "(:Secret)", "()--()--()", "(:P), ()")) {
            Object expected = restricted("MATCH " + pattern + " RETURN count(*)");
            assertThat(restricted("CALL approx.count('MATCH " + pattern + "') YIELD count RETURN count"))
                    .as(pattern)
                    .isEqualTo(expected);
            assertThat(restricted(
                            "CALL approx.enumerate('MATCH " + pattern + " RETURN 1') YIELD answer RETURN count(*)"))
                    .as(pattern)
                    .isEqualTo(expected);
        }
    }

    @Test
    void noFigureComesFromTheCountStore() {
        assertThat(restricted("CALL approx.degrees() YIELD nodes, largestSeen RETURN [nodes, largestSeen]"))
                .isEqualTo(List.of(120L, 1L));
        assertThat(restricted("CALL approx.explain('MATCH (a) RETURN a', {gamma: 1}) YIELD threshold RETURN threshold"))
                .isEqualTo(120.0);
    }

    @Test
    void noWorkerThreadReadsWithOtherRightsThanItsCall() {
        try (Transaction transaction = database.api().beginTx()) {
            KernelTransaction kernel = restrict(transaction);
            try (Statement open = kernel.acquireStatement();
                    Graph graph = new KernelGraph(database.api(), kernel)) {
                assertThat(graph.fork()).isEmpty();
            }
        }
    }

    @Test
    void aVerdictDoesNotCrossFromOneRoleToAnother() {
        String call = "CALL approx.count('q(x) := x.i = 1 and exists z: z.i = 999') YIELD count RETURN count";
        assertThat(database.row(call, Map.of())).containsEntry("count", 1L);
        assertThat(restricted(call)).isEqualTo(0L);
        assertThat(database.row(call, Map.of())).containsEntry("count", 1L);
    }
}
