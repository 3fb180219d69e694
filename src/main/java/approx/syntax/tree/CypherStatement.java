package approx.syntax.tree;

import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.oracle.TimeLimitException;
import approx.syntax.text.QueryText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Any Cypher statement that the server can parse, seen as clauses. It is immutable, so calls may share it.
 *
 * @param parts the clauses of each part of a union, where RETURN and NEXT count as WITH; empty if the statement has
 *     another structure, such as WHEN or a command
 * @param distinct whether the parts are joined by UNION without ALL
 */
public record CypherStatement(QueryText text, SyntaxNode root, List<List<SyntaxNode>> parts, boolean distinct) {
    public static CypherStatement parse(QueryText text, Guard guard) {
        SyntaxNode root = tree(text, guard);
        if (root.is("nextStatement")) {
            return new CypherStatement(text, root, joinedByNext(root), false);
        }
        SyntaxNode union = union(root);
        return new CypherStatement(
                text,
                root,
                parts(union),
                union.children("UNION").size() > union.children("ALL").size());
    }

    /** Without a version in the text, the server's default language decides, and Neo4j refuses the other. */
    private static SyntaxNode tree(QueryText text, Guard guard) {
        if (text.version().equals("25") && Grammar.serverHasCypher25()) {
            return CypherParser.parse(text, Grammar.CYPHER_25, guard);
        }
        try {
            return CypherParser.parse(text, Grammar.CYPHER_5, guard);
        } catch (ApproxException invalid) {
            if (invalid instanceof TimeLimitException || !text.version().isEmpty() || !Grammar.serverHasCypher25()) {
                throw invalid;
            }
            return CypherParser.parse(text, Grammar.CYPHER_25, guard);
        }
    }

    /** Cypher 25 has one more rule above the parts of a union. */
    private static SyntaxNode union(SyntaxNode query) {
        return query.child("union").orElse(query);
    }

    private static List<List<SyntaxNode>> parts(SyntaxNode union) {
        List<List<SyntaxNode>> parts =
                union.children("singleQuery").stream().map(SyntaxNode::children).toList();
        boolean braced = parts.stream().flatMap(List::stream).anyMatch(clause -> clause.is("LCURLY"));
        return braced ? List.of() : parts;
    }

    private static List<List<SyntaxNode>> joinedByNext(SyntaxNode chain) {
        List<SyntaxNode> clauses = new ArrayList<>();
        for (SyntaxNode query : chain.children("regularQuery")) {
            List<List<SyntaxNode>> parts = parts(union(query));
            if (parts.size() != 1 || !(clauses.isEmpty() || last(clauses).is("returnClause"))) {
                return List.of();
            }
            clauses.addAll(parts.get(0));
        }
        return List.of(List.copyOf(clauses));
    }

    private static SyntaxNode last(List<SyntaxNode> clauses) {
        return clauses.get(clauses.size() - 1);
    }

    /** The version to name when handing it to Neo4j, or the empty string for the server's default. */
    public String version() {
        return text.version().equals("25") && !Grammar.serverHasCypher25() ? "5" : text.version();
    }

    /** The closing RETURN, unless there is none or the statement is a union. */
    public Optional<ReturnBody> lastReturn() {
        return parts.size() == 1 && last(parts.get(0)).is("returnClause")
                ? Optional.of(ReturnBody.of(last(parts.get(0))))
                : Optional.empty();
    }

    /** Whether it stops where Neo4j wants a RETURN, as a query for {@code approx.count} may. */
    public boolean lacksReturn() {
        return parts.size() == 1
                && List.of("matchClause", "withClause", "unwindClause", "filterClause")
                        .contains(last(parts.get(0)).kind());
    }

    /** A query of its own: this one's text up to an offset, and then more. Places in that part stay the same. */
    public String continued(int offset, String more) {
        return text.executable(0, offset) + "\n" + more;
    }
}
