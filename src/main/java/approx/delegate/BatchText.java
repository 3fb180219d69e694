package approx.delegate;

import approx.syntax.tree.ReturnBody;
import approx.syntax.tree.SyntaxNode;
import approx.syntax.tree.TextEdits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The Cypher that evaluates a query for a batch of leaders:
 *
 * <pre>{@code
 * UNWIND range(0, size($batch.ids) - 1) AS index MATCH (leader) WHERE id(leader) = $batch.ids[index]
 * CALL (leader) { WITH leader AS a <the query> } RETURN index, <its columns>
 * }</pre>
 *
 * <p>It consists of our own words and of whole nodes of the user's parse tree. No name or value is ever quoted into it.
 */
final class BatchText {
    static final String IDS = "ids";

    private final ReadOnlyQuery query;
    private final String index;
    private final String leader;
    private final String subquery;

    BatchText(ReadOnlyQuery query, List<LeaderSite> sites) {
        this.query = query;
        this.index = query.freshName("index");
        this.leader = query.freshName("leader");
        List<String> parts = new ArrayList<>();
        for (int part = 0; part < sites.size(); part++) {
            parts.add(part(query.statement().parts().get(part), sites.get(part)));
        }
        this.subquery = String.join(query.statement().distinct() ? "\nUNION\n" : "\nUNION ALL\n", parts);
    }

    /** The ids travel in a map: Neo4j would plan again for each order of magnitude of a list's size. */
    String parameter() {
        return query.freshName("batch");
    }

    /** For each row, its leader's place in the batch and then the columns. */
    String rows(boolean sorted) {
        String columns =
                IntStream.range(0, query.columns().size()).mapToObj(this::alias).collect(Collectors.joining(", "));
        return wrapped(columns + (sorted ? " ORDER BY " + index : ""));
    }

    /** For each leader with rows, its place in the batch and their number, or the value of the query's lone count. */
    String counts() {
        return wrapped(query.isLoneCount() ? "sum(" + alias(0) + ")" : "count(*)");
    }

    /** Only the slotted runtime is on every edition and keeps the order of its input. */
    private String wrapped(String columns) {
        String ids = "$" + parameter() + "." + IDS;
        return query.prefix("runtime=slotted")
                + "UNWIND range(0, size(" + ids + ") - 1) AS " + index
                + " MATCH (" + leader + ") WHERE id(" + leader + ") = " + ids + "[" + index + "]"
                + " CALL (" + leader + ") {\n" + subquery + "\n} RETURN " + index + ", " + columns;
    }

    private String part(List<SyntaxNode> clauses, LeaderSite site) {
        TextEdits edits = new TextEdits(query.statement().text());
        if (site.variable().isPresent()) {
            edits.insertBefore(
                    site.matches().get(0),
                    binding(clauses, site) + " AS " + site.variable().get().executableText());
        } else {
            edits.insertAfter(site.nodePattern().children().get(0), leader);
        }
        // A hint could not be followed from a node that is already bound.
        site.matches().forEach(match -> match.children("hint").forEach(hint -> edits.replace(hint, "")));
        SyntaxNode last = clauses.get(clauses.size() - 1);
        for (SyntaxNode clause : clauses.subList(0, clauses.size() - 1)) {
            clause.child("RETURN").ifPresent(beforeNext -> edits.replace(beforeNext, "WITH"));
        }
        ReturnBody body = ReturnBody.of(last);
        edits.replace(body.itemList(), items(clauses, body));
        body.syntax().child("limit").ifPresent(limit -> edits.replace(limit, ""));
        return clauses.stream().map(clause -> edits.between(clause, clause)).collect(Collectors.joining("\n"));
    }

    /**
     * Behind a path of variable length from a single row, Neo4j 5.26 drops a DISTINCT whose keys merely depend on the
     * path's ends, such as {@code a, b.city}. It does not know that an UNWIND gives a single row.
     */
    private String binding(List<SyntaxNode> clauses, LeaderSite site) {
        if (clauses.stream()
                .anyMatch(clause -> clause.contains(node -> node.is("pathLength") || node.is("quantifier")))) {
            return "UNWIND [" + leader + "]";
        }
        return (site.before().isEmpty() ? "WITH " : "WITH *, ") + leader;
    }

    /** Every column under a name of ours: a subquery takes neither a star nor a column without an alias. */
    private String items(List<SyntaxNode> clauses, ReturnBody body) {
        List<String> items = new ArrayList<>();
        for (String column : query.columns()) {
            String expression = body.items().stream()
                    .filter(item -> item.column().equals(column))
                    .map(item -> item.expression().executableText())
                    .findFirst()
                    .orElseGet(() -> mention(column, clauses));
            items.add(expression + " AS " + alias(items.size()));
        }
        return String.join(", ", items);
    }

    /** A variable as the user wrote it. Backticks around a plain word keep one such as {@code null} a variable. */
    private static String mention(String variable, List<SyntaxNode> clauses) {
        String spelling = clauses.stream()
                .flatMap(clause -> clause.descendants().stream())
                .filter(node -> (node.is("variable") || node.is(SyntaxNode.NAME))
                        && node.name().equals(variable))
                .findFirst()
                .orElseThrow(() -> clauses.get(clauses.size() - 1)
                        .error("The column " + variable
                                + " is not named in the query. List the columns in place of *."))
                .executableText();
        return spelling.matches("\\w+") ? "`" + spelling + "`" : spelling;
    }

    private String alias(int column) {
        return query.freshName("column" + column);
    }
}
