package approx.logic;

import approx.oracle.EntityKind;

/**
 * A variable. A quantifier may bind one that a sibling also binds, but never one that is in scope.
 *
 * @param id tells variables apart, and follows their order in the query's text
 * @param name for plans and messages
 */
public record Var(int id, String name, Kind kind) implements Comparable<Var> {
    /** What a variable ranges over. Only a {@link Term} binds a value. */
    public enum Kind {
        NODE,
        RELATIONSHIP,
        VALUE
    }

    public static Var node(int id, String name) {
        return new Var(id, name, Kind.NODE);
    }

    public static Var relationship(int id, String name) {
        return new Var(id, name, Kind.RELATIONSHIP);
    }

    public boolean isNode() {
        return kind == Kind.NODE;
    }

    public EntityKind entityKind() {
        return isNode() ? EntityKind.NODE : EntityKind.RELATIONSHIP;
    }

    @Override
    public int compareTo(Var other) {
        return Integer.compare(id, other.id);
    }

    @Override
    public String toString() {
        return name;
    }
}
