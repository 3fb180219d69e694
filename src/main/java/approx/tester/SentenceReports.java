package approx.tester;

import approx.logic.Clause;
import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Printer;
import approx.tester.evidence.AtomTruth;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.PopulationEvidence;
import java.util.List;
import java.util.stream.IntStream;

/** Says in plain words how the literals of a clause were decided. */
final class SentenceReports {
    private SentenceReports() {}

    static List<SentenceReport> of(Evidence evidence, int position, Clause clause, Decision decision) {
        return IntStream.range(0, clause.literals().size())
                .mapToObj(i -> report(
                        evidence,
                        position,
                        clause.literals().get(i),
                        decision.literals().get(i),
                        decision))
                .toList();
    }

    private static SentenceReport report(
            Evidence evidence, int position, Literal asked, Literal literal, Decision decision) {
        PopulationEvidence known = evidence.about(literal.atom());
        AtomTruth truth = known.truth(literal.atom());
        Verdict verdict = truth == AtomTruth.OPEN
                ? decision.verdict()
                : truth.contradicts(literal.atLeast()) ? Verdict.REJECTED : Verdict.CERTAIN;
        double budget = decision.repair()
                .filter(repair -> truth == AtomTruth.OPEN)
                .map(repair -> repair.graphSize().budget(evidence.settings().eps()))
                .orElse(0.0);
        String method = truth == AtomTruth.OPEN ? assumption(decision) : evidence(known, literal, decision);
        if (known.drewRareNodes() && !known.wasScanned()) {
            method += ", after a search for the nodes of a rare label";
        }
        return new SentenceReport(
                position,
                Printer.print(asked.formula()),
                truth == AtomTruth.VARIES ? method + ", then checked for each match" : method,
                verdict,
                known.probes(),
                (long) budget);
    }

    private static String assumption(Decision decision) {
        if (decision.verdict() == Verdict.REJECTED) {
            return "not needed: another bound of the clause fails";
        }
        return decision.repair().map(it -> "sample, certified by " + it.name()).orElse("sample");
    }

    private static String evidence(PopulationEvidence known, Literal literal, Decision decision) {
        Global atom = literal.atom();
        if (atom.population().body().equals(Formula.FALSE)) {
            return "witnesses of its inner condition";
        }
        if (known.isStored(atom)) {
            return "count store";
        }
        if (known.wasScanned()) {
            return decision.scanCause().isEmpty() ? "scan" : "scan, because " + decision.scanCause();
        }
        if (known.wasListed()) {
            return "index";
        }
        if (known.isSmall()) {
            return "small graph";
        }
        return literal.atLeast() ? "witnesses in a sample" : "counter-examples in a sample";
    }
}
