package approx.aggregate.query;

import approx.delegate.ReadOnlyQuery;
import approx.delegate.RowGrowth;
import approx.oracle.Guard;
import approx.syntax.text.QueryText;
import approx.syntax.tree.CypherStatement;
import approx.syntax.tree.ReturnBody;
import approx.syntax.tree.SyntaxNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.values.AnyValue;

/** A query that is cut at its last aggregation. Its texts consist of our words and of nodes of the user's parse tree. */
public final class AggregateQuery {
    private final ReadOnlyQuery query;
    private final SyntaxNode clause;
    private final GroupingClause grouping;
    private final Tail tail;

    private AggregateQuery(ReadOnlyQuery query, List<SyntaxNode> clauses, int cut) {
        this.query = query;
        this.clause = clauses.get(cut);
        this.grouping = new GroupingClause(query, clause, new ValueGrowth(clauses.subList(0, cut)));
        this.tail = new TailWriter(query, grouping).write(clauses.subList(cut, clauses.size()));
        for (AggregateCall aggregate : aggregates()) {
            // The draws meet a hub as a leader, or through the relationships that make the rows; not behind both.
            if (aggregate.growth() > 0 && rowGrowth().hops() > 1) {
                throw aggregate.unfit("adds up values that a distant hub can make as large as it likes");
            }
        }
    }

    /**
     * Empty if the query is a union, or has no aggregation outside its subqueries.
     *
     * @throws UnfitShapeException if its aggregates cannot be estimated
     */
    public static Optional<AggregateQuery> of(ReadOnlyQuery query) {
        if (query.statement().lastReturn().isEmpty()) {
            return Optional.empty();
        }
        List<SyntaxNode> clauses = query.statement().parts().get(0);
        for (int cut = clauses.size() - 1; cut > 0; cut--) {
            SyntaxNode clause = clauses.get(cut);
            if ((clause.is("withClause") || clause.is("returnClause"))
                    && ReturnBody.of(clause).items().stream().anyMatch(item -> query.aggregates(item.expression()))) {
                return Optional.of(new AggregateQuery(query, clauses, cut));
            }
        }
        return Optional.empty();
    }

    public ReadOnlyQuery whole() {
        return query;
    }

    public int keys() {
        return grouping.keys().size();
    }

    public List<AggregateCall> aggregates() {
        return grouping.aggregates();
    }

    public Tail tail() {
        return tail;
    }

    /** What the text up to the tail says of the relationships that it follows. */
    public RowGrowth rowGrowth() {
        String rows = upToAggregation(returning("RETURN ", aggregates().stream().map(AggregateCall::syntax)));
        return RowGrowth.of(
                CypherStatement.parse(QueryText.of(rows), Guard.NONE).root());
    }

    /** The aggregates in a column of the result, or in one of the clause that aggregates. */
    public Set<Integer> aggregatesOf(String column) {
        Set<Integer> used = new HashSet<>(tail.aggregatesOf(column));
        IntStream.range(0, aggregates().size())
                .filter(index -> aggregates().get(index).column().equals(column))
                .forEach(used::add);
        return used;
    }

    /** First that of the query's own rows, and then one for each aggregate with DISTINCT. */
    public List<RowQuery> rowQueries() {
        List<Integer> plain = new ArrayList<>();
        List<RowQuery> queries = new ArrayList<>();
        for (int index = 0; index < aggregates().size(); index++) {
            AggregateCall aggregate = aggregates().get(index);
            if (aggregate.isDistinct()) {
                queries.add(rowQuery(List.of(index), Optional.of(aggregate)));
            } else if (aggregate.argument().isPresent()) {
                plain.add(index);
            }
        }
        queries.add(0, rowQuery(plain, Optional.empty()));
        return queries;
    }

    private RowQuery rowQuery(List<Integer> fed, Optional<AggregateCall> distinct) {
        Stream<SyntaxNode> arguments = fed.stream().flatMap(index -> aggregates().get(index).argument().stream());
        return new RowQuery(
                upToAggregation(returning(distinct.isPresent() ? "RETURN DISTINCT " : "RETURN ", arguments)),
                fed,
                distinct);
    }

    /**
     * A query for the exact keys and aggregates of the groups in which one key has some values.
     *
     * @param byId the values are the ids of nodes
     */
    public ReadOnlyQuery groupsWith(int key, boolean byId, List<AnyValue> values) {
        String filter = "WITH * WHERE " + (byId ? "id(" : "(")
                + grouping.keys().get(key).executableText() + ") IN " + ListParameter.text(query) + " ";
        return ListParameter.bind(
                query,
                upToAggregation(
                        filter + returning("RETURN ", aggregates().stream().map(AggregateCall::syntax))),
                values);
    }

    private String returning(String keywords, Stream<SyntaxNode> behindKeys) {
        List<String> items = new ArrayList<>();
        Stream.concat(grouping.keys().stream(), behindKeys)
                .forEachOrdered(
                        item -> items.add(item.executableText() + " AS " + query.freshName("item" + items.size())));
        return keywords + (items.isEmpty() ? "1 AS " + query.freshName("item") : String.join(", ", items));
    }

    private String upToAggregation(String more) {
        return query.statement().continued(clause.start(), more);
    }
}
