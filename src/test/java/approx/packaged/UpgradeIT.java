package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import approx.harness.server.Distribution;
import approx.harness.server.Home;
import approx.harness.server.Server;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Record;

/** Asks a server with the first release's jar, replaces the jar, and asks the same store again. */
@Tag("upgrade")
class UpgradeIT {
    /** With hubs, loops, parallel relationships, gaps in the ids, and indexes that only later releases use. */
    private static final List<String> GRAPH = List.of(
            """
            UNWIND range(0, 2999) AS i
            CREATE (p:Person {n: i, age: 18 + i * 7 % 60, name: 'p' + i, at: point({x: i % 50, y: i / 50})})
            SET p.mark = CASE WHEN i % 40 = 1 THEN i END
            WITH collect(p) AS people
            UNWIND range(0, 2999) AS i UNWIND [1, 2, i * i % 11] AS step
            WITH people[i] AS a, people[(i + step) % 3000] AS b CREATE (a)-[:KNOWS {since: 2000 + a.n % 23}]->(b)
            """,
            """
            UNWIND range(0, 4) AS k CREATE (c:Company {n: k})
            WITH c MATCH (p:Person) WHERE p.n % 13 = c.n CREATE (p)-[:WORKS_AT]->(c)
            """,
            "MATCH (p:Person) WHERE p.n % 17 = 0 DETACH DELETE p",
            "CREATE INDEX FOR (p:Person) ON p.n",
            "CREATE INDEX FOR (p:Person) ON p.mark",
            "CREATE INDEX FOR (p:Person) ON (p.age, p.name)",
            "CREATE TEXT INDEX FOR (p:Person) ON p.name",
            "CREATE POINT INDEX FOR (p:Person) ON p.at",
            "CREATE INDEX FOR ()-[r:KNOWS]-() ON r.since",
            "CALL db.awaitIndexes()");

    private static final List<String> QUERIES = List.of(
            "MATCH (a)-[:KNOWS]->(b)-[:KNOWS]->(c)<-[:KNOWS]-(a) RETURN a, b, c",
            "MATCH (p:Person) WHERE NOT EXISTS { (p)-[:KNOWS]->(f) WHERE f.age < p.age } RETURN p, p.age AS age",
            "MATCH path = (a:Person {age: 25})-[:KNOWS*1..2]->()-[r:WORKS_AT]->(:Company) RETURN path, r",
            "MATCH (a:Person)--(:Company)--(b) WHERE a.age > 76 AND b.age < 22 RETURN DISTINCT a, b",
            "MATCH (p:Person), (c:Company) WHERE p.age < 21 AND NOT (p)--(c) RETURN p, c",
            "MATCH (p:Person) WHERE p.age = 30 RETURN p AS n UNION MATCH (c:Company) RETURN c AS n",
            "MATCH (p:Person) WHERE p.age < 20 AND EXISTS { (c:Company) WHERE c.n = 3 } RETURN p",
            "MATCH (p:Person)-->(q) WHERE p.n < 40 RETURN p, q, toUpper(p.name) + p.age / 2.0 AS text",
            "MATCH (p:Person)-->(q) WHERE p.mark IS NOT NULL RETURN p, q",
            "MATCH (p:Person) WHERE p.age = 25 AND p.name STARTS WITH 'p' RETURN p",
            "MATCH (p:Person) WHERE p.name CONTAINS '77' RETURN p",
            "MATCH (p:Person) WHERE point.distance(p.at, point({x: 20, y: 20})) < 4 RETURN p",
            "MATCH (a)-[r:KNOWS]->(b) WHERE r.since = 2003 RETURN a, r, b",
            "q(x, y) := WORKS_AT(x, y) and not exists z: (KNOWS(x, z) and z.age > 60)");

    /** Each must give the same rows for every query. */
    private static final List<String> EXACT_CALLS = List.of(
            "CALL approx.enumerate($query, 0, 0) YIELD answer RETURN answer",
            "CALL approx.enumerate($query, 0, 0, {partition: 1, partitions: 2}) YIELD answer RETURN answer",
            "CALL approx.count($query, {relativeError: 0, eps: 0}) YIELD count, estimate, lower, upper, exact RETURN *",
            "CALL approx.sample($query, 100000, {eps: 0}) YIELD answer RETURN answer",
            "CALL approx.enumerate($query, 0, 0) YIELD answer"
                    + " CALL approx.member($query, answer, {eps: 0}) YIELD member, certain RETURN member, certain, count(*)",
            "CALL approx.explain($query) YIELD local, components RETURN *");

    private static final List<String> EXACT_STATEMENTS = List.of(
            "MATCH (a:Person)-->(b) WHERE a.n < 300"
                    + " CALL approx.member('MATCH (a)-[:KNOWS]->()-[:KNOWS]->(b) RETURN a, b', [a, b]) YIELD member"
                    + " RETURN a, b, member",
            "UNWIND ['(c)-[:KNOWS]-()', '(c)<-[:WORKS_AT]-()'] AS fault"
                    + " CALL approx.test('RETURN NOT EXISTS { MATCH (c:Company) WHERE ' + fault + ' }', {eps: 0})"
                    + " YIELD holds, certain RETURN fault, holds, certain",
            "CALL approx.degrees({exact: true}) YIELD nodes, largestSeen RETURN *",
            "MATCH (p:Person)-[:KNOWS]->(q) WHERE p.n < 60 RETURN p, q, approx.typeOf([p], 1), approx.typeOf([p, q], 2),"
                    + " approx.typeOf([p], 2, {directed: false, relationshipTypes: ['KNOWS']})");

    private static final List<Map<String, Object>> STREAM_CONFIGS = List.of(
            Map.of("randomSeed", 7),
            Map.of("order", "store"),
            Map.of("randomSeed", 7, "partition", 0, "partitions", 2));
    private static final String STREAM = "CALL approx.enumerate($query, 0, 0, $config) YIELD answer, cursor";
    private static final int PAGE = 5;

    private record Check(String name, Consumer<Server> afterUpgrade) {}

    @TestFactory
    Stream<DynamicTest> todaysJarGoesOnWhereTheFirstLeftOff(@TempDir Path data) throws Exception {
        Distribution distribution = Distribution.chosen();
        List<Check> checks = new ArrayList<>();
        try (Server old = new Home(distribution, "first-release")
                .data(data)
                .plugin(FirstRelease.jar())
                .start()) {
            GRAPH.forEach(statement -> old.rows(statement, Map.of()));
            EXACT_STATEMENTS.forEach(statement -> checks.add(sameRows(old, statement, Map.of())));
            for (String query : QUERIES) {
                EXACT_CALLS.forEach(call -> checks.add(sameRows(old, call, Map.of("query", query))));
                STREAM_CONFIGS.forEach(config -> checks.add(resumes(old, query, config)));
            }
            checks.addAll(readsTypeStrings(old));
        }
        Server upgraded = Fixtures.empty(distribution, "upgraded").data(data).start();
        return checks.stream()
                .map(check ->
                        dynamicTest(check.name(), () -> check.afterUpgrade().accept(upgraded)))
                .onClose(upgraded::close);
    }

    private static Check sameRows(Server old, String statement, Map<String, Object> parameters) {
        String name = statement + " " + parameters;
        List<String> before = sorted(old.rows(statement, parameters));
        assertThat(before).as(name).isNotEmpty();
        return new Check(
                name,
                upgraded -> assertThat(sorted(upgraded.rows(statement, parameters)))
                        .as(name)
                        .isEqualTo(before));
    }

    /** The rows after the old jar's cursor are those that the old jar would give, in its order. */
    private static Check resumes(Server old, String query, Map<String, Object> config) {
        String name = "cursor of " + query + " " + config;
        List<Record> whole = old.rows(STREAM + " RETURN answer, cursor", Map.of("query", query, "config", config));
        assertThat(whole).as(name).hasSizeGreaterThan(PAGE);
        Map<String, Object> resumed = new HashMap<>(config);
        resumed.put("after", whole.get(PAGE - 1).get("cursor").asString());
        return new Check(
                name,
                upgraded -> assertThat(answers(
                                upgraded.rows(STREAM + " RETURN answer", Map.of("query", query, "config", resumed))))
                        .as(name)
                        .isEqualTo(answers(whole.subList(PAGE, whole.size()))));
    }

    private static List<Check> readsTypeStrings(Server old) {
        Map<String, Object> types = old.row(
                        "MATCH (p:Person) WHERE p.n < 12 WITH p UNWIND [1, 2] AS radius"
                                + " RETURN collect(DISTINCT approx.typeOf([p], radius)) AS types",
                        Map.of())
                .asMap();
        return List.of(
                sameRows(
                        old,
                        "UNWIND $types AS type MATCH (p:Person) WHERE approx.sphere(type, [p]) RETURN type, p",
                        types),
                sameRows(
                        old,
                        "UNWIND $types AS type CALL approx.enumerate('q(x) := sph($t, x)', 0, 0, {params: {t: type}})"
                                + " YIELD answer RETURN type, answer",
                        types));
    }

    private static List<String> answers(List<Record> rows) {
        return rows.stream().map(row -> text(row.get("answer").asObject())).toList();
    }

    private static List<String> sorted(List<Record> rows) {
        return rows.stream().map(row -> text(row.asMap())).sorted().toList();
    }

    private static String text(Object value) {
        if (!(value instanceof Map<?, ?> map)) {
            return String.valueOf(value);
        }
        Map<String, String> sorted = new TreeMap<>();
        map.forEach((key, entry) -> sorted.put(key.toString(), text(entry)));
        return sorted.toString();
    }
}
