package approx.explain;

import approx.call.Branches;
import approx.call.Call;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Evaluation;
import approx.call.MissingNames;
import approx.call.PreparedQuery;
import approx.candidate.Leader;
import approx.enumerate.CandidateSpace;
import approx.enumerate.Patience;
import approx.estimate.GraphFacts;
import approx.logic.Locality;
import approx.oracle.Graph;
import approx.plan.CountStore;
import approx.tester.Preprocessing;
import approx.tester.SentenceReport;
import approx.tester.SentenceTest;
import approx.tester.TestingSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What {@code approx.explain} reports. It decides the query's sentences as any call would, so the next call finds the
 * verdicts cached.
 *
 * @param threshold gamma·n^c
 * @param preprocessing constant, sampled or scan
 * @param patience the empty candidates in a row after which a stream gives up, if it ever does
 */
public record Explanation(
        boolean local,
        long radius,
        long components,
        double threshold,
        long degreeBound,
        String preprocessing,
        List<SentenceReport> sentences,
        String plan,
        List<String> warnings,
        OptionalLong patience) {
    static final int SURVEY = 2048;
    private static final int MOST_PARTS_SHOWN = 32;

    public static Explanation of(Evaluation evaluation) {
        if (evaluation instanceof Evaluation.Native own) {
            return of(own.call());
        }
        return evaluation instanceof Evaluation.Whole whole
                ? DelegatedExplanation.of(whole)
                : DelegatedExplanation.of((Evaluation.Delegated) evaluation);
    }

    public static Explanation of(Call call) {
        Graph graph = call.graph();
        Config config = call.config();
        PreparedQuery prepared = call.prepared();
        TestingSummary testing = testing(call);
        List<Branches.Piece> pieces = prepared.isOnlyTested()
                ? List.of()
                : new Branches(call, config.partition().count() > 1, null).pieces();
        int components = pieces.stream()
                .mapToInt(piece -> piece.part().components().size())
                .max()
                .orElse(0);
        boolean inseparable = prepared.hasInseparableParts();
        boolean scans = inseparable || testing.scanned();
        long met = GraphFacts.largestDegree(call.unbounded(), SURVEY, config.seed());
        long degree = config.maxDegree().orElse(Math.max(met, testing.largestDegree()));

        List<String> warnings = new ArrayList<>(MissingNames.of(graph, prepared.query()));
        if (inseparable) {
            warnings.add("A subquery is tied to the answer by values, or sits inside an expression, and not by"
                    + " relationships. It is evaluated exactly, through an index or by a scan.");
        }
        if (met > degree && !config.skipsHubs()) {
            warnings.add("A node has " + met + " relationships, more than maxDegree (" + degree + "). A call that"
                    + " meets it fails, unless onHub is 'skip'.");
        }
        Optional<Patience> patience = Patience.of(call, pieces);
        patience.flatMap(Patience::warning).ifPresent(warnings::add);
        return new Explanation(
                !inseparable && !prepared.hasSentences(),
                prepared.clauses().stream()
                        .mapToInt(clause -> Locality.radius(clause.local()))
                        .max()
                        .orElse(0),
                components,
                config.get(ConfigKey.GAMMA) * Math.pow((double) GraphFacts.nodes(graph), components),
                degree,
                scans ? "scan" : testing.sampled() ? "sampled" : "constant",
                testing.sentences(),
                prepared.isOnlyTested() ? "test the sentence, as approx.test does" : describe(call, pieces),
                warnings,
                patience.stream().mapToLong(Patience::emptyCandidates).findFirst());
    }

    private static TestingSummary testing(Call call) {
        if (call.prepared().isOnlyTested()) {
            return SentenceTest.summary(call.graph(), call.prepared().clauses(), call.testerSettings());
        }
        Preprocessing verdicts = call.preprocessing();
        return verdicts == null ? TestingSummary.NONE : verdicts.summary();
    }

    private static String describe(Call call, List<Branches.Piece> pieces) {
        List<String> lines = new ArrayList<>();
        CandidateSpace.Layout layout =
                new CandidateSpace.Layout(OptionalLong.empty(), call.config().partition(), false, false);
        for (int index = 0; index < Math.min(pieces.size(), MOST_PARTS_SHOWN); index++) {
            Branches.Piece piece = pieces.get(index);
            CandidateSpace grid = new CandidateSpace(call.graph(), piece, layout, null);
            if (pieces.size() > 1) {
                lines.add("Part " + (index + 1) + " of " + pieces.size());
            }
            grid.axes.forEach(axis -> lines.add(describe(axis.leader())));
            lines.addAll(grid.plan.describe());
            if (piece.branch().rowFilter() != null) {
                lines.add("check the row against the sentences");
            } else if (CountStore.count(
                            call.graph(), piece.part().variables(), piece.part().body())
                    .isPresent()) {
                lines.add("(a count of this comes from the count store)");
            }
        }
        if (pieces.size() > MOST_PARTS_SHOWN) {
            lines.add("and " + (pieces.size() - MOST_PARTS_SHOWN) + " more parts");
        }
        return lines.isEmpty() ? "no candidates: the query can have no answer" : String.join("\n", lines);
    }

    private static String describe(Leader leader) {
        return "candidates for " + leader.variable() + ": "
                + (leader.ids() == null
                        ? "all node ids"
                        : "a list of " + leader.size() + " from a label, a type, an index or an id");
    }
}
