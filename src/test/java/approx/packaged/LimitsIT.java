package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import approx.harness.server.Distribution;
import approx.harness.server.Server;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.driver.exceptions.ClientException;
import org.neo4j.driver.exceptions.Neo4jException;

/** The stated limits, on a server with a heap of 512 MB and Neo4j's default limit on transaction memory. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LimitsIT {
    private static final int LEAVES = 12_000;
    private static final String ENUMERATE = "CALL approx.enumerate($query, 0, 0) YIELD answer RETURN count(answer)";

    private static Server server;

    @BeforeAll
    static void start() throws Exception {
        server = Fixtures.empty(Distribution.chosen(), "limits").start();
        server.rows(
                "CREATE (h:Hub) WITH h UNWIND range(1, $leaves) AS i CREATE (h)-[:TO]->(:Leaf {i: i})",
                Map.of("leaves", LEAVES));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @AfterEach
    void theServerStillAnswers() {
        assertThat(server.number(ENUMERATE, Map.of("query", "MATCH (:Hub)-->(n) RETURN n")))
                .isEqualTo(LEAVES);
    }

    private static String joined(int count, String separator, IntFunction<String> part) {
        return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
    }

    static Stream<Arguments> overALimit() {
        String clauses = joined(
                14,
                " and ",
                i -> "((exists y: Leaf(y) and y.i = %d) or not (exists y: Leaf(y) and y.j = %d))".formatted(i, i));
        return Stream.of(
                arguments("text", "64 KB", ENUMERATE, "MATCH (n) WHERE n.s = '" + "x".repeat(65_536) + "' RETURN n"),
                arguments(
                        "nesting",
                        "64",
                        ENUMERATE,
                        "MATCH (n) WHERE " + "(".repeat(20_000) + "true" + ")".repeat(20_000) + " RETURN n"),
                arguments(
                        "nested NOT",
                        "64",
                        ENUMERATE,
                        "MATCH (n) WHERE " + "NOT (".repeat(65) + "true" + ")".repeat(65) + " RETURN n"),
                arguments(
                        "nested formula",
                        "64",
                        ENUMERATE,
                        "q(x) := " + "not (".repeat(9000) + "Hub(x)" + ")".repeat(9000)),
                arguments("variables", "256", ENUMERATE, "q(" + joined(257, ", ", i -> "n" + i) + ") := Hub(n0)"),
                arguments("path length", "32", ENUMERATE, "q(a, b) := dist(a, b) <= 33"),
                arguments("clauses", "4,096", ENUMERATE, "q(x) := Hub(x) and " + clauses),
                arguments("ball", "10,000", "MATCH (h:Hub) RETURN approx.typeOf([h], 1)", ""),
                arguments(
                        "sample",
                        "from 0 to 10000000",
                        "CALL approx.sample($query, 10000001)",
                        "MATCH (a), (b) RETURN a, b"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("overALimit")
    void isRefusedWithTheLimitNamed(String what, String limit, String statement, String query) {
        assertThatThrownBy(() -> server.rows(statement, Map.of("query", query)))
                .isInstanceOf(ClientException.class)
                .hasMessageContaining(limit)
                .hasMessageNotContainingAny("Exception", "StackOverflow", "OutOfMemory");
    }

    static Stream<Arguments> tooLargeForTheHeap() {
        String star = joined(5, ", ", i -> "(h)-->(n" + i + ")");
        return Stream.of(
                arguments(
                        "ten million groups",
                        "CALL approx.run($query) YIELD answer RETURN count(answer)",
                        "MATCH (a:Leaf), (b:Leaf) WHERE b.i <= 1000 RETURN a.i * 1000 + b.i AS key, avg(a.i) AS mean"),
                arguments(
                        "the largest of ten million groups",
                        "CALL approx.run($query) YIELD answer RETURN count(answer)",
                        "MATCH (a:Leaf), (b:Leaf) WHERE b.i <= 1000 RETURN a.i * 1000 + b.i AS key, sum(a.i) AS total"
                                + " ORDER BY total DESC LIMIT 3"),
                arguments("DISTINCT", ENUMERATE, "MATCH " + star + " RETURN DISTINCT " + joined(5, ", ", i -> "n" + i)),
                arguments(
                        "sample",
                        "CALL approx.sample($query, 10000000) YIELD answer RETURN count(answer)",
                        "MATCH " + joined(8, ", ", i -> "(n" + i + ")") + " RETURN *"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("tooLargeForTheHeap")
    void isEndedByTheLimitOnTransactionMemory(String what, String statement, String query) {
        assertThatThrownBy(() -> server.rows(statement, Map.of("query", query)))
                .isInstanceOf(Neo4jException.class)
                .hasMessageContaining("dbms.memory.transaction.total.max");
    }
}
