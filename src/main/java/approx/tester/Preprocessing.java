package approx.tester;

import approx.logic.Clause;
import approx.logic.Formula.Global;
import approx.logic.Population;
import approx.oracle.Graph;
import approx.tester.certificate.Repair;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.FormulaShape;
import approx.tester.evidence.KnownMembers;
import approx.tester.evidence.SampleSettings;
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

    private final SampleSettings settings;
    private final long cap;
    private final List<Decision> decisions;
    private final TestingSummary summary;
    private final Map<Population, KnownMembers> findings = new HashMap<>();

    private final long probes;

    /** Scans that tuple checks had to make. It spares the next check the work, and changes no verdict. */
    private final Map<Global, KnownMembers> laterScans = new ConcurrentHashMap<>();

    Preprocessing(Evidence evidence, ClauseTester tester, List<Clause> clauses) {
        settings = evidence.settings();

        cap = evidence.cap();
        decisions = tester.decide(clauses);
        List<SentenceReport> reports = new ArrayList<>();
        for (int i = 0; i < clauses.size(); i++) {
            reports.addAll(SentenceReports.of(evidence, i, clauses.get(i), decisions.get(i)));
            if (needsGate(i)) {
                decisions.get(i).unsettled().forEach(literal -> keepFindings(evidence, literal.atom()));
            }
        }
        summary = TestingSummary.of(evidence, tester, reports);
        probes = evidence.probes();
    }

    /** Decides the clauses of all branches of a query, which share the settings' failure probability. */
    public static Preprocessing of(Graph graph, List<Clause> clauses, TesterSettings settings) {
        try (Evidence evidence = Evidence.of(graph, clauses, settings.forSamples())) {
            return new Preprocessing(evidence, new ClauseTester(evidence, clauses, settings), clauses);
        }
    }

    private void keepFindings(Evidence evidence, Global atom) {
        findings.computeIfAbsent(
                atom.population(), missing -> evidence.about(atom).findings());
        FormulaShape.innerAtoms(atom.population()).forEach(inner -> keepFindings(evidence, inner));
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
                + decisions.stream()
                        .flatMap(it -> it.repair().stream())
                        .mapToLong(Repair::bytes)
                        .sum()
                + findings.values().stream().mapToLong(KnownMembers::bytes).sum();
        return (int) Math.min(bytes, Integer.MAX_VALUE);
    }

    /** A check on the graph that was preprocessed, for one thread. */
    public TupleCheck open(Graph graph) {
        return new TupleCheck(decisions, new Evidence(graph, settings, cap, findings), laterScans);
    }

    Decision decision(int clause) {
        return decisions.get(clause);
    }
}
