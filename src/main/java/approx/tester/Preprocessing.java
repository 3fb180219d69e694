package approx.tester;

import approx.logic.Clause;
import approx.logic.Formula.Global;
import approx.logic.Population;
import approx.oracle.Graph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The verdicts on a query's clauses: the preprocessing of Theorems 5.5 and 7.4. It holds no graph, and any number of
 * threads may use it. The same graph, clauses and settings give the same verdicts.
 */
public final class Preprocessing {
    private static final int BYTES_A_CLAUSE = 512;
    private static final int BYTES_A_REPORT = 1_024;

    private final TesterSettings settings;
    private final int small;
    private final long cap;
    private final List<Decision> decisions;
    private final TestingSummary summary;
    private final Map<Population, Findings> findings = new HashMap<>();

    private final long probes;

    /** Scans that gates had to make. It spares the next gate the work, and changes no verdict. */
    private final Map<Global, Findings> laterScans = new ConcurrentHashMap<>();

    Preprocessing(Survey survey, ClauseTester tester, List<Clause> clauses) {
        settings = survey.settings();
        small = survey.small();
        cap = survey.cap();
        decisions = tester.decide(clauses);
        List<SentenceReport> reports = new ArrayList<>();
        for (int i = 0; i < clauses.size(); i++) {
            reports.addAll(Reports.of(survey, i, clauses.get(i), decisions.get(i)));
            if (needsGate(i)) {
                decisions.get(i).unsettled().forEach(literal -> keepFindings(survey, literal.atom()));
            }
        }
        summary = TestingSummary.of(survey, tester, reports);
        probes = survey.probes();
    }

    /** Decides the clauses of all branches of a query, which share the settings' failure probability. */
    public static Preprocessing of(Graph graph, List<Clause> clauses, TesterSettings settings) {
        try (Survey survey = Survey.of(graph, clauses, settings, Survey.SMALL)) {
            return new Preprocessing(survey, new ClauseTester(survey, clauses), clauses);
        }
    }

    private void keepFindings(Survey survey, Global atom) {
        findings.computeIfAbsent(
                atom.population(), missing -> survey.census(atom).findings());
        Shapes.innerAtoms(atom.population()).forEach(inner -> keepFindings(survey, inner));
    }

    /** Where {@link #needsGate} is true, this is the best that a tuple can get before more is known. */
    public Verdict verdict(int clause) {
        return decisions.get(clause).verdict();
    }

    /** False if the verdict holds for every tuple alike, as an assumed one may under {@link Closeness#NODES}. */
    public boolean needsGate(int clause) {
        return decisions.get(clause).needsGate();
    }

    public TestingSummary summary() {
        return summary;
    }

    public long probes() {
        return probes;
    }

    /** About the bytes that it holds. */
    public int weight() {
        long bytes = (long) BYTES_A_CLAUSE * decisions.size()
                + (long) BYTES_A_REPORT * summary.sentences().size()
                + findings.values().stream().mapToLong(Findings::bytes).sum();
        return (int) Math.min(bytes, Integer.MAX_VALUE);
    }

    /** A gate on the graph that was preprocessed, for one thread. */
    public Gate open(Graph graph) {
        return new Gate(decisions, new Survey(graph, settings, small, cap, findings), laterScans);
    }

    Decision decision(int clause) {
        return decisions.get(clause);
    }
}
