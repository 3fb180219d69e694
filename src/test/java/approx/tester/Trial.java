package approx.tester;

import approx.logic.Formula.Global;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.support.Asked;
import approx.tester.certificate.Repair;
import approx.tester.certificate.RepairRun;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.SampleSettings;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** One query preprocessed on one graph, with the inner parts at hand. */
final class Trial implements AutoCloseable {
    private final Asked asked;
    private final Evidence evidence;
    private final ClauseTester tester;
    private final Preprocessing preprocessing;
    private final TupleCheck gate;

    /** Nothing counts as small and no sample as too dear, so that graphs which brute force can check are sampled too. */
    Trial(Graph graph, Asked asked, TesterSettings settings) {
        this.asked = asked;
        evidence = Evidence.of(
                graph,
                asked.clauses(),
                new SampleSettings(
                        settings.eps(), settings.seed(), settings.concurrency(), 0, Double.POSITIVE_INFINITY));
        tester = new ClauseTester(evidence, asked.clauses(), settings);
        preprocessing = new Preprocessing(evidence, tester, asked.clauses());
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
        return new RepairRun.Plan(repair, tester.certifierOf(repair), evidence, tuple, anchors);
    }

    @Override
    public void close() {
        gate.close();
        evidence.close();
    }
}
