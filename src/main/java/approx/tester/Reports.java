package approx.tester;

import approx.logic.Clause;
import approx.logic.Formula;
import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Printer;
import java.util.List;
import java.util.stream.IntStream;

/** Says in plain words how the literals of a clause were decided. */
final class Reports {
    private Reports() {}

    static List<SentenceReport> of(Survey survey, int position, Clause clause, Decision decision) {
        return IntStream.range(0, clause.literals().size())
                .mapToObj(i -> report(
                        survey,
                        position,
                        clause.literals().get(i),
                        decision.literals().get(i),
                        decision))
                .toList();
    }

    private static SentenceReport report(
            Survey survey, int position, Literal asked, Literal literal, Decision decision) {
        Census census = survey.census(literal.atom());
        Truth truth = census.truth(literal.atom());
        Verdict verdict = truth == Truth.OPEN
                ? decision.verdict()
                : truth.contradicts(literal.atLeast()) ? Verdict.REJECTED : Verdict.CERTAIN;
        double budget = decision.repair()
                .filter(repair -> truth == Truth.OPEN)
                .map(repair -> repair.scale().budget(survey.settings().eps()))
                .orElse(0.0);
        String method = truth == Truth.OPEN ? assumption(decision) : evidence(census, literal, decision);
        return new SentenceReport(
                position,
                Printer.print(asked.formula()),
                truth == Truth.VARIES ? method + ", then checked for each match" : method,
                verdict,
                census.probes(),
                (long) budget);
    }

    private static String assumption(Decision decision) {
        if (decision.verdict() == Verdict.REJECTED) {
            return "not needed: another bound of the clause fails";
        }
        return decision.repair().map(it -> "sample, certified by " + it.name()).orElse("sample");
    }

    private static String evidence(Census census, Literal literal, Decision decision) {
        Global atom = literal.atom();
        if (atom.population().body().equals(Formula.FALSE)) {
            return "witnesses of its inner condition";
        }
        if (census.isStored(atom)) {
            return "count store";
        }
        if (census.wasScanned()) {
            return decision.scanCause().isEmpty() ? "scan" : "scan, because " + decision.scanCause();
        }
        if (census.wasListed()) {
            return "index";
        }
        if (census.isSmall()) {
            return "small graph";
        }
        return literal.atLeast() ? "witnesses in a sample" : "counter-examples in a sample";
    }
}
