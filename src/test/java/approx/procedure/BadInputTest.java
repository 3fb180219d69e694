package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
    private static final String PAIRS = "MATCH (a:P)-[:R]->(b) RETURN a, b";
    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run("CREATE (:P {name: 'x'})-[:R]->(:Q)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            CALL approx.enumerate(null)                               | query must be a string, but is null
            CALL approx.enumerate('')                                 | empty
            CALL approx.enumerate($q, 0.0 / 0.0)                      | eps must be a number from 0 to 1, but is NaN
            CALL approx.enumerate($q, 0, -1)                          | gamma must be a number from 0 to 1, but is -1
            CALL approx.enumerate($q, 0, 0, {eps: 0})                 | it is an argument
            CALL approx.enumerate($q, 0, 0, {ordr: 'store'})          | nearest valid key is order, which must be 'shuffled' or 'store'
            CALL approx.enumerate($q, 0, 0, {order: 'random'})        | order must be 'shuffled' or 'store', but is 'random'
            CALL approx.enumerate($q, 0, 0, {relativeError: 0.1})     | does not take the config key relativeError; it belongs to approx.count
            CALL approx.enumerate($q, 0, 0, {partition: 2, partitions: 2}) | partition must be from 0 to partitions - 1, here 1
            CALL approx.enumerate($q, 0, 0, {after: 7})               | after must be a string, but is 7
            CALL approx.enumerate($q, 0, 0, {after: 'ac1:%s'})        | is damaged
            CALL approx.enumerate('MATCH (a) RETURN count(*)')        | use approx.count
            CALL approx.enumerate('RETURN true')                      | use approx.test
            CALL approx.enumerate('MATCH (a) WHERE a.x = $x RETURN a') | params
            CALL approx.enumerate('MATCH (a:P) RETURN a.name / 2')    | /
            CALL approx.count($q, {relError: 0.1})                    | nearest valid key is relativeError
            CALL approx.count($q, {confidence: 1})                    | confidence must be a number above 0 and below 1
            CALL approx.count($q, {confidense: null})                 | nearest valid key is confidence
            CALL approx.count($q, {fallback: true})                   | fallback must be 'exact' or 'fail', but is true
            CALL approx.test('RETURN true', {fallback: 'exact'})      | does not take the config key fallback
            CALL approx.enumerate($q, 0, 0, {maxProbes: 0})           | maxProbes must be an integer of at least 1
            CALL approx.enumerate($q + ' ORDER BY a', 0, 0, {fallback: 'exact', partitions: 2}) | neither pages nor partitions
            CALL approx.run(null)                                     | query must be a string, but is null
            CALL approx.run(' ; ')                                    | empty
            CALL approx.run('q(x) := P(x)')                           | approx.run takes Cypher
            CALL approx.run('MATCH (a)')                              | cannot conclude with MATCH
            CALL approx.run($q, {lambda: 0.1})                        | does not take the config key lambda
            CALL approx.run($q, {partitions: 2})                      | does not take the config key partitions
            CALL approx.run($q + ' ORDER BY rand() LIMIT $k', {params: {k: -1}}) | LIMIT
            CALL approx.count($q, {lambda: 0})                        | lambda must be a number above 0
            CALL approx.count($q, {maxDegree: 2.5})                   | maxDegree must be an integer of at least 0, but is 2.5
            CALL approx.count($q, {concurrency: '2'})                 | concurrency must be an integer from 1 to 1024, but is '2'
            CALL approx.count($q, {params: [1]})                      | params must be a map, but is a list
            CALL approx.count($q + ' LIMIT 1')                        | does not take LIMIT
            CALL approx.sample($q, null)                              | size must be an integer from 0 to 10000000, but is null
            CALL approx.sample($q, 10000001)                          | size must be an integer from 0 to 10000000
            CALL approx.test($q)                                      | takes a sentence
            CALL approx.test(null)                                    | sentence must be a string
            CALL approx.degrees({params: {}})                         | does not take the config key params
            CALL approx.member($q, null)                              | tuple must be a map by column name or a list
            CALL approx.member($q, [1])                               | one value for each column [a, b], but has 1
            CALL approx.member($q, [1, 2, 3])                         | but has more
            CALL approx.member($q, [1, 2])                            | a in tuple must be a node, but is 1
            CALL approx.member($q, {a: null, b: null})                | a in tuple must be a node, but is null
            CALL approx.member($q, {a: 1})                            | lacks [b]
            CALL approx.member($q, {a: 1, c: 2})                      | has the key c
            MATCH (a:P)-[r]->(b) CALL approx.member($q, [a, r]) YIELD member RETURN member | must be a node, but is a relationship
            CREATE (a) DELETE a WITH a CALL approx.member($q, [a, a]) YIELD member RETURN member | has been deleted
            """)
    void theMessageNamesTheCause(String call, String cause) {
        assertThatThrownBy(() -> database.run(call, Map.of("q", PAIRS)))
                .hasMessageContaining(cause)
                .message()
                .doesNotContain("Exception", "java.");
    }

    @Test
    void whatBelongsToAnotherDatabaseIsRefused() {
        try (TestDatabase other = new TestDatabase()) {
            other.run("CREATE (:P)-[:R]->(:Q)");
            Object cursor =
                    other.row("CALL approx.enumerate($q)", Map.of("q", PAIRS)).get("cursor");
            assertThatThrownBy(() -> database.run(
                            "CALL approx.enumerate($q, 0, 0, {after: $c})", Map.of("q", PAIRS, "c", cursor)))
                    .hasMessageContaining("another database");
            other.inTransaction(transaction -> {
                Object node = transaction.getAllNodes().stream().toList().get(0);
                return assertThatThrownBy(
                                () -> database.run("CALL approx.member($q, [$n, $n])", Map.of("q", PAIRS, "n", node)))
                        .hasMessageContaining("another database");
            });
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "enumerate($q, null, null, null)",
                "count($q, null)",
                "sample($q, 1, null)",
                "run($q, null)",
                "explain($q, null)",
                "count($q, {params: null, eps: null, confidence: null, fallback: null})",
                "degrees(null)"
            })
    void nullStandsForTheDefault(String call) {
        assertThat(database.run("CALL approx." + call, Map.of("q", PAIRS))).hasSize(1);
    }

    @Test
    void whatADriverSendsForIntegersAndForTheFirstPageIsTaken() {
        assertThat(database.run(
                        "CALL approx.enumerate($q, 0, 0, {randomSeed: 7.0, after: null, order: 'STORE'})",
                        Map.of("q", PAIRS)))
                .hasSize(1);
    }
}
