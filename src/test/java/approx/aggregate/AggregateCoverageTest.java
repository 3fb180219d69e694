package approx.aggregate;

import static approx.aggregate.Promises.Measure.COUNT;
import static approx.aggregate.Promises.Measure.DEVIATION;
import static approx.aggregate.Promises.Measure.MEAN;
import static approx.aggregate.Promises.Measure.MEDIAN;
import static approx.aggregate.Promises.Measure.SUM;
import static org.assertj.core.api.Assertions.assertThat;

import approx.aggregate.Promises.Case;
import approx.support.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * How often all promises hold. They may fail once in 100 runs, so up to 3 in 100 pass. The bounds spend far less than
 * that chance, and the few runs of the default must all hold.
 */
@Tag("slow")
class AggregateCoverageTest {
    private static final int RUNS = Integer.getInteger("approx.aggregateRuns", 5);
    private static final double ERROR = Double.parseDouble(System.getProperty("approx.aggregateError", "0.2"));
    private static final String CUSTOMERS = "MATCH (c:Customer)";
    private static final String PURCHASES = "MATCH (c:Customer)-[:BOUGHT]->(p)";

    static List<Case> estimated() {
        return List.of(
                new Case("Zipf groups, mean", CUSTOMERS, "c.city", MEAN, "c.age"),
                new Case("Zipf groups, sum", CUSTOMERS, "c.city", SUM, "c.age"),
                new Case("Zipf groups, median", CUSTOMERS, "c.city", MEDIAN, "c.balance"),
                new Case("near-ties at rank k", CUSTOMERS, "c.town", COUNT, "c", 3, 0),
                new Case(
                        "near-ties at a threshold", CUSTOMERS, "c.town", COUNT, "c", 0, ShopGraph.CUSTOMERS * 14 / 100),
                new Case("top nodes", PURCHASES, "p", COUNT, "c", 10, 0),
                new Case("a group that one hub owns", PURCHASES, "p.category", SUM, "p.price"),
                new Case("a delegated mean", CUSTOMERS + " UNWIND [c.tier % 2, 9] AS tag", "tag", MEAN, "c.age"),
                new Case("a signed mean", CUSTOMERS, "c.tier", MEAN, "c.balance"),
                new Case("Pareto, index 4", CUSTOMERS, "", SUM, "c.mildPareto"),
                new Case("log-normal, sigma 0.7", CUSTOMERS, "", MEAN, "c.mildLogNormal"),
                new Case("Pareto, median", CUSTOMERS, "c.tier", MEDIAN, "c.pareto"),
                new Case("values sorted by id", CUSTOMERS, "c.tier", SUM, "c.number"),
                new Case("a deviation", CUSTOMERS, "c.tier", DEVIATION, "c.balance"),
                new Case("degrees with hubs", "MATCH (n)", "", SUM, "COUNT { (n)-[:BOUGHT]-() }"));
    }

    /** No sample of these is much cheaper than the truth. */
    static List<Case> hard() {
        return List.of(
                new Case(
                        "a group that one hub owns, delegated",
                        PURCHASES + " UNWIND [p.category] AS kind",
                        "kind",
                        MEAN,
                        "c.age"),
                new Case("a signed sum that nearly cancels", CUSTOMERS, "", SUM, "c.balance + 2"),
                new Case("Pareto, index 1.2", CUSTOMERS, "", SUM, "c.pareto"),
                new Case("log-normal, sigma 2", CUSTOMERS, "c.tier", MEAN, "c.logNormal"));
    }

    @ParameterizedTest
    @MethodSource("estimated")
    void holdFromASample(Case query) {
        assertThat(sampledRuns(ShopGraph.database(), query)).isGreaterThan(RUNS / 2);
    }

    @ParameterizedTest
    @MethodSource("hard")
    void holdWhereASampleIsCostly(Case query) {
        sampledRuns(ShopGraph.database(), query);
    }

    @Test
    @EnabledIfSystemProperty(named = "approx.realGraphs", matches = ".+")
    void holdOnRealGraphs() throws IOException {
        Path root = Path.of(System.getProperty("approx.realGraphs"));
        for (String name : System.getProperty(
                        "approx.realGraphNames", "streamers,air-routes,social-lsqb,power-france,yeast")
                .split(",")) {
            try (TestDatabase database = new TestDatabase()) {
                load(database, root.resolve(name).toAbsolutePath());
                database.run("MATCH (n) CALL (n) { SET n.degree = COUNT { (n)--() } } IN TRANSACTIONS OF 50000 ROWS");
                List<Case> cases = new ArrayList<>(List.of(
                        new Case(name + ", one hop", "MATCH (a)-[r]->(b)", "type(r)", MEAN, "b.degree"),
                        new Case(name + ", two hops", "MATCH (a)-->(b)-->(c)", "c.degree % 3", COUNT, "a"),
                        new Case(name + ", top nodes", "MATCH (a)-->(b)", "b", COUNT, "a", 5, 0)));
                if (name.equals("streamers")) {
                    cases.add(new Case(name + ", views", "MATCH (s)", "", SUM, "s.views"));
                    cases.add(new Case(name + ", views of friends", "MATCH (a)-->(s)", "", SUM, "s.views"));
                }
                cases.forEach(query -> sampledRuns(database, query));
            }
        }
    }

    /** Keeps the ids, the types and any views of import files. */
    private static void load(TestDatabase database, Path folder) {
        database.run("CREATE INDEX FOR (n:Imported) ON (n.id)");
        database.run("CALL db.awaitIndexes()");
        database.run("""
                LOAD CSV WITH HEADERS FROM $file AS line
                CALL (line) {
                  CREATE (:Imported {id: [key IN keys(line) WHERE key CONTAINS ':ID' | line[key]][0],
                                     views: [key IN keys(line) WHERE key STARTS WITH 'views:' | toInteger(line[key])][0]})
                } IN TRANSACTIONS OF 50000 ROWS""", Map.of("file", folder.resolve("nodes.csv.gz").toUri().toString()));
        database.run("""
                LOAD CSV WITH HEADERS FROM $file AS line
                CALL (line) {
                  MATCH (a:Imported {id: line[':START_ID']}), (b:Imported {id: line[':END_ID']})
                  CREATE (a)-[:$(line[':TYPE'])]->(b)
                } IN TRANSACTIONS OF 50000 ROWS""", Map.of("file", folder.resolve("rels.csv.gz").toUri().toString()));
    }

    private static int sampledRuns(TestDatabase database, Case query) {
        Promises promises = new Promises(database, query, ERROR);
        List<String> failures = new ArrayList<>();
        int sampled = 0;
        for (int seed = 0; seed < RUNS; seed++) {
            RunRows run = RunRows.of(database, query.cypher(), Map.of("relativeError", ERROR, "randomSeed", seed));
            assertThat(run.is("converged")).isTrue();
            sampled += run.is("exact") ? 0 : 1;
            promises.brokenBy(run).stream().findFirst().ifPresent(failures::add);
        }
        if (System.getProperty("approx.aggregateRuns") != null) {
            System.out.printf(
                    "%s: held in %d of %d runs, %d from a sample%n", query, RUNS - failures.size(), RUNS, sampled);
        }
        assertThat(failures).as(query.name()).hasSizeLessThanOrEqualTo(3 * RUNS / 100);
        return sampled;
    }
}
