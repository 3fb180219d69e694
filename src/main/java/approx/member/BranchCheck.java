package approx.member;

import approx.call.Branches;
import approx.call.RowFilter;
import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.execute.Projection;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Locality;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.plan.PropertyTest;
import approx.value.Comparison;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.AnyValues;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.FloatingPointArray;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;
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

    /** The columns that show a property or the id of a variable which no shown one leads to: an index may find it. */
    private final int[] keyColumns;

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
        Set<Var> near = Locality.tiedTo(shown, branch.envelope());
        keyColumns = Arrays.stream(computed)
                .filter(column -> FormulaTraversal.free(projections.get(column)).stream()
                        .anyMatch(variable ->
                                !near.contains(variable) && PropertyTest.isSubject(projections.get(column), variable)))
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

    Membership.Answer check(AnyValue[] tuple) {
        Arrays.fill(given, -1);
        AnyValue[] values = new AnyValue[tuple.length];
        for (int column = 0; column < values.length; column++) {
            values[column] = ElementIds.resolve(graph, projections.get(column), tuple[column]);
            if (!bindings[column].bind(values[column])) {
                return Membership.Answer.NO;
            }
        }
        Formula keys = keyColumns.length == 0 ? Formula.TRUE : keys(values);
        if (!keys.equals(Formula.TRUE)) {
            try (Matcher seeking = matcher(Formulas.and(keys, branch.envelope()))) {
                return search(seeking, values);
            }
        }
        if (matcher == null) {
            matcher = matcher(branch.envelope());
        }
        return search(matcher, values);
    }

    private Matcher matcher(Formula body) {
        return Matcher.of(graph, shown, branch.variables(), body, GlobalCounts.NONE);
    }

    /** Null and NaN are members of a column that has them, although they equal nothing. */
    private Formula keys(AnyValue[] values) {
        return Formulas.and(Arrays.stream(keyColumns)
                .filter(column -> values[column] instanceof Value value
                        && Values.TRUE.equals(Comparison.EQUAL.compare(value, value))
                        && !(value instanceof FloatingPointArray))
                .mapToObj(column -> new Formula.Test(new Term.Apply(
                        Comparison.EQUAL, List.of(projections.get(column), new Term.Constant(values[column])))))
                .toList());
    }

    private Membership.Answer search(Matcher rows, AnyValue[] values) {
        RowFilter rowFilter = branch.rowFilter();
        for (rows.start(given); rows.next(); ) {
            rows.copyRow(row, 0);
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
