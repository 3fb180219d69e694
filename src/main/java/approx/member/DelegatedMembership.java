package approx.member;

import approx.call.Evaluation;
import approx.delegate.BatchRows;
import approx.delegate.CypherRows;
import approx.delegate.DelegatedQuery;
import approx.delegate.ReadOnlyQuery;
import approx.oracle.ApproxException;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.AnyValues;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.NodeValue;
import org.neo4j.values.virtual.RelationshipValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualPathValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/** Tells whether tuples are rows of a query that Neo4j evaluates: for the nodes in the tuple, or else whole. */
public final class DelegatedMembership {
    private final Graph graph;
    private final ReadOnlyQuery query;
    private final Optional<DelegatedQuery> byLeader;
    private final List<String> warnings;

    public DelegatedMembership(Evaluation.Delegated evaluation) {
        graph = evaluation.request().graph();
        query = evaluation.separable().query();
        byLeader = evaluation.separable().byColumns(graph);
        List<String> all = new ArrayList<>(evaluation.request().warnings(query));
        if (byLeader.isEmpty()) {
            all.add("Neo4j evaluated the whole query, as no column has a node of its first MATCH. Return one, so that"
                    + " only that node's rows are read.");
        }
        warnings = List.copyOf(all);
    }

    public DelegatedMembership(Evaluation.Whole whole) {
        graph = whole.request().graph();
        query = whole.query();
        byLeader = Optional.empty();
        warnings = whole.warnings();
    }

    public List<String> warnings() {
        return warnings;
    }

    /** @param tuple a map by column name, or a list in column order */
    public Membership.Answer check(@Nullable AnyValue tuple) {
        AnyValue[] values = new TupleColumns(query.columns()).values(tuple == null ? Values.NO_VALUE : tuple);
        Arrays.stream(values).forEach(this::checkOrigin);
        if (byLeader.isEmpty()) {
            try (CypherRows rows = query.rows()) {
                return find(values, rows::next);
            }
        }
        try (BatchRows rows = byLeader.get()
                .rows(Arrays.stream(values)
                        .flatMapToLong(this::nodeId)
                        .distinct()
                        .toArray())) {
            return find(values, rows::next);
        }
    }

    private void checkOrigin(AnyValue value) {
        if ((value instanceof NodeValue node
                        && graph.idOf(EntityKind.NODE, node.elementId()).isEmpty())
                || (value instanceof RelationshipValue link
                        && graph.idOf(EntityKind.RELATIONSHIP, link.elementId()).isEmpty())) {
            throw new ApproxException("A value in tuple belongs to another database. Match it in this one first.");
        }
    }

    private LongStream nodeId(AnyValue value) {
        if (value instanceof TextValue elementId) {
            return graph.idOf(EntityKind.NODE, elementId.stringValue()).stream();
        }
        return value instanceof VirtualNodeValue node ? LongStream.of(node.id()) : LongStream.empty();
    }

    private Membership.Answer find(AnyValue[] tuple, Supplier<AnyValue @Nullable []> rows) {
        for (AnyValue[] row = rows.get(); row != null; row = rows.get()) {
            int column = 0;
            while (column < tuple.length && isSame(tuple[column], row[column])) {
                column++;
            }
            if (column == tuple.length) {
                return Membership.Answer.YES;
            }
        }
        return Membership.Answer.NO;
    }

    /** As for DISTINCT, null is null and 1 is 1.0. An element id stands for its entity, and a list for a path. */
    private boolean isSame(AnyValue given, AnyValue value) {
        if (given instanceof TextValue text && value instanceof VirtualNodeValue node) {
            return text.stringValue().equals(graph.elementId(EntityKind.NODE, node.id()));
        }
        if (given instanceof TextValue text && value instanceof VirtualRelationshipValue link) {
            return text.stringValue().equals(graph.elementId(EntityKind.RELATIONSHIP, link.id()));
        }
        if (given instanceof SequenceValue && value instanceof VirtualPathValue path) {
            return isSame(given, path.asList());
        }
        if (given instanceof SequenceValue some && value instanceof SequenceValue list) {
            return some.actualSize() == list.actualSize()
                    && LongStream.range(0, list.actualSize())
                            .allMatch(index -> isSame(some.value(index), list.value(index)));
        }
        return AnyValues.COMPARATOR.compare(given, value) == 0;
    }
}
