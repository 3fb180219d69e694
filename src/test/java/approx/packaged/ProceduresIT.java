package approx.packaged;

import static approx.packaged.Fixtures.PEOPLE;
import static approx.packaged.Fixtures.TRIANGLES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import approx.harness.data.PeopleGraph;
import approx.harness.server.Artifacts;
import approx.harness.server.Distribution;
import approx.harness.server.Home;
import approx.harness.server.Server;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neo4j.driver.Record;
import org.neo4j.driver.Value;

/** Every procedure and function over Bolt, checked against the server's own Cypher. On 5.26, APOC stands beside us. */
class ProceduresIT {
    private static Distribution distribution;
    private static Home home;
    private static Server server;

    @BeforeAll
    static void start() throws Exception {
        distribution = Distribution.chosen();
        home = Fixtures.people(distribution, "procedures");
        if (distribution.isVersion5()) {
            home.plugin(Artifacts.resolve("org.neo4j.procedure", "apoc-core", "5.26.0", "core")
                    .get(0));
        }
        server = home.start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static Record row(String statement) {
        return server.row(statement, Map.of("query", TRIANGLES));
    }

    private static List<Map<String, Object>> answers(String call, String query) {
        return server.rows(call + " YIELD answer RETURN answer", Map.of("query", query)).stream()
                .map(row -> row.get(0).asMap())
                .toList();
    }

    private static List<Map<String, Object>> byCypher(String query) {
        return server.rows(query, Map.of()).stream().map(Record::asMap).toList();
    }

    /** AssertJ's own comparison in any order takes quadratic time. */
    private static void assertSameRows(List<Map<String, Object>> rows, List<Map<String, Object>> expected) {
        assertThat(expected).isNotEmpty();
        assertThat(sorted(rows)).isEqualTo(sorted(expected));
    }

    private static List<String> sorted(List<Map<String, Object>> rows) {
        return rows.stream().map(row -> new TreeMap<>(row).toString()).sorted().toList();
    }

    @Test
    void runsOnTheChosenRelease() {
        assertThat(row("CALL dbms.components() YIELD name, versions WHERE name = 'Neo4j Kernel' RETURN versions[0]")
                        .get(0)
                        .asString())
                .isEqualTo(distribution.version());
    }

    @Test
    void registersJustWhatIsTestedHere() {
        String ours = " YIELD name WHERE name STARTS WITH 'approx.' RETURN collect(substring(name, 7))";
        assertThat(row("SHOW PROCEDURES" + ours).get(0).asList())
                .containsExactlyInAnyOrder(
                        "run",
                        "refine",
                        "schema",
                        "enumerate",
                        "count",
                        "member",
                        "sample",
                        "test",
                        "explain",
                        "types",
                        "degrees");
        assertThat(row("SHOW FUNCTIONS" + ours).get(0).asList())
                .containsExactlyInAnyOrder("typeOf", "sphere", "version");
    }

    private static void assertDelegated(String query) {
        assertThat(server.row("CALL approx.explain($query) YIELD evaluation", Map.of("query", query))
                        .get(0)
                        .asString())
                .isEqualTo("delegated");
        assertSameRows(answers("CALL approx.enumerate($query)", query), byCypher(query));
    }

    @Test
    void refineEndsWithNeo4jsRows() {
        String query = "MATCH (a:Person) RETURN a.age % 2 AS odd, count(*) AS n, sum(a.age) AS years ORDER BY odd";
        String last = "CALL approx.refine($query) YIELD rows, exact WHERE exact UNWIND rows AS row RETURN row.answer.n";
        assertThat(server.row(last + " LIMIT 1", Map.of("query", query)).get(0))
                .isEqualTo(row(query + " LIMIT 1").get("n"));
    }

    @Test
    void schemaNamesTheTypeOfAProperty() {
        String types = "CALL approx.schema({labels: ['Person']}) YIELD name, properties WHERE name = 'Person'"
                + " RETURN [p IN properties WHERE p.key = 'age'][0].types";
        assertThat(row(types).get(0).asList()).containsExactly("INTEGER");
    }

    @Test
    void runGivesNeo4jsRowsInItsOrder() {
        String query = "MATCH (a:Person) RETURN a.age AS age, min(id(a)) AS first ORDER BY age DESC";
        assertThat(answers("CALL approx.run($query)", query)).isEqualTo(byCypher(query));
    }

    @Test
    void neo4jEvaluatesAQueryLeaderByLeader() {
        assertDelegated("MATCH (a:Person {age: 30})-[:KNOWS]->(b) UNWIND [1, 2] AS k RETURN a, k, sum(b.age) AS ages");
    }

    @Test
    void aDistinctBehindAPathOfVariableLengthIsKept() {
        assertDelegated("MATCH (a:Person {age: 30})-[:KNOWS*1..2]->(b) RETURN DISTINCT a, b.age / 40 AS band");
    }

    @Test
    void apocsFunctionsAreDelegated() {
        assumeTrue(distribution.isVersion5(), "APOC is installed on 5.26 only");
        assertDelegated("MATCH (a:Person {age: 30})-->(b) RETURN a, apoc.agg.median(b.age), apoc.coll.toSet([a.age])");
        assertThatThrownBy(() -> answers("CALL approx.enumerate($query)", "MATCH (a) RETURN apoc.agg.median(a.age)"))
                .hasMessageContaining("approx.run");
    }

    @Test
    void cypher25IsDelegated() {
        assumeTrue(!distribution.isVersion5(), "5.26 has no Cypher 25");
        assertDelegated("CYPHER 25 MATCH (a:Person) FILTER a.age = 30 LET older = a.age + 1 RETURN *");
        assertDelegated("CYPHER 25 MATCH (a:Person {age: 30})-->(b) RETURN * NEXT RETURN a, sum(b.age) AS ages");
        String choice = "CYPHER 25 WHEN true THEN MATCH (a:Person) RETURN max(a.age) AS age ELSE RETURN 0 AS age";
        assertThat(answers("CALL approx.run($query)", choice)).isEqualTo(byCypher(choice));
    }

    @Test
    void apocWorksInTheSameStatement() {
        assumeTrue(distribution.isVersion5(), "APOC is installed on 5.26 only");
        assertThat(row("CALL approx.sample($query, 1) YIELD answer RETURN apoc.coll.sort(keys(answer))")
                        .get(0)
                        .asList())
                .containsExactly("a", "b", "c");
    }

    @Test
    void versionIsThatOfTheJar() throws Exception {
        assertThat(Artifacts.plugin())
                .hasFileName("approx-" + row("RETURN approx.version()").get(0).asString() + ".jar");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                TRIANGLES,
                "MATCH (p:Person) WHERE NOT EXISTS { (p)-[:KNOWS]->(f) WHERE f.age < p.age } RETURN p, p.age AS age",
                "MATCH path = (a:Person {age: 30})-[:KNOWS*1..2]->()-[r:WORKS_AT]->(:Company) RETURN path, r",
                "MATCH (a:Person)--(:Company)--(b) WHERE a.age > 77 AND COUNT { (b)-->() } = 3 RETURN DISTINCT a, b",
                """
                MATCH (p:Person) WHERE p.age IN [20, 40] AND toString(p.age) =~ '[24]0'
                RETURN p, p.age / 3.0 + 2 ^ 3 % 5 AS x, toUpper('a' + p.age) AS s, [p.age, null][0..1] AS l,
                       date('2020-02-29') + duration({days: p.age}) AS d, CASE WHEN p.age < 30 THEN labels(p) END AS c
                """
            })
    void enumerateGivesCyphersRows(String query) {
        assertSameRows(answers("CALL approx.enumerate($query, 0, 0)", query), byCypher(query));
    }

    @Test
    void enumerateTakesAFormula() {
        assertSameRows(
                answers("CALL approx.enumerate($query, 0, 0)", "q(x) := Company(x) and not exists y: WORKS_AT(y, x)"),
                byCypher("MATCH (x:Company) WHERE NOT ()-[:WORKS_AT]->(x) RETURN x"));
    }

    @Test
    void countHoldsTheTruthAndIsTheSameOnTwoThreads() {
        long truth = row(PeopleGraph.TRIANGLES + " RETURN count(*)").get(0).asLong();
        String call = "CALL approx.count($query, {randomSeed: 1, %s}) YIELD lower, upper, count RETURN *";
        Record sampled = row(call.formatted("concurrency: 1, confidence: 0.9999"));
        assertThat((double) truth)
                .isBetween(sampled.get("lower").asDouble(), sampled.get("upper").asDouble());
        assertThat(row(call.formatted("concurrency: 2, confidence: 0.9999"))).isEqualTo(sampled);
        assertThat(row(call.formatted("concurrency: 2, relativeError: 0"))
                        .get("count")
                        .asLong())
                .isEqualTo(truth);
    }

    @Test
    void memberAgreesWithCypher() {
        Record counts = row("""
                MATCH (a)-[:KNOWS]->(b)-[:KNOWS]->(c) WITH a, b, c LIMIT 2000
                CALL approx.member($query, [a, b, c]) YIELD member
                RETURN collect(member) AS ours, collect(EXISTS { (a)-[:KNOWS]->(c) }) AS cypher
                """);
        assertThat(counts.get("ours").asList())
                .contains(true, false)
                .isEqualTo(counts.get("cypher").asList());
    }

    @Test
    void sampleGivesDifferentAnswers() {
        assertThat(answers("CALL approx.sample($query, 50)", TRIANGLES))
                .hasSize(50)
                .doesNotHaveDuplicates()
                .isSubsetOf(byCypher(TRIANGLES));
    }

    @Test
    void testAcceptsATrueRuleAndRefutesAFalseOne() {
        String call = "CALL approx.test('RETURN NOT EXISTS { MATCH (c:Company) WHERE %s }')";
        assertThat(row(call.formatted("(c)-[:KNOWS]-()")).get("holds").asBoolean())
                .isTrue();
        Record refuted = row(call.formatted("(c)<-[:WORKS_AT]-()"));
        assertThat(refuted.get("holds").asBoolean()).isFalse();
        assertThat(refuted.get("witness").asList(Value::asNode)).anyMatch(node -> node.hasLabel("Company"));
    }

    @Test
    void explainDescribesALocalQuery() {
        assertThat(row("CALL approx.explain($query)").asMap())
                .containsEntry("local", true)
                .containsEntry("components", 1L)
                .containsEntry("preprocessing", "constant");
    }

    @Test
    void typesOfRadiusZeroAreTheLabels() {
        List<Record> types = server.rows("CALL approx.types(0, {randomSeed: 1, lambda: 0.01})", Map.of());
        assertThat(types).hasSize(2);
        assertThat(types.get(0).get("frequency").asDouble()).isCloseTo(0.8, within(0.01));
        assertThat(types.get(1).get("example").get(0).asNode().labels()).containsExactly("Company");
    }

    @Test
    void aNodeIsInTheSphereOfItsOwnType() {
        Record row = row("""
                MATCH (p:Person)-->(c:Company) WITH p, c LIMIT 1
                WITH p, c, approx.typeOf([p], 1) AS type RETURN approx.sphere(type, [p]), approx.sphere(type, [c])
                """);
        assertThat(row.values()).extracting(Value::asBoolean).containsExactly(true, false);
    }

    @Test
    void exactDegreesAreCyphers() {
        assertThat(row("CALL approx.degrees({exact: true})").asMap())
                .containsEntry("nodes", (long) PEOPLE)
                .containsEntry(
                        "largestSeen",
                        row("MATCH (n) RETURN max(COUNT { (n)--() })").get(0).asLong());
    }

    @Test
    void aRefusalReachesTheClientInPlainWords() {
        assertThatThrownBy(() -> row("CALL approx.count($query, {relativeEror: 0.1})"))
                .hasMessageContaining("relativeError")
                .hasMessageNotContaining("Exception");
    }

    @Test
    void aCursorSurvivesARestart() throws Exception {
        List<Record> first = server.rows(
                "CALL approx.enumerate($query, 0, 0) YIELD answer, cursor RETURN answer, cursor LIMIT 100",
                Map.of("query", TRIANGLES));
        server.close();
        server = home.start();
        List<Record> both = new ArrayList<>(first);
        both.addAll(server.rows(
                "CALL approx.enumerate($query, 0, 0, {after: $after}) YIELD answer RETURN answer",
                Map.of("query", TRIANGLES, "after", first.get(99).get("cursor"))));
        assertSameRows(both.stream().map(row -> row.get("answer").asMap()).toList(), byCypher(TRIANGLES));
    }
}
