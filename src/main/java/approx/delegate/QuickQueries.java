package approx.delegate;

import approx.oracle.Graph;
import approx.oracle.TokenKind;
import approx.syntax.tree.SyntaxNode;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Tells the queries that Neo4j has answered before a sample is drawn. A wrong yes costs the time of the plain query, and
 * a wrong no that of a sample; neither changes a result.
 */
public final class QuickQueries {
    /** About 10 ms of Neo4j's work, in rows over all operators. A count draws about as long. */
    private static final double FEW_ROWS = 50_000;

    /** The planner's estimates miss by a factor for each relationship, and beside hubs by far the most. */
    private static final int MOST_HOPS = 4;

    /** A scan of so many nodes for a key is still quicker than to ask every node whether that key reaches it. */
    private static final double FEW_STARTS = 100_000;

    /** To learn that a range has more takes about a millisecond. */
    private static final long FEW_SOUGHT = 2048;

    private static final Pattern TYPED_OPERATOR =
            Pattern.compile("PLUS|DIVIDE|PERCENT|POW|DOUBLEBAR|STARTS|ENDS|CONTAINS|REGEQ|CASE");

    private QuickQueries() {}

    public static boolean isQuick(ReadOnlyQuery query, Graph graph) {
        SyntaxNode root = query.statement().root();
        if (!isShort(root)) {
            return false;
        }
        QueryPlan plan = query.plan();
        if (plan.seeksRanges()) {
            // The planner only guesses the share of a range, so the index is asked.
            return Separability.of(query) instanceof SeparableQuery separable
                    && separable.soughtNodes(graph, FEW_SOUGHT).stream()
                            .anyMatch(nodes ->
                                    plan.totalRows() * (double) nodes / Math.max(1, plan.startRows()) <= FEW_ROWS);
        }
        return plan.totalRows() <= FEW_ROWS || (isDistinctFromAKey(root) && plan.startRows() <= FEW_STARTS);
    }

    /**
     * Whether to ask Neo4j about a query that our own engine takes. Planning is too dear for each, and our engine is
     * quick on most. Neo4j must also take it, which is in doubt where old and new spellings meet, and where it checks
     * types before any row reaches an expression.
     */
    public static boolean isWorthPlanning(SyntaxNode root, Graph graph) {
        boolean smallLabel = root.descendants().stream()
                .filter(node -> node.is("nodePattern"))
                .flatMap(node -> QueryReads.requiredLabels(node).stream())
                .anyMatch(label -> (double) graph.nodeCount(graph.token(TokenKind.LABEL, label)) <= FEW_ROWS);
        boolean subqueries =
                root.contains(node -> node.is("whereClause") && node.contains(part -> part.is("nodePattern")));
        return (isDistinctFromAKey(root) || (hasKey(root) && smallLabel && !subqueries))
                && isShort(root)
                && !root.contains(QuickQueries::isTypeChecked)
                && !root.contains(node -> node.is("quantifier")
                        || (node.is("labelExpression")
                                && node.descendants().stream()
                                                .filter(part -> part.is("COLON"))
                                                .count()
                                        != 1));
    }

    private static boolean isTypeChecked(SyntaxNode node) {
        return (node.children().stream().anyMatch(QuickQueries::isTypedOperator) && !isArithmeticOnProperties(node))
                || (node.is("functionInvocation") && !node.calledName().matches("count|id|elementid"));
    }

    private static boolean isTypedOperator(SyntaxNode node) {
        return TYPED_OPERATOR.matcher(node.kind()).matches();
    }

    /** The planner does not know the type of a property, so it has nothing to object to. */
    private static boolean isArithmeticOnProperties(SyntaxNode node) {
        return node.children().stream()
                .allMatch(part -> part.kind().matches("PLUS|MINUS|TIMES|DIVIDE|PERCENT|numberLiteral")
                        || (part.is("expression2")
                                && part.children().size() == 2
                                && part.children().get(1).child("property").isPresent()));
    }

    private static boolean isShort(SyntaxNode root) {
        List<SyntaxNode> nodes = root.descendants();
        return nodes.stream().filter(node -> node.is("relationshipPattern")).count() <= MOST_HOPS
                && RowGrowth.of(root).hops() <= MOST_HOPS
                && nodes.stream().noneMatch(node -> RowGrowth.isUnbounded(node) || QueryReads.followsUnnamed(node));
    }

    /**
     * Whether a query removes duplicates among what it reaches from a condition. Only the nodes that it keeps can lead
     * it, and those that the condition reaches may be very few of them.
     */
    private static boolean isDistinctFromAKey(SyntaxNode root) {
        return root.contains(node -> node.is("DISTINCT")) && hasKey(root);
    }

    private static boolean hasKey(SyntaxNode root) {
        return root.contains(node -> node.is("properties")
                || (node.is("whereClause") && node.contains(part -> part.is("EQ") || part.is("IN"))));
    }
}
