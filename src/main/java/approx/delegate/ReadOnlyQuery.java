package approx.delegate;

import approx.oracle.ApproxException;
import approx.oracle.ReadSet;
import approx.syntax.text.QueryText;
import approx.syntax.tree.CypherStatement;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.ReturnBody;
import approx.syntax.tree.SyntaxNode;
import approx.value.Suggestions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.VirtualValues;

/** A user's query with its parameters, which both its parse tree and Neo4j's planner have shown only to read. */
public final class ReadOnlyQuery {
    private static final Set<String> FORBIDDEN = Set.of(
            "command",
            "composableCommandClauses",
            "periodicCommitQueryHintFailure",
            "createClause",
            "insertClause",
            "deleteClause",
            "setClause",
            "removeClause",
            "mergeClause",
            "foreachClause",
            "loadCSVClause",
            "useClause",
            "subqueryInTransactionsParameters");

    private final CypherStatement statement;
    private final MapValue params;
    private final CypherExecutor executor;
    private final QueryPlan plan;

    /** Throws, before anything runs, unless the statement is valid and only reads. */
    public ReadOnlyQuery(CypherStatement statement, MapValue params, CypherExecutor executor) {
        this.statement = statement;
        this.params = params;
        this.executor = executor;
        List<SyntaxNode> nodes = statement.root().descendants();
        for (SyntaxNode node : nodes) {
            if (FORBIDDEN.contains(node.kind())) {
                throw Refusals.of(node);
            }
        }
        nodes.stream().filter(node -> node.is("parameter")).forEach(this::requireValue);
        String cypher = wholeText();
        int ours = cypher.length() - statement.root().executableText().length();
        this.plan = executor.plan(
                cypher,
                params,
                (offset, message) ->
                        statement.text().errorInExecutable(statement.root().start(), offset - ours, message));
        if (!plan.readOnly()) {
            throw notReadOnly(nodes);
        }
    }

    private void requireValue(SyntaxNode parameter) {
        String name = parameter.children().get(1).name();
        if (!params.containsKey(name)) {
            List<String> given = new ArrayList<>();
            params.keySet().forEach(given::add);
            throw parameter.error("The parameter $" + name + " has no value. Pass it in config.params: {params: {"
                    + name + ": ...}}." + Suggestions.didYouMean(name, given));
        }
    }

    private ApproxException notReadOnly(List<SyntaxNode> nodes) {
        return nodes.stream()
                .filter(node -> node.is("callClause"))
                .findFirst()
                .orElse(statement.root())
                .error("The query must only read, but calls a procedure that writes or administers the server. Call"
                        + " that procedure before or after this call.");
    }

    /** Another text that is made of this one's pieces, checked in the same way. */
    public ReadOnlyQuery derived(String cypher, MapValue withParams) {
        return new ReadOnlyQuery(CypherStatement.parse(QueryText.of(cypher), executor.guard()), withParams, executor);
    }

    /** Whether Neo4j would read all nodes or relationships, or all with a label or type. */
    public boolean scans() {
        return plan.scans();
    }

    public CypherStatement statement() {
        return statement;
    }

    /** Neo4j's names for them, in its order. */
    public List<String> columns() {
        return plan.columns();
    }

    /** Has Neo4j run it as it was written. */
    public CypherRows rows() {
        return executor.rows(wholeText(), params);
    }

    /** The number of its rows, or the value of its lone count. */
    public long count() {
        long count = 0;
        try (CypherRows rows = rows()) {
            boolean lone = isLoneCount();
            for (AnyValue[] row = rows.next(); row != null; row = rows.next()) {
                count += lone ? ((IntegralValue) row[0]).longValue() : 1;
            }
        }
        return count;
    }

    /** A row as a map by column name. */
    public MapValue answer(AnyValue... row) {
        return VirtualValues.map(columns().toArray(String[]::new), row);
    }

    /** As the user wrote it, but for what surrounds the statement's end. */
    public String text() {
        return statement.text().executable(0, statement.root().end());
    }

    /** The labels that its node patterns name. */
    public List<String> labels() {
        return QueryReads.namesIn(statement.root(), "nodePattern");
    }

    /** The types that its relationship patterns name. */
    public List<String> types() {
        return QueryReads.namesIn(statement.root(), "relationshipPattern");
    }

    /** Whether it asks only for a number: its one column is {@code count(...)}. */
    public boolean isLoneCount() {
        return statement.lastReturn().flatMap(ReturnBody::loneCount).isPresent();
    }

    /** Whether an expression holds an aggregate of the query around it. It may say yes for an unknown function. */
    public boolean aggregates(SyntaxNode expression) {
        return FunctionKinds.aggregates(expression, executor::isPluginAggregate);
    }

    public ReadSet reads() {
        return QueryReads.of(statement.root());
    }

    /** The value behind the closing LIMIT. */
    public OptionalLong limit() {
        SyntaxNode limit = statement.lastReturn().flatMap(ReturnBody::limit).orElse(null);
        if (limit == null) {
            return OptionalLong.empty();
        }
        try (CypherRows value = executor.rows(prefix("") + "RETURN " + limit.executableText() + " AS k", params)) {
            AnyValue rows = Objects.requireNonNull(value.next())[0];
            if (rows instanceof IntegralValue integer && integer.longValue() >= 0) {
                return OptionalLong.of(integer.longValue());
            }
        }
        throw limit.error("LIMIT takes an integer that is not negative. Write one, or pass it as a parameter.");
    }

    private String wholeText() {
        return prefix(statement.text().options()) + statement.root().executableText();
    }

    /** What to put before a text that is made of this one's pieces. */
    public String prefix(String options) {
        String words = (statement.version() + " " + options).strip();
        return words.isEmpty() ? "" : "CYPHER " + words + " ";
    }

    /** A name that the user's text does not hold, for a variable or parameter of ours. */
    public String freshName(String stem) {
        String start = "approx_";
        while (statement.text().text().contains(start)) {
            start += "x";
        }
        return start + "_" + stem;
    }

    public MapValue params() {
        return params;
    }

    CypherExecutor executor() {
        return executor;
    }

    QueryPlan plan() {
        return plan;
    }
}
