package approx.tester;

import approx.logic.Clause;
import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Population;
import approx.oracle.Graph;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One call's evidence on a graph: a census for each population, which the clauses share. */
final class Survey implements AutoCloseable {
    /** A graph, a label or an index result of at most this many nodes is read in full. */
    static final int SMALL = 1_000;

    private final Graph graph;
    private final TesterSettings settings;
    private final int small;
    private final long cap;
    private final Map<Population, Findings> earlier;
    private final Map<Population, Census> censuses = new LinkedHashMap<>();
    private @Nullable Surroundings surroundings;
    private long otherProbes;
    private long charged;

    /** {@code cap} is the largest count that any atom asks for. */
    Survey(Graph graph, TesterSettings settings, int small, long cap, Map<Population, Findings> earlier) {
        this.graph = graph;
        this.settings = settings;
        this.small = small;
        this.cap = cap;
        this.earlier = earlier;
    }

    static Survey of(Graph graph, List<Clause> clauses, TesterSettings settings, int small) {
        long cap = 1;
        for (Clause clause : clauses) {
            for (Literal literal : clause.literals()) {
                graph.guard().check();
                cap = Math.max(cap, largestCount(literal.atom()));
            }
        }
        return new Survey(graph, settings, small, cap, Map.of());
    }

    private static long largestCount(Global atom) {
        return Shapes.innerAtoms(atom.population()).stream()
                .mapToLong(Survey::largestCount)
                .reduce(atom.count(), Math::max);
    }

    Census census(Global atom) {
        // Thousands of clauses can share a few censuses, and then read nothing.
        graph.guard().check();
        return censuses.computeIfAbsent(atom.population(), population -> {
            Census census = new Census(this, population);
            Findings findings = earlier.get(population);
            if (findings != null) {
                census.adopt(findings);
            }
            return census;
        });
    }

    Truth truth(Global atom) {
        return census(atom).truth(atom);
    }

    /** Evaluates an atom inside a population exactly. */
    boolean holds(Global atom, long[] anchors) {
        Census census = census(atom);
        return census.truth(atom) == Truth.TRUE || census.decideAt(atom, anchors);
    }

    Map<Population, Census> censuses() {
        return censuses;
    }

    Surroundings surroundings() {
        if (surroundings == null) {
            surroundings = new Surroundings(graph);
        }
        return surroundings;
    }

    Graph graph() {
        return graph;
    }

    TesterSettings settings() {
        return settings;
    }

    int small() {
        return small;
    }

    long cap() {
        return cap;
    }

    void addProbes(long probes) {
        otherProbes += probes;
    }

    long probes() {
        return otherProbes
                + censuses.values().stream().mapToLong(Census::probes).sum();
    }

    /** Charges memory that is held until the survey closes. */
    void charge(long bytes) {
        graph.guard().charge(bytes);
        charged += bytes;
    }

    @Override
    public void close() {
        censuses.values().forEach(Census::close);
        if (surroundings != null) {
            surroundings.close();
        }
        graph.guard().release(charged);
        charged = 0;
    }
}
