package approx.call;

import approx.candidate.Part;
import approx.candidate.SemiJoins;
import approx.logic.Clause;
import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query;
import approx.logic.Var;
import approx.tester.Preprocessing;
import approx.tester.TupleCheck;
import approx.tester.Verdict;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A query's branches once its sentences have their verdicts.
 *
 * <p>A branch is searched by its envelope: some clause's local condition holds. Where the verdicts do not make that
 * enough, a {@link RowFilter} has the last word on each row. So which candidate owns a row never depends on a verdict
 * that may change during the stream, and no row can come twice.
 */
public final class Branches implements AutoCloseable {
    private final Call call;
    private final @Nullable Preprocessing preprocessing;
    private final BitSet rejected = new BitSet();
    private final List<Branch> branches = new ArrayList<>();
    private @Nullable TupleCheck gate;

    /**
     * @param variables those of the query's branch, and the ends of its relationships where it hides them
     * @param rowFilter null if every tuple in the envelope is an answer for certain
     */
    public record Branch(
            Query.Branch source,
            List<Var> variables,
            Formula envelope,
            @Nullable RowFilter rowFilter) {}

    /** A part, and the branch whose rows it gives. */
    public record Piece(Branch branch, Part part) {}

    /** The clauses that earlier pages found false: before their first row, and while they streamed. */
    public record Pinned(BitSet rejected, BitSet settled) {}

    public Branches(Call call, boolean partitioned, @Nullable Pinned pinned) {
        this.call = call;
        this.preprocessing = call.preprocessing();
        PreparedQuery prepared = call.prepared();
        if (pinned != null) {
            rejected.or(pinned.rejected());
        } else {
            IntStream.range(0, prepared.clauses().size())
                    .filter(clause -> verdict(clause) == Verdict.REJECTED)
                    .forEach(rejected::set);
        }
        for (int index = 0; index < prepared.query().branches().size(); index++) {
            call.graph().guard().check();
            branches.add(branch(index, partitioned, pinned == null ? new BitSet() : pinned.settled()));
        }
    }

    private Verdict verdict(int clause) {
        return preprocessing == null ? Verdict.CERTAIN : preprocessing.verdict(clause);
    }

    private Branch branch(int index, boolean partitioned, BitSet settled) {
        PreparedQuery prepared = call.prepared();
        Query.Branch source = prepared.query().branches().get(index);
        List<RowFilter.Entry> live = new ArrayList<>();
        List<Formula> locals = new ArrayList<>();
        for (int clause = prepared.firstClauses().get(index);
                clause < prepared.firstClauses().get(index + 1);
                clause++) {
            Clause form = prepared.clauses().get(clause);
            // Callers with other seeds may reject other clauses, and must still agree on who owns a row.
            if (partitioned || !rejected.get(clause)) {
                locals.add(form.local());
            }
            if (!rejected.get(clause) && !settled.get(clause)) {
                boolean checked = preprocessing != null && preprocessing.needsGate(clause);
                live.add(new RowFilter.Entry(clause, form.local(), checked, verdict(clause) == Verdict.CERTAIN));
            }
        }
        List<Var> variables = new ArrayList<>(source.variables());
        Formula envelope = live.isEmpty() && partitioned && settled.isEmpty()
                ? Formula.FALSE
                : withEnds(variables, Formulas.factored(locals));
        boolean filtered = live.size() < locals.size() || live.stream().anyMatch(it -> it.checked() || !it.certain());
        return new Branch(
                source,
                List.copyOf(variables),
                envelope,
                filtered ? new RowFilter(call.graph(), variables, live, locals.size() == 1, this::gate) : null);
    }

    private TupleCheck gate() {
        if (gate == null) {
            gate = Objects.requireNonNull(preprocessing).open(call.graph());
        }
        return gate;
    }

    /** A relationship determines its ends, so naming them adds no rows, and lets a node lead. */
    private static Formula withEnds(List<Var> variables, Formula body) {
        List<Formula> conjuncts = new ArrayList<>(Formulas.conjuncts(body));
        for (Var variable : List.copyOf(variables)) {
            boolean hasEnds = variable.isNode()
                    || conjuncts.stream()
                            .anyMatch(it -> it instanceof Formula.Edge edge
                                    && edge.relationship().equals(variable));
            if (!hasEnds) {
                Var source = Var.node(Integer.MAX_VALUE - variables.size(), "startNode(" + variable + ")");
                Var target = Var.node(Integer.MAX_VALUE - variables.size() - 1, "endNode(" + variable + ")");
                variables.addAll(List.of(source, target));
                conjuncts.add(new Formula.Edge(variable, source, target, List.of(), true));
            }
        }
        return Formulas.and(conjuncts);
    }

    public List<Branch> all() {
        return branches;
    }

    public List<Piece> pieces() {
        call.graph().guard().report(() -> "choosing the candidates");
        List<Piece> pieces = new ArrayList<>();
        SemiJoins semiJoins = new SemiJoins(call.graph());
        for (Branch branch : branches) {
            List<Part> parts = Part.split(
                            branch.variables(), branch.envelope(), call.graph().guard())
                    .stream()
                    .map(semiJoins::reduce)
                    .toList();
            Query.Branch source = branch.source();
            Query.Branch reduced = new Query.Branch(
                    source.variables(),
                    source.body(),
                    source.projections().stream().map(semiJoins::reduce).toList());
            parts.forEach(part -> pieces.add(
                    new Piece(new Branch(reduced, branch.variables(), branch.envelope(), branch.rowFilter()), part)));
        }
        return pieces;
    }

    public BitSet rejected() {
        return rejected;
    }

    /** The clauses that a violator has settled during this call. */
    public BitSet settled() {
        BitSet settled = new BitSet();
        for (Branch branch : branches) {
            if (branch.rowFilter() != null) {
                settled.or(branch.rowFilter().settled());
            }
        }
        return settled;
    }

    /** A warning for each sentence that was accepted on a sample. */
    public List<String> assumptions() {
        return preprocessing == null
                ? List.of()
                : preprocessing.summary().sentences().stream()
                        .filter(report ->
                                report.verdict() == Verdict.ASSUMED && verdict(report.clause()) == Verdict.ASSUMED)
                        .map(report -> "Assumed from a sample, as a few edits would make it true: " + report.sentence()
                                + ". If it is false, fewer rows are answers, or none. Set eps: 0 to decide it.")
                        .distinct()
                        .toList();
    }

    /** Whether some clause was accepted on a sample. */
    public boolean isAssumed() {
        return IntStream.range(0, call.prepared().clauses().size())
                .anyMatch(clause -> verdict(clause) == Verdict.ASSUMED);
    }

    @Override
    public void close() {
        branches.stream().map(Branch::rowFilter).filter(Objects::nonNull).forEach(RowFilter::close);
        if (gate != null) {
            gate.close();
        }
    }
}
