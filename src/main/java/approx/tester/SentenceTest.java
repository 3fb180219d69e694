package approx.tester;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Clause;
import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Locality;
import approx.logic.Printer;
import approx.oracle.Graph;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.PopulationEvidence;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Tests a sentence, and says why it holds or fails. No clause is scanned while another may hold on a sample. */
public final class SentenceTest {
    /**
     * @param certain always true if the sentence fails
     * @param witness ids of nodes that prove or refute it; an absence has none
     */
    public record Outcome(boolean holds, boolean certain, List<Long> witness, String reason, long probes) {}

    private static final int MOST_EXAMPLES = 100;
    private static final int DRAWS_FOR_EXAMPLES = 10_000;
    private static final int MOST_REASONS = 5;

    private final Evidence evidence;
    private final List<Clause> clauses;
    private final ClauseTester tester;
    private final List<SentenceReport> reported = new ArrayList<>();
    private final Set<Long> counterExamples = new LinkedHashSet<>();
    private final Set<String> refutations = new LinkedHashSet<>();

    private SentenceTest(Evidence evidence, List<Clause> clauses, TesterSettings settings) {
        this.evidence = evidence;
        this.clauses = clauses;
        this.tester = new ClauseTester(evidence, clauses, settings);
    }

    /** The clauses are those of a branch without variables. */
    public static Outcome of(Graph graph, List<Clause> clauses, TesterSettings settings) {
        try (Evidence evidence = Evidence.of(graph, clauses, settings.forSamples())) {
            return new SentenceTest(evidence, clauses, settings).run();
        }
    }

    /** The work of the same test, and the clauses that it came to. */
    public static TestingSummary summary(Graph graph, List<Clause> clauses, TesterSettings settings) {
        try (Evidence evidence = Evidence.of(graph, clauses, settings.forSamples())) {
            SentenceTest test = new SentenceTest(evidence, clauses, settings);
            test.run();
            return TestingSummary.of(evidence, test.tester, test.reported);
        }
    }

    private record Postponed(Clause clause, ClauseTester.Attempt attempt, Optional<Decision> decision) {}

    private Outcome run() {
        List<Postponed> postponed = new ArrayList<>();
        for (Clause clause : clauses.stream()
                .sorted(Comparator.comparingInt(it -> it.literals().size()))
                .toList()) {
            boolean cheap = Locality.isLocal(clause.local());
            if (cheap && !holds(clause.local())) {
                continue;
            }
            ClauseTester.Attempt attempt = tester.attempt(clause);
            Optional<Decision> decision = attempt.withoutScan();
            if (decision.isPresent() && decision.get().verdict() == Verdict.REJECTED) {
                refute(clause, decision.get());
            } else if (decision.isPresent() && cheap) {
                return accept(clause, decision.get());
            } else {
                postponed.add(new Postponed(clause, attempt, decision));
            }
        }
        for (Postponed later : postponed) {
            if (holds(later.clause().local())) {
                Decision decision = later.decision().orElseGet(later.attempt()::byScan);
                if (decision.verdict() != Verdict.REJECTED) {
                    return accept(later.clause(), decision);
                }
                refute(later.clause(), decision);
            }
        }
        String reason = refutations.isEmpty()
                ? "It contradicts itself, so it holds in no graph."
                : String.join(" ", refutations);
        return new Outcome(false, true, List.copyOf(counterExamples), reason, evidence.probes());
    }

    private boolean holds(Formula closed) {
        try (Matcher matcher = Matcher.of(evidence.graph(), List.of(), List.of(), closed, GlobalCounts.NONE)) {
            boolean holds = matcher.holds();
            if (!holds) {
                refutations.add("Evaluated exactly, this is false: " + Printer.print(closed) + ".");
            }
            return holds;
        }
    }

    private Outcome accept(Clause clause, Decision decision) {
        List<SentenceReport> reports = report(clause, decision);
        Set<Long> witnesses = new LinkedHashSet<>();
        List<String> reasons = new ArrayList<>();
        for (int i = 0; i < reports.size(); i++) {
            Literal literal = decision.literals().get(i);
            if (decision.assumed().contains(literal)) {
                reasons.add(assumption(clause.literals().get(i), reports.get(i), decision));
            } else {
                reasons.add(fact(clause.literals().get(i).atom(), literal.atLeast(), reports.get(i)));
                witnesses.addAll(literal.atLeast() ? examples(literal.atom()) : List.of());
            }
        }
        String reason = reasons.isEmpty() ? "Evaluated exactly, it is true." : String.join(" ", reasons);
        return new Outcome(
                true, decision.verdict() == Verdict.CERTAIN, List.copyOf(witnesses), reason, evidence.probes());
    }

    private void refute(Clause clause, Decision decision) {
        List<SentenceReport> reports = report(clause, decision);
        for (int i = 0; i < reports.size() && refutations.size() < MOST_REASONS; i++) {
            Literal literal = decision.literals().get(i);
            if (evidence.truth(literal.atom()).contradicts(literal.atLeast())) {
                refutations.add(fact(clause.literals().get(i).atom(), !literal.atLeast(), reports.get(i)));
                counterExamples.addAll(literal.atLeast() ? List.of() : examples(literal.atom()));
                return;
            }
        }
    }

    private List<SentenceReport> report(Clause clause, Decision decision) {
        List<SentenceReport> reports = SentenceReports.of(evidence, clauses.indexOf(clause), clause, decision);
        reported.addAll(reports);
        return reports;
    }

    private List<Long> examples(Global atom) {
        PopulationEvidence known = evidence.about(atom);
        long wanted = Math.min(atom.count(), MOST_EXAMPLES);
        known.lookFor(wanted, DRAWS_FOR_EXAMPLES);
        return known.examples(wanted);
    }

    private static String fact(Global atom, boolean holds, SentenceReport report) {
        return "There " + amount(atom, holds) + " (" + report.method() + ").";
    }

    private static String amount(Global atom, boolean atLeast) {
        String amount;
        if (atom.count() == 1) {
            amount = atLeast ? "is a match" : "is no match";
        } else {
            amount = (atLeast ? "are at least " : "are fewer than ") + atom.count() + " matches";
        }
        return amount + " of: " + Printer.print(atom.population().body());
    }

    private String assumption(Literal literal, SentenceReport report, Decision decision) {
        String claim = String.format(
                Locale.ROOT,
                "Going by a sample of %,d nodes, it is assumed that there %s.",
                report.sampleSize(),
                amount(literal.atom(), literal.atLeast()));
        String percent = BigDecimal.valueOf(evidence.settings().eps())
                .movePointRight(2)
                .stripTrailingZeros()
                .toPlainString();
        String excess = literal.atLeast()
                ? ""
                : " At the given confidence, under " + percent + "% of the nodes in question are exceptions.";
        return claim
                + excess
                + decision.repair()
                        .map(it -> String.format(
                                Locale.ROOT, " At most %,d edits make it true (%s).", report.editBudget(), it.name()))
                        .orElse("");
    }
}
