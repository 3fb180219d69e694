package approx.benchmark;

import approx.benchmark.Scorecard.Subject;
import approx.benchmark.Stopwatch.Runs;
import approx.harness.Terminal;
import approx.harness.data.FamilyGraph;
import approx.harness.data.GraphFamily;
import approx.harness.data.GraphSource;
import approx.harness.data.Rule;
import approx.harness.server.Server;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.neo4j.driver.Record;

/** The suite of rules under closeness 'edits' against {@code eps: 0}, and a stream of assumed rows against certain ones. */
final class RuleSpeed {
    private static final String TEST = "CALL approx.test($rule, $config) YIELD holds, reason RETURN holds, reason";
    private static final String STREAM = "CALL approx.enumerate($query, $eps, 0.001, $config) YIELD answer, certain"
            + " WITH certain LIMIT $rows RETURN count(*), sum(CASE WHEN certain THEN 1 ELSE 0 END)";
    private static final String SENT = "CALL approx.enumerate($query, $eps, 0.001, $config) YIELD answer, certain"
            + " RETURN answer, certain LIMIT $rows";
    private static final String GUARDED = "MATCH (x) WHERE NOT EXISTS { MATCH (o) WHERE NOT (o)--() } RETURN x";

    private static final List<GraphFamily> MAIN_FAMILIES = List.of(GraphFamily.TREE, GraphFamily.LADDER);
    private static final List<Rule> WARMING =
            List.of(Rule.TRAIL_OF_TWO, Rule.B_WITHIN_TWO, Rule.PROPER_COLOURING, Rule.ONE_ROOT, Rule.NO_ORPHAN);
    private static final double EPS = 0.01;
    private static final int LEAST_RATIO = 10;
    private static final int ROAD_DEGREE = 9;

    private final Lab lab;
    private final Scorecard card;
    private final Report.Table pairs;
    private int tried;
    private int fast;

    private RuleSpeed(Lab lab, String name) {
        this.lab = lab;
        card = new Scorecard(lab, name);
        pairs = lab.report().table(name + "-pairs", "Graph", "Rule", "Decided by", "eps 0.01", "eps 0", "Ratio");
    }

    static void run(Lab lab) throws Exception {
        new RuleSpeed(lab, "rules").measure(MAIN_FAMILIES, 0);
    }

    /** All families and the roads, then all families with isolated nodes. */
    static void runAll(Lab lab) throws Exception {
        RuleSpeed speed = new RuleSpeed(lab, "allRules");
        Optional<? extends GraphSource> roads = lab.realGraph("road-northwest");
        if (roads.isPresent()) {
            speed.measure("roads", lab.on(roads.get()), ROAD_DEGREE, List.of(Rule.values()), true);
        }
        speed.measure(List.of(GraphFamily.values()), 0);
        new RuleSpeed(lab, "spoiltRules").measure(List.of(GraphFamily.values()), 10);
    }

    private void measure(List<GraphFamily> families, int isolated) throws Exception {
        int size = Math.min(Scorecard.MEDIUM, lab.largest());
        for (GraphFamily family : families) {
            FamilyGraph graph = FamilyGraph.of(family, size, isolated);
            List<Rule> rules =
                    isolated == 0 ? List.of(Rule.values()) : holding(lab.on(FamilyGraph.of(family, 20_000, 0)));
            Server server = lab.on(graph);
            measure(family.toString(), server, graph.largestDegree(), rules, isolated == 0);
            if (isolated == 0) {
                stream(family, server, graph, false);
                stream(family, server, graph, true);
            }
        }
        card.add(
                new Subject(
                        "pairs " + LEAST_RATIO + "x faster than eps 0",
                        isolated == 0 ? "the suite" : "the suite, with violators",
                        size,
                        size == Scorecard.MEDIUM),
                fast + " of " + tried,
                "",
                Terminal.format("%.0f%%", 100.0 * fast / tried),
                "at least 90%",
                10 * fast >= 9 * tried);
    }

    private static List<Rule> holding(Server server) {
        return Stream.of(Rule.values())
                .filter(rule -> test(server, rule, Map.of("eps", 0)).get(0).asBoolean())
                .toList();
    }

    private static Record test(Server server, Rule rule, Map<String, ?> config) {
        return server.row(TEST, Map.of("rule", rule.text(), "config", config));
    }

    private static Map<String, Object> config(double eps, int degree, int seed) {
        return Map.of("eps", eps, "closeness", "edits", "maxDegree", degree, "randomSeed", seed);
    }

    /** @param onlyTrue leaves out the rules that the scan refutes */
    private void measure(String name, Server server, int degree, List<Rule> rules, boolean onlyTrue) {
        // The server is fresh, and compiles the certificates as it goes.
        new Stopwatch(3 * lab.stopwatch().budgetMillis())
                .measure(
                        "warming up",
                        run -> test(server, WARMING.get(Math.floorMod(run, WARMING.size())), config(EPS, degree, run)));
        Stopwatch once = new Stopwatch(1);
        Stopwatch brief = new Stopwatch(lab.stopwatch().budgetMillis() / 10 + 1);
        for (Rule rule : rules) {
            Runs<Record> exact = once.measure(rule + " on " + name, run -> test(server, rule, config(0, degree, run)));
            if (!onlyTrue || exact.first().get(0).asBoolean()) {
                Runs<Record> sampled =
                        brief.measure("  by a sample", run -> test(server, rule, config(EPS, degree, run)));
                double ratio = exact.millis() / sampled.millis();
                String way = sampled.first().get(1).asString().contains("(scan") ? "scan" : "sample";
                pairs.add(
                        name,
                        rule.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                        way,
                        sampled.toString(),
                        Terminal.duration(exact.millis()),
                        Scorecard.times(ratio));
                tried++;
                fast += ratio >= LEAST_RATIO ? 1 : 0;
            }
        }
    }

    /** The seed stays, so that both find their verdicts cached and only the rows are timed. */
    private void stream(GraphFamily family, Server server, FamilyGraph graph, boolean sent) {
        List<Runs<Integer>> runs = new ArrayList<>();
        List<Record> totals = new ArrayList<>();
        for (double eps : List.of(EPS, 0.0)) {
            Map<String, Object> config = Map.of("maxDegree", graph.largestDegree(), "randomSeed", 1);
            Map<String, Object> parameters =
                    Map.of("query", GUARDED, "eps", eps, "config", config, "rows", graph.size() / 100);
            totals.add(server.row(STREAM, parameters));
            runs.add(lab.stopwatch()
                    .measure(
                            "rows at eps " + eps,
                            run -> server.rows(sent ? SENT : STREAM, parameters).size()));
        }
        Scorecard.agree(
                "The numbers of rows", totals.get(0).get(0), totals.get(1).get(0));
        boolean assumed = totals.get(0).get(1).asLong() == 0;
        card.within(
                new Subject(
                        "assumed rows against certain ones, " + (sent ? "sent to the client" : "counted in the server"),
                        "no orphan, on a " + family,
                        graph.size(),
                        assumed && graph.size() == Scorecard.MEDIUM),
                runs.get(0),
                runs.get(1),
                3);
    }
}
