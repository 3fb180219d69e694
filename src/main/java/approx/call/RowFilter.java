package approx.call;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Formula;
import approx.logic.Var;
import approx.oracle.Graph;
import approx.tester.TupleCheck;
import approx.tester.Verdict;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Decides whether a tuple in a branch's envelope is given, and whether it is certain. */
public final class RowFilter implements AutoCloseable {
    private final Graph graph;
    private final List<Var> variables;
    private final List<Entry> clauses;
    private final boolean envelopeIsTheClause;
    private final Supplier<TupleCheck> gate;
    private final Map<Integer, Matcher> locals = new HashMap<>();
    private final BitSet settled = new BitSet();
    private final long[] row;
    private Verdict last = Verdict.REJECTED;

    /**
     * A clause that is not rejected.
     *
     * @param checked the tester decides it tuple by tuple
     * @param certain its verdict otherwise; false for one that only a cursor keeps alive
     */
    record Entry(int clause, Formula local, boolean checked, boolean certain) {}

    RowFilter(
            Graph graph,
            List<Var> variables,
            List<Entry> clauses,
            boolean envelopeIsTheClause,
            Supplier<TupleCheck> gate) {
        this.graph = graph;
        this.variables = List.copyOf(variables);
        this.clauses = clauses.stream()
                .sorted(Comparator.comparing((Entry entry) -> !entry.certain()).thenComparing(Entry::checked))
                .toList();
        this.envelopeIsTheClause = envelopeIsTheClause;
        this.gate = gate;
        this.row = new long[variables.size()];
    }

    /** Whether the matcher's current row is given. {@link #wasCertain} then tells how. */
    public boolean admits(Matcher matcher) {
        for (int i = 0; i < row.length; i++) {
            row[i] = matcher.get(variables.get(i));
        }
        return admits(row);
    }

    /** @param tuple the values of the branch's variables */
    public boolean admits(long[] tuple) {
        last = Verdict.REJECTED;
        for (Entry entry : clauses) {
            if (last != Verdict.CERTAIN && (last == Verdict.REJECTED || entry.certain())) {
                Verdict verdict = verdict(entry, tuple);
                last = verdict == Verdict.REJECTED ? last : verdict;
            }
        }
        return last != Verdict.REJECTED;
    }

    public boolean wasCertain() {
        return last == Verdict.CERTAIN;
    }

    private Verdict verdict(Entry entry, long[] tuple) {
        if (settled.get(entry.clause()) || !(envelopeIsTheClause || local(entry).holds(tuple))) {
            return Verdict.REJECTED;
        }
        if (!entry.checked()) {
            return entry.certain() ? Verdict.CERTAIN : Verdict.ASSUMED;
        }
        long[] nodes = IntStream.range(0, variables.size())
                .filter(index -> variables.get(index).isNode())
                .mapToLong(index -> tuple[index])
                .distinct()
                .toArray();
        Verdict verdict = gate.get().check(entry.clause(), variable -> tuple[variables.indexOf(variable)], nodes);
        if (verdict == Verdict.REJECTED && gate.get().isSettled(entry.clause())) {
            settled.set(entry.clause());
        }
        return verdict;
    }

    private Matcher local(Entry entry) {
        return locals.computeIfAbsent(
                entry.clause(), clause -> Matcher.of(graph, variables, List.of(), entry.local(), GlobalCounts.NONE));
    }

    public BitSet settled() {
        return settled;
    }

    /** Whether no tuple can pass any more. */
    public boolean isShut() {
        return settled.cardinality() == clauses.size();
    }

    @Override
    public void close() {
        locals.values().forEach(Matcher::close);
    }
}
