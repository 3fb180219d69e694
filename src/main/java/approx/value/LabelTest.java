package approx.value;

import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.TokenKind;
import java.util.Optional;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/**
 * {@code x:Name}: whether a node has a label, or a relationship a type.
 *
 * @param name empty for the wildcard {@code %}, which any label or type matches
 */
public record LabelTest(Optional<String> name) implements Operator {
    @Override
    public String symbol() {
        return ":" + name.orElse("%");
    }

    @Override
    public boolean readsEntities() {
        return true;
    }

    @Override
    public AnyValue apply(AnyValue[] arguments, Entities entities) {
        Graph graph = entities.graph();
        if (arguments[0] instanceof VirtualNodeValue reference) {
            NodeCursor node = entities.node(reference.id());
            return Values.booleanValue(node != null
                    && (name.isEmpty()
                            ? node.labels().length > 0
                            : node.hasLabel(graph.token(TokenKind.LABEL, name.get()))));
        }
        if (arguments[0] instanceof VirtualRelationshipValue reference) {
            RelationshipCursor relationship = entities.relationship(reference.id());
            return Values.booleanValue(relationship != null
                    && (name.isEmpty() || relationship.type() == graph.token(TokenKind.RELATIONSHIP_TYPE, name.get())));
        }
        if (arguments[0] == Values.NO_VALUE) {
            return Values.NO_VALUE;
        }
        throw OperatorErrors.wrongTypes(this, arguments);
    }
}
