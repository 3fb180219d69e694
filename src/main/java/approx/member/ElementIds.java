package approx.member;

import approx.logic.Term;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.syntax.text.QueryLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.virtual.VirtualValues;

/** Reads element ids in a tuple as the nodes and relationships that they name, which a driver cannot send. */
final class ElementIds {
    private ElementIds() {}

    /**
     * The value that is meant where a branch has this column. A path is the list of its nodes and relationships in
     * turn. What is no element id of the right kind stays as it is.
     */
    static AnyValue resolve(Graph graph, Term column, AnyValue value) {
        if (column instanceof Term.Variable variable) {
            return entity(graph, variable.variable().entityKind(), value);
        }
        List<AnyValue> elements = elements(value);
        if (column instanceof Term.ListOf list
                && elements != null
                && elements.size() == list.elements().size()) {
            for (int i = 0; i < elements.size(); i++) {
                elements.set(i, resolve(graph, list.elements().get(i), elements.get(i)));
            }
            return VirtualValues.fromList(elements);
        }
        return column instanceof Term.PathOf && elements != null && elements.size() % 2 == 1
                ? path(graph, elements, value)
                : value;
    }

    static AnyValue entity(Graph graph, EntityKind kind, AnyValue value) {
        OptionalLong id = value instanceof TextValue text ? graph.idOf(kind, text.stringValue()) : OptionalLong.empty();
        if (id.isEmpty()) {
            return value;
        }
        return kind == EntityKind.NODE
                ? VirtualValues.node(id.getAsLong())
                : VirtualValues.relationship(id.getAsLong());
    }

    private static AnyValue path(Graph graph, List<AnyValue> elements, AnyValue otherwise) {
        long[] nodes = new long[elements.size() / 2 + 1];
        long[] relationships = new long[elements.size() / 2];
        for (int i = 0; i < elements.size(); i++) {
            EntityKind kind = i % 2 == 0 ? EntityKind.NODE : EntityKind.RELATIONSHIP;
            long id = BranchCheck.idOf(kind, entity(graph, kind, elements.get(i)));
            if (id < 0) {
                return otherwise;
            }
            (i % 2 == 0 ? nodes : relationships)[i / 2] = id;
        }
        return VirtualValues.pathReference(nodes, relationships);
    }

    private static @Nullable List<AnyValue> elements(AnyValue value) {
        if (!(value instanceof SequenceValue list) || list.actualSize() > QueryLimits.TEXT_BYTES) {
            return null;
        }
        List<AnyValue> elements = new ArrayList<>();
        list.forEach(elements::add);
        return elements;
    }
}
