package approx.member;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A driver cannot send a node, so it sends the element id. */
class ElementIdsTest {
    private static TestDatabase database;

    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run("CREATE (:A)-[:R]->(:B)");
    }

    private static Object member(String query, String tuple) {
        return database.row(
                        "MATCH (x)-[y]->(z) WITH elementId(x) AS a, elementId(y) AS r, elementId(z) AS b"
                                + " CALL approx.member($q, " + tuple + ") YIELD member RETURN member",
                        Map.of("q", query))
                .get("member");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    MATCH (x)-[y]->(z) RETURN x, y, z                       | {x: a, y: r, z: b} | true
                    MATCH (x)-[y]->(z) RETURN x, y, z                       | [b, r, a]          | false
                    q(x, y) := R(x, y)                                      | [a, b]             | true
                    MATCH (x) OPTIONAL MATCH (x)-->(z) RETURN x, z          | [a, b]             | true
                    MATCH (x) OPTIONAL MATCH (x)-->(z) RETURN x, z          | [b, null]          | true
                    MATCH (x) OPTIONAL MATCH (x)-->(z) RETURN x, z          | [a, null]          | false
                    MATCH p = ()-[y*0..2]->() RETURN p, y                   | [[a, r, b], [r]]   | true
                    MATCH p = ()-[y*0..2]->() RETURN p, y                   | [[b, r, a], [r]]   | false
                    MATCH (x:A) RETURN elementId(x)                         | [a]                | true
                    MATCH (x:A) RETURN x UNION ALL MATCH ()-[x]->() RETURN x | [r]                | true
                    """)
    void anElementIdStandsForItsEntity(String query, String tuple, boolean expected) {
        assertThat(member(query, tuple)).isEqualTo(expected);
    }

    @Test
    void anIdOfAnotherKindOrDatabaseIsAnError() {
        for (String tuple : new String[] {"[r]", "['4:other:0']", "[a + '99999']"}) {
            assertThatThrownBy(() -> member("MATCH (x) RETURN x", tuple))
                    .hasMessageContaining("The value of x in tuple");
        }
    }
}
