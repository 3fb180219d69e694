package approx.delegate;

import approx.syntax.tree.SyntaxNode;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A node pattern by whose node the rows of one part of a union fall apart.
 *
 * @param before the clauses before the first MATCH, which read nothing from the graph
 * @param matches the first MATCH clauses, one of which has the pattern
 * @param columns those that hold the node itself
 */
record LeaderSite(List<SyntaxNode> before, List<SyntaxNode> matches, SyntaxNode nodePattern, Set<String> columns) {
    Optional<SyntaxNode> variable() {
        return nodePattern.child("variable");
    }

    List<String> labels() {
        return QueryReads.requiredLabels(nodePattern);
    }
}
