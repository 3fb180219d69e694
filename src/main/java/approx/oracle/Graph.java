package approx.oracle;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The paper's oracle: a live property graph, read one record at a time by primitive id. An instance and its cursors
 * belong to one thread. Closing it closes the cursors that are still open.
 */
public interface Graph extends AutoCloseable {
    /** The token of a name that the graph does not have. */
    int NO_TOKEN = -2;

    /** Stands for every label or type in a count. */
    int ANY = -1;

    /** The degree from which Neo4j, by default, keeps a node's degrees. */
    int DENSE_DEGREE = 50;

    Guard guard();

    /** The same graph, but that a declared degree is checked only where that takes no further read. It needs no closing. */
    default Graph checkingOnlyWalks() {
        return this;
    }

    int token(TokenKind kind, String name);

    String tokenName(TokenKind kind, int token);

    /** The names of a kind that the user may see. */
    List<String> tokenNames(TokenKind kind);

    String elementId(EntityKind kind, long id);

    /** The id that an element id names, or empty if it names nothing of that kind in this graph. */
    OptionalLong idOf(EntityKind kind, String elementId);

    /** Every node id is below this. Some ids below it may be unused. */
    long nodeIdBound();

    /** The same for relationships, or empty if their ids are too scattered to draw from. */
    OptionalLong relationshipIdBound();

    /** The number of nodes with a label, or with {@link #ANY}, in constant time. See {@link #countsAreExact}. */
    long nodeCount(int label);

    /** The number of relationships of a type between two labels, of which at least one is {@link #ANY}. */
    long relationshipCount(int sourceLabel, int type, int targetLabel);

    /**
     * False if the counts include what this view hides, as under a restricted role. They are then upper bounds that
     * may guide a plan, and must reach no user.
     */
    boolean countsAreExact();

    NodeCursor nodeCursor();

    RelationshipCursor relationshipCursor();

    ExpandCursor expandCursor();

    default EntityCursor cursor(EntityKind kind) {
        return kind == EntityKind.NODE ? nodeCursor() : relationshipCursor();
    }

    /** The nodes with a label or the relationships of a type, or empty if no index lists them. */
    Optional<IdCursor> scan(EntityKind kind, int token);

    /** The indexes on a label or relationship type that are ready to be read. */
    default List<PropertyIndex> indexes(EntityKind kind, int token) {
        return List.of();
    }

    /**
     * At least those of {@link #scan} that meet all the conditions, or empty if no index takes them.
     *
     * @param conditions one for each key of an index, in its order; behind the first that is no equality, only {@link Seek.Exists}
     */
    Optional<IdCursor> seek(EntityKind kind, int token, List<Seek> conditions);

    default DenseNodes denseNodes() {
        return DenseNodes.FLAGGED;
    }

    /** At least the dense nodes, some more than once; or empty if that is no cheaper than to ask every node. */
    default Optional<IdCursor> listDenseNodes() {
        return Optional.empty();
    }

    default DegreeCeilings degreeCeilings() {
        return DegreeCeilings.NONE;
    }

    /** Whether the records outgrow the page cache, so that a random read mostly waits for the disk. */
    default boolean exceedsCache() {
        return false;
    }

    /** The same graph for another thread, or empty if it can only be read from this one. */
    default Optional<Graph> fork() {
        return Optional.empty();
    }

    @Override
    void close();
}
