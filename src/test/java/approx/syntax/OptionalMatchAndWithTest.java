package approx.syntax;

import static approx.syntax.Translations.translate;
import static org.assertj.core.api.Assertions.assertThat;

import approx.logic.Formula;
import approx.logic.Query;
import approx.logic.Term;
import approx.support.Answers;
import approx.support.TestDatabase;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** OPTIONAL MATCH, WITH and counts for each node as people write them, against Neo4j. */
class OptionalMatchAndWithTest {
    private static TestDatabase database;

    /** Of 60 people, a third know nobody, and person 1 is known by many, some of them twice. */
    @BeforeAll
    static void fill() {
        database = TestDatabase.empty();
        database.run("UNWIND range(0, 59) AS i CREATE (:Person {i: i, age: CASE WHEN i % 7 > 0 THEN 20 + i % 9 END})");
        database.run("MATCH (a:Person), (b:Person) WHERE a.i % 3 > 0 UNWIND [1, a.i % 5, a.i * 7 % 60] AS i"
                + " WITH a, b, i WHERE b.i = i CREATE (a)-[:KNOWS {since: a.i + i}]->(b)");
        database.run("UNWIND range(0, 3) AS k CREATE (c:Company {k: k}) WITH c"
                + " MATCH (p:Person) WHERE p.i % 8 = c.k AND c.k < 3 CREATE (p)-[:WORKS_AT]->(c)");
    }

    static List<String> queries() {
        return List.of(
                "MATCH (p:Person) OPTIONAL MATCH (p)-[r:WORKS_AT]->(c) RETURN p, r, c.k",
                "MATCH (p:Person) OPTIONAL MATCH (p)-[:KNOWS]->(f) WHERE f.age > 23"
                        + " OPTIONAL MATCH (f)-[:WORKS_AT]->(c) RETURN p, f, c",
                "MATCH (p:Person) OPTIONAL MATCH (p)-[:WORKS_AT]->(c) WITH p, c WHERE c IS NULL RETURN p",
                "MATCH (p:Person) OPTIONAL MATCH (p)-[:WORKS_AT]->(c) MATCH (c) RETURN p, c",
                "MATCH (p:Person) OPTIONAL MATCH (p)-[:WORKS_AT]->(c) RETURN DISTINCT c, c.k",
                "MATCH (p:Person) OPTIONAL MATCH w = (p)-[:KNOWS*1..2]->(:Person {i: 2})"
                        + " RETURN p, w, all(x IN nodes(w) WHERE (x)-[:WORKS_AT]->()) AS employed",
                "OPTIONAL MATCH (x:Missing) RETURN x",
                "MATCH (p:Person) OPTIONAL MATCH (p)-[r]->() WITH p, count(r) AS d RETURN d",
                "MATCH (c:Company) OPTIONAL MATCH (c)<--(p) OPTIONAL MATCH (p)-[:KNOWS]->(f)"
                        + " RETURN c, count(*), count(p), count(DISTINCT p), count(f.age)",
                "MATCH (p:Person)<-[:KNOWS]-(f) WITH p, p.age AS age, count(DISTINCT f) AS fans WHERE fans > 2"
                        + " MATCH (p)-[:KNOWS]->(q) WITH q, count(*) * 2 + q.i AS n RETURN q, n",
                "MATCH (a)-[r:KNOWS]->(b) WITH DISTINCT b AS a MATCH (a)-[:WORKS_AT]->(b) RETURN a, b",
                "MATCH (a)-[r:KNOWS]->()-[:KNOWS]->() WITH r, count(*) AS n MATCH (x)-[r]->() RETURN x, n",
                "MATCH (a)-[:KNOWS*1..2]->(b) WITH b, count(*) AS paths, count(DISTINCT a) AS ends RETURN *",
                "WITH 22 AS least MATCH (a)-[r]->(b) WITH b, a.age - least AS over WHERE r.since > 9 RETURN b, over",
                "MATCH (p:Person) WHERE COUNT { OPTIONAL MATCH (p)-[:KNOWS]->(f) WITH DISTINCT f } = 1 RETURN p");
    }

    private static List<String> column(String call, String query, Map<String, Object> config) {
        return Answers.multiset(database.run(call, Map.of("q", query, "config", config)).stream()
                .map(row -> row.get("answer"))
                .toList());
    }

    @ParameterizedTest
    @MethodSource("queries")
    void partitionsPagesAndAWholeSampleHaveNeo4jsRows(String query) {
        List<String> expected = Answers.multiset(database.run(query));
        assertThat(expected).isNotEmpty();
        String enumerate = "CALL approx.enumerate($q, 0, 0, $config) YIELD answer, cursor RETURN answer, cursor";
        assertThat(IntStream.range(0, 3)
                        .boxed()
                        .flatMap(part -> column(enumerate, query, Map.of("partition", part, "partitions", 3)).stream())
                        .sorted())
                .containsExactlyElementsOf(expected);
        assertThat(column("CALL approx.sample($q, 10000, $config)", query, Map.of("eps", 0)))
                .isEqualTo(expected);
        List<Object> paged = new ArrayList<>();
        List<Map<String, Object>> page = List.of();
        do {
            Map<String, Object> config = page.isEmpty()
                    ? Map.of()
                    : Map.of("after", page.get(page.size() - 1).get("cursor"));
            page = database.run(enumerate + " LIMIT 7", Map.of("q", query, "config", config));
            page.forEach(row -> paged.add(row.get("answer")));
        } while (!page.isEmpty());
        assertThat(Answers.multiset(paged)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(c)<--()",
                "NOT (c)<--()",
                "exists((c)<--())",
                "NOT EXISTS { (c) }",
                "NOT EXISTS { (c)<-[:WORKS_AT]-() }",
                "COUNT { (c)<--() } = 0",
                "COUNT { (c)<--() } < 9",
                "size([(c)<--(x) | x]) = 0",
                "NOT c:Company",
                "NOT c = p",
                "c {.k} IS NULL"
            })
    void aNullIsReadAsNeo4jReadsIt(String condition) {
        String query = "MATCH (p:Person) OPTIONAL MATCH (p)-[:WORKS_AT]->(c) WITH * WHERE " + condition + " RETURN p";
        assertThat(column("CALL approx.enumerate($q, 0, 0, $config)", query, Map.of()))
                .isEqualTo(Answers.multiset(database.run(query)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "count(1)",
                "count(null)",
                "count(p.age)",
                "count(p.age > 22)",
                "count(c)",
                "count((c))",
                "(count(*))",
                "count(DISTINCT(c))",
                "count(DISTINCT p)"
            })
    void aLoneCountLeavesOutNulls(String count) {
        String query =
                "MATCH (p:Person)-[:KNOWS]->() OPTIONAL MATCH (p)-[:WORKS_AT]->(c) RETURN " + count + " AS count";
        assertThat(database.run("CALL approx.count($q) YIELD count", Map.of("q", query)))
                .isEqualTo(database.run(query));
    }

    @Test
    void aDegreeIsOneRowForEachNode() {
        Query query = translate("MATCH (p:Person) OPTIONAL MATCH (p)-[r]->() WITH p, count(r) AS d RETURN d");
        assertThat(query.branches()).singleElement().satisfies(branch -> {
            assertThat(branch.variables()).hasSize(1);
            assertThat(branch.body()).isInstanceOf(Formula.HasLabel.class);
            assertThat(branch.projections())
                    .singleElement()
                    .matches(degree -> degree instanceof Term.Count count && count.body() instanceof Formula.Edge);
        });
    }
}
