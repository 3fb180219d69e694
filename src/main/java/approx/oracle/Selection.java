package approx.oracle;

import java.util.Arrays;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The relationships to follow from a node: a direction, and some types or all. */
public final class Selection {
    public static final Selection ALL = new Selection(null, Direction.BOTH);

    private final int @Nullable [] types;
    private final Direction direction;

    private Selection(int @Nullable [] types, Direction direction) {
        this.types = types;
        this.direction = direction;
    }

    /** No names select every type. A name that the graph lacks selects nothing. */
    public static Selection of(Graph graph, Collection<String> typeNames, Direction direction) {
        if (typeNames.isEmpty()) {
            return new Selection(null, direction);
        }
        int[] types = typeNames.stream()
                .mapToInt(name -> graph.token(TokenKind.RELATIONSHIP_TYPE, name))
                .filter(type -> type != Graph.NO_TOKEN)
                .distinct()
                .toArray();
        return new Selection(types, direction);
    }

    /** The selected types, or null for all. Callers leave the array as it is. */
    public int @Nullable [] types() {
        return types;
    }

    public Direction direction() {
        return direction;
    }

    public Selection towards(Direction other) {
        return new Selection(types, other);
    }

    public Selection reverse() {
        return new Selection(types, direction.reverse());
    }

    public boolean hasType(int type) {
        if (types == null) {
            return true;
        }
        for (int selected : types) {
            if (selected == type) {
                return true;
            }
        }
        return false;
    }

    /** Whether the relationship is among those selected at {@code node}. */
    public boolean matches(long node, int type, long source, long target) {
        return hasType(type)
                && ((direction != Direction.INCOMING && source == node)
                        || (direction != Direction.OUTGOING && target == node));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Selection selection
                && direction == selection.direction
                && Arrays.equals(types, selection.types);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(types) + direction.hashCode();
    }

    @Override
    public String toString() {
        return direction + " " + (types == null ? "all" : Arrays.toString(types));
    }
}
