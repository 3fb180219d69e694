package approx.tester;

import approx.logic.Formula.Global;
import approx.logic.Literal;
import approx.logic.Var;
import approx.oracle.RelationshipCursor;
import approx.tester.certificate.Repair;
import approx.tester.certificate.RepairCheck;
import approx.tester.evidence.AtomTruth;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.KnownMembers;
import approx.tester.evidence.PopulationEvidence;
import approx.tester.evidence.SampleSettings;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * Applies the verdicts of a {@link Preprocessing} to single tuples. A tuple next to a violator is no close answer,
 * however few violators there are, so it looks around each one. What it meets there counts for all later tuples.
 * Where it can show neither closeness nor a violation, it decides the clause exactly.
 */
public final class TupleCheck implements AutoCloseable {
    private static final long[] NO_ANCHORS = {};

    private final List<Decision> decisions;
    private final Evidence evidence;
    private final Map<Global, KnownMembers> laterScans;
    private final Map<Integer, RepairCheck> checks = new HashMap<>();
    private final Map<Integer, GradualScan> scans = new HashMap<>();
    private final BitSet settled = new BitSet();

    TupleCheck(List<Decision> decisions, Evidence evidence, Map<Global, KnownMembers> laterScans) {
        this.decisions = decisions;
        this.evidence = evidence;
        this.laterScans = laterScans;
    }

    /** The verdict for a tuple that meets the clause's local part. {@code tupleNodes} are all its nodes. */
    public Verdict check(int clause, ToLongFunction<Var> tuple, long[] tupleNodes) {
        Decision decision = decisions.get(clause);
        if (isSettled(clause)) {
            return Verdict.REJECTED;
        }
        if (!decision.needsGate()) {
            return decision.verdict();
        }
        Function<Global, long[]> anchors = atom -> atom.anchors().isEmpty()
                ? NO_ANCHORS
                : atom.anchors().stream()
                        .mapToLong(it -> node(it, tuple.applyAsLong(it)))
                        .toArray();
        Verdict verdict = weigh(clause, anchors, decision.verdict() == Verdict.CERTAIN);
        if (verdict != Verdict.ASSUMED || decision.repair().isEmpty()) {
            return verdict;
        }
        Repair repair = decision.repair().orElseThrow();
        RepairCheck check = checks.computeIfAbsent(clause, missing -> new RepairCheck(repair, evidence));
        long before = evidence.reads();
        boolean close = check.spares(tupleNodes, anchors);
        scans.computeIfAbsent(clause, missing -> new GradualScan(evidence, decision.assumed(), repair.spareReads()))
                .advance(evidence.reads() - before);
        verdict = weigh(clause, anchors, false);
        return close || verdict != Verdict.ASSUMED ? verdict : weigh(clause, anchors, true);
    }

    /** Whether the clause is rejected for all tuples by now. */
    public boolean isSettled(int clause) {
        return settled.get(clause) || decisions.get(clause).verdict() == Verdict.REJECTED;
    }

    private Verdict weigh(int clause, Function<Global, long[]> anchors, boolean exactly) {
        Decision decision = decisions.get(clause);
        Verdict verdict = Verdict.CERTAIN;
        for (Literal literal : decision.unsettled()) {
            Global atom = literal.atom();
            PopulationEvidence known = evidence.about(atom);
            long[] nodes = anchors.apply(atom);
            AtomTruth truth = known.truthAt(atom, nodes);
            if (truth == AtomTruth.OPEN && (exactly || !decision.assumed().contains(literal))) {
                truth = decide(known, atom, nodes);
            }
            if (truth.contradicts(literal.atLeast())) {
                settled.set(clause, known.truth(atom).contradicts(literal.atLeast()));
                return Verdict.REJECTED;
            }
            verdict = truth == AtomTruth.OPEN ? Verdict.ASSUMED : verdict;
        }
        return verdict;
    }

    private AtomTruth decide(PopulationEvidence known, Global atom, long[] anchors) {
        KnownMembers earlier = laterScans.get(atom);
        if (earlier != null) {
            known.adopt(earlier);
        }
        boolean holds = known.decideAt(atom, anchors);
        if (earlier == null && anchors.length == 0 && atom.count() <= SampleSettings.SMALL) {
            laterScans.put(atom, known.findings());
        }
        return holds ? AtomTruth.TRUE : AtomTruth.FALSE;
    }

    /** A relationship stands for its source. */
    private long node(Var variable, long id) {
        if (variable.isNode()) {
            return id;
        }
        try (RelationshipCursor relationship = evidence.graph().relationshipCursor()) {
            return relationship.seek(id) ? relationship.source() : -1;
        }
    }

    @Override
    public void close() {
        checks.values().forEach(RepairCheck::close);
        scans.values().forEach(GradualScan::close);
        evidence.close();
    }
}
