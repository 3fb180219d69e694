package approx.benchmark;

import approx.harness.Terminal;
import approx.harness.ToolException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code mvn -q -Pbenchmark}. Its options and method are in docs/performance.md. */
public final class Benchmark {
    private static final String DEFAULT_SECTIONS = "count,sample,engine,delay,rows,data";

    private Benchmark() {}

    private interface Section {
        void run(Lab lab) throws Exception;
    }

    public static void main(String[] arguments) throws Exception {
        Terminal.run(Benchmark::run);
    }

    private static Map<String, Section> sections() {
        Map<String, Section> sections = new LinkedHashMap<>();
        sections.put("stores", Lab::buildStores);
        sections.put("count", lab -> new CountSpeed(lab).run());
        sections.put("sample", lab -> new RowSpeed(lab).samples());
        sections.put("engine", lab -> new EngineSpeed(lab).run());
        sections.put("delay", lab -> new StreamDelay(lab).run());
        sections.put("rows", lab -> new RowSpeed(lab).allRows());
        sections.put("data", lab -> new RealData(lab).counts());
        sections.put("coverage", lab -> new Coverage(lab, "coverage").onRealGraphs());
        sections.put("skew", lab -> new Coverage(lab, "skew").onSkewedGraphs());
        sections.put("patterns", lab -> new RealData(lab).patterns());
        return sections;
    }

    private static void run() throws Exception {
        Map<String, Section> sections = sections();
        List<String> chosen =
                List.of(Terminal.option("sections").orElse(DEFAULT_SECTIONS).split(","));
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
                    sections.get(name).run(lab);
                } catch (RuntimeException e) {
                    // The other sections may have been waited for for a long time.
                    failed.add(name + ": " + e);
                    Terminal.say("  failed: %s", e);
                }
                Terminal.say("  %s took %s", name, Terminal.duration((System.nanoTime() - start) / 1e6));
            }
            lab.report().print();
        }
        if (!failed.isEmpty()) {
            throw new ToolException("Some sections failed.\n" + String.join("\n", failed));
        }
    }
}
