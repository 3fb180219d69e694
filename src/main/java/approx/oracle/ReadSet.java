package approx.oracle;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;

/** The labels, relationship types and property keys that a query reads. A write to anything else cannot change its rows. */
public final class ReadSet {
    private final Set<Name> names = new HashSet<>();
    private final Set<TokenKind> wholeKinds = EnumSet.noneOf(TokenKind.class);
    private boolean everyNode;

    private record Name(TokenKind kind, String text) {}

    public static ReadSet everything() {
        ReadSet all = new ReadSet();
        all.wholeKinds.addAll(EnumSet.allOf(TokenKind.class));
        all.everyNode = true;
        return all;
    }

    public void add(TokenKind kind, String name) {
        names.add(new Name(kind, name));
    }

    /** For what reads without a name, as {@code labels(n)}, {@code -->} and {@code properties(n)} do. */
    public void addAll(TokenKind kind) {
        wholeKinds.add(kind);
    }

    /** For a node variable with neither a label nor a relationship, which any new node matches. */
    public void addEveryNode() {
        everyNode = true;
    }

    public boolean contains(TokenKind kind, String name) {
        return wholeKinds.contains(kind) || names.contains(new Name(kind, name));
    }

    public boolean containsEveryNode() {
        return everyNode;
    }
}
