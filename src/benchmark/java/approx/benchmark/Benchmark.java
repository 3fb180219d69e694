package approx.benchmark;

import approx.benchmark.PatternAccuracy.Suite;
import approx.harness.Terminal;
import approx.harness.ToolException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** {@code mvn -q -Pbenchmark}. Its options and method are in docs/benchmark.md. */
public final class Benchmark {
    private Benchmark() {}

    private interface Section {
        void run(Lab lab) throws Exception;
    }

    public static void main(String[] arguments) throws Exception {
        Terminal.run(Benchmark::run);
    }

    /** These run by default, in this order. */
    private static Map<String, Section> speedSections() {
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("count", lab -> new CountSpeed(lab).run());
        sections.put("screening", lab -> new ScreeningCost(lab).run());
        sections.put("sample", lab -> new RowSpeed(lab).samples());
        sections.put("engine", lab -> new EngineSpeed(lab).run());
        sections.put("delay", lab -> new StreamDelay(lab).run());
        sections.put("rows", lab -> new RowSpeed(lab).allRows());
        sections.put("disk", lab -> new DiskSpeed(lab).run());
        sections.put("powerlaw", MotifSpeed::onPowerLaw);
        sections.put("streamers", MotifSpeed::onStreamers);
        sections.put("proved", ProvedCountSpeed::run);
        sections.put("rules", RuleSpeed::run);
        sections.put("delegated", DelegatedSpeed::run);
        sections.put("aggregates", lab -> new AggregateSpeed(lab).run());
        sections.put("selective", SelectiveSpeed::run);
        sections.put("data", RealData::run);
        sections.put("large-patterns", lab -> new PatternAccuracy(lab, Suite.LARGE).run());
        return sections;
    }

    /** These run only when they are named. */
    private static Map<String, Section> otherSections() {
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("allRules", RuleSpeed::runAll);
        sections.put("stores", Lab::buildStores);
        sections.put("coverage", lab -> new Coverage(lab, "coverage").onRealGraphs());
        sections.put("skew", lab -> new Coverage(lab, "skew").onSkewedGraphs());
        sections.put("planted", lab -> new PlantedCoverage(lab).run());
        sections.put("patterns", lab -> new PatternAccuracy(lab, Suite.SMALL).run());
        sections.put("publish", Publication::run);
        return sections;
    }

    private static void run() throws Exception {
        Map<String, Section> sections = speedSections();
        List<String> chosen = Terminal.option("sections")
                .map(names -> List.of(names.split(",")))
                .orElse(List.copyOf(sections.keySet()));
        sections.putAll(otherSections());
        if (!sections.keySet().containsAll(chosen)) {
            throw new ToolException(
                    "-Dsections takes some of " + String.join(",", sections.keySet()) + ", not " + chosen + ".");
        }
        List<String> failed = new ArrayList<>();
        try (Lab lab = new Lab()) {
            for (String name : chosen) {
                Terminal.say("%n== %s", name);
                long start = System.nanoTime();
                try {
                    Objects.requireNonNull(sections.get(name)).run(lab);
                } catch (RuntimeException e) {
                    // The other sections may have been waited for for a long time.
                    failed.add(name + ": " + e);
                    Terminal.say("  failed: %s", e);
                }
                Terminal.say("  %s took %s", name, Terminal.duration(Stopwatch.millisSince(start)));
            }
            lab.report().print();
        }
        if (!failed.isEmpty()) {
            throw new ToolException("Some sections failed.\n" + String.join("\n", failed));
        }
    }
}
