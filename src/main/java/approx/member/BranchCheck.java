package approx.member;

import approx.call.Branches;
import approx.call.RowFilter;
import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.execute.Projection;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.AnyValues;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualPathValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/**
 * Looks for a row of one branch with given columns. Columns that show variables, also inside a path or list, bind them.
 * The other variables are searched from there, and the other columns compared.
 */
final class BranchCheck {
    private final Graph graph;
    private final Branches.Branch branch;
    private final List<Term> projections;
    private final List<Var> shown = new ArrayList<>();
    private final Binding[] bindings;
    private final long[] given;
    private final long[] row;
    private final int[] computed;
    private @Nullable Matcher matcher;
    private @Nullable Projection projection;

    /** Reads ids out of a column's value. False if no row could have that value. */
    @FunctionalInterface
    private interface Binding {
        boolean bind(AnyValue value);
    }

    BranchCheck(Graph graph, Branches.Branch branch) {
        this.graph = graph;
        this.branch = branch;
        projections = branch.source().projections();
        bindings = projections.stream().map(this::binding).toArray(Binding[]::new);
        computed = IntStream.range(0, projections.size())
                .filter(column -> !(projections.get(column) instanceof Term.Variable))
                .toArray();
        given = new long[shown.size()];
        row = new long[branch.variables().size()];
    }

    /** The id of a value of that kind, or -1. */
    static long idOf(EntityKind kind, AnyValue value) {
        if (kind == EntityKind.NODE) {
            return value instanceof VirtualNodeValue node ? node.id() : -1;
        }
        return value instanceof VirtualRelationshipValue relationship ? relationship.id() : -1;
    }

    private Binding binding(Term term) {
        if (term instanceof Term.Variable variable) {
            int slot = slot(variable.variable());
            EntityKind kind = variable.variable().entityKind();
            return value -> assign(slot, idOf(kind, value));
        }
        if (term instanceof Term.PathOf path) {
            int[] nodes = path.nodes().stream().mapToInt(this::slot).toArray();
            int[] relationships =
                    path.relationships().stream().mapToInt(this::slot).toArray();
            return value -> value instanceof VirtualPathValue actual
                    && assign(nodes, actual.nodeIds())
                    && assign(relationships, actual.relationshipIds());
        }
        if (term instanceof Term.ListOf list) {
            List<Binding> elements = list.elements().stream().map(this::binding).toList();
            return value -> value instanceof SequenceValue actual && bindAll(elements, actual);
        }
        return value -> true;
    }

    private static boolean bindAll(List<Binding> elements, SequenceValue values) {
        int index = 0;
        for (AnyValue value : values) {
            if (index == elements.size() || !elements.get(index++).bind(value)) {
                return false;
            }
        }
        return index == elements.size();
    }

    private int slot(Var variable) {
        if (!shown.contains(variable)) {
            shown.add(variable);
        }
        return shown.indexOf(variable);
    }

    private boolean assign(int[] slots, long[] ids) {
        return slots.length == ids.length && IntStream.range(0, ids.length).allMatch(i -> assign(slots[i], ids[i]));
    }

    private boolean assign(int slot, long id) {
        boolean agrees = id >= 0 && (given[slot] < 0 || given[slot] == id);
        given[slot] = id;
        return agrees;
    }

    Membership.Answer check(AnyValue[] values) {
        Arrays.fill(given, -1);
        for (int column = 0; column < values.length; column++) {
            if (!bindings[column].bind(values[column])) {
                return Membership.Answer.NO;
            }
        }
        if (matcher == null) {
            matcher = Matcher.of(graph, shown, branch.variables(), branch.envelope(), GlobalCounts.NONE);
        }
        RowFilter rowFilter = branch.rowFilter();
        for (matcher.start(given); matcher.next(); ) {
            matcher.copyRow(row, 0);
            if (hasComputedColumns(values) && (rowFilter == null || rowFilter.admits(row))) {
                return rowFilter == null || rowFilter.wasCertain() ? Membership.Answer.YES : Membership.Answer.ASSUMED;
            }
        }
        return Membership.Answer.NO;
    }

    /** Values are compared as DISTINCT does: null matches null, and NaN matches NaN. */
    private boolean hasComputedColumns(AnyValue[] values) {
        if (computed.length == 0) {
            return true;
        }
        if (projection == null) {
            projection = new Projection(graph, branch.variables(), projections);
        }
        AnyValue[] actual = projection.evaluate(row, 0);
        return Arrays.stream(computed)
                .allMatch(column -> actual[column].equals(values[column])
                        || AnyValues.COMPARATOR.compare(actual[column], values[column]) == 0);
    }
}
