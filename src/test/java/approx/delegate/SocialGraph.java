package approx.delegate;

import approx.support.Answers;
import approx.support.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neo4j.exceptions.KernelException;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.UserAggregationFunction;
import org.neo4j.procedure.UserAggregationResult;
import org.neo4j.procedure.UserAggregationUpdate;
import org.neo4j.procedure.UserFunction;

/** Thirty people in four cities, with another plugin's functions, and the calls that the tests make on them. */
final class SocialGraph {
    static final Map<String, Object> PARAMS = Map.of("label", "City", "text", "' } CREATE (:Injected) //");

    private static boolean pluginInstalled;

    final TestDatabase database = TestDatabase.empty();

    /** Stands in for APOC. */
    public static final class OtherPlugin {
        @UserFunction("test.twice")
        public Long twice(@Name("number") Long number) {
            return 2 * number;
        }

        @UserAggregationFunction("test.total")
        public Total total() {
            return new Total();
        }
    }

    /** A sum. */
    public static final class Total {
        private long total;

        @UserAggregationUpdate
        public void add(@Name("number") Long number) {
            total += number;
        }

        @UserAggregationResult
        public Long result() {
            return total;
        }
    }

    SocialGraph() throws KernelException {
        if (!pluginInstalled) {
            GlobalProcedures procedures =
                    database.api().getDependencyResolver().resolveDependency(GlobalProcedures.class);
            procedures.registerFunction(OtherPlugin.class);
            procedures.registerAggregationFunction(OtherPlugin.class);
            pluginInstalled = true;
        }
        database.run("CREATE INDEX FOR (p:Person) ON (p.i)");
        database.run("UNWIND range(0, 3) AS i CREATE (:City {i: i})");
        database.run("""
                UNWIND range(0, 29) AS i MATCH (c:City {i: i % 4})
                CREATE (:Person {i: i, tags: ['x', 'y', 'x'][..i % 4]})-[:LIVES_IN]->(c)""");
        database.run("""
                MATCH (a:Person), (b:Person) WHERE b.i IN [a.i * 2 % 30, (a.i + 7) % 30] OR (b.i = 0 AND a.i < 9)
                CREATE (a)-[:KNOWS {w: a.i % 3}]->(b)""");
        database.run("MATCH (a:Person), (b:Person {i: a.i + 1}) WHERE b.i % 10 > 0 CREATE (a)-[:NEXT]->(b)");
        database.run("CALL db.awaitIndexes()");
    }

    static List<String> lines(String resource) throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/approx/delegate", resource)).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
    }

    List<Map<String, Object>> ofNeo4j(String query) {
        return database.run(query, PARAMS);
    }

    /** @param call has {@code $q} for the query and {@code $config} */
    List<Map<String, Object>> call(String call, String query, Map<String, ?> config) {
        Map<String, Object> withParams = new HashMap<>(config);
        withParams.put("params", PARAMS);
        return database.run(call, Map.of("q", query, "config", withParams));
    }

    List<Map<String, Object>> enumerate(String query, Map<String, ?> config) {
        return call("CALL approx.enumerate($q, null, null, $config)", query, config);
    }

    static List<String> answers(List<Map<String, Object>> rows) {
        return rows.stream().map(row -> Answers.print(row.get("answer"))).toList();
    }
}
