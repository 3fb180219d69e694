package approx.tester;

import approx.logic.Formula.Global;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.support.Asked;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** One query preprocessed on one graph, with the inner parts at hand. */
final class Trial implements AutoCloseable {
    private final Asked asked;
    private final Survey survey;
    private final ClauseTester tester;
    private final Preprocessing preprocessing;
    private final Gate gate;

    /** Nothing counts as small, so that graphs which brute force can check are sampled too. */
    Trial(Graph graph, Asked asked, TesterSettings settings) {
        this.asked = asked;
        survey = Survey.of(graph, asked.clauses(), settings, 0);
        tester = new ClauseTester(survey, asked.clauses());
        preprocessing = new Preprocessing(survey, tester, asked.clauses());
        gate = preprocessing.open(graph);
    }

    static TesterSettings settings(double eps, Closeness closeness, long seed) {
        return new TesterSettings(eps, 0.01, closeness, seed, OptionalLong.empty(), 2);
    }

    static TesterSettings edits(long seed) {
        return settings(0.01, Closeness.EDITS, seed);
    }

    static ToLongFunction<Var> valuesOf(Asked asked, long... tuple) {
        List<Var> head = asked.branch().variables();
        return variable -> tuple[head.indexOf(variable)];
    }

    Verdict check(int clause, long... tuple) {
        return gate.check(clause, valuesOf(asked, tuple), tuple);
    }

    /** The repair that stands behind an assumed tuple, ready to be carried out. */
    RepairRun.Plan plan(int clause, long... tuple) {
        Repair repair = preprocessing.decision(clause).repair().orElseThrow();
        Function<Global, long[]> anchors = atom ->
                atom.anchors().stream().mapToLong(valuesOf(asked, tuple)).toArray();
        return new RepairRun.Plan(
                repair,
                new RepairCheck(repair, survey).spared(tuple, anchors).orElseThrow(),
                tester.seeds(repair),
                anchors);
    }

    @Override
    public void close() {
        gate.close();
        survey.close();
    }
}
