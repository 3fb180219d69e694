package approx.aggregate.query;

import approx.aggregate.statistic.Estimate;
import approx.aggregate.statistic.NotEstimableException;
import approx.delegate.CypherRows;
import approx.delegate.ReadOnlyQuery;
import approx.oracle.Guard;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.IntegralValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.MapValueBuilder;
import org.neo4j.values.virtual.VirtualValues;

/** A query from its aggregation on. Neo4j runs it over estimated groups, and this puts bounds to the rows. */
public final class Tail {
    private final ReadOnlyQuery query;
    private final String cypher;
    private final String numberVariable;
    private final List<Column> columns;
    private final Set<Integer> divisors;
    private final GroupChoice choice;

    /** @param alias its name in the tail */
    record Column(String name, String alias, Optional<EstimatedExpression> estimated) {}

    Tail(
            ReadOnlyQuery query,
            String cypher,
            String numberVariable,
            List<Column> columns,
            Set<Integer> divisors,
            GroupChoice choice) {
        this.query = query;
        this.cypher = cypher;
        this.numberVariable = numberVariable;
        this.columns = columns;
        this.divisors = divisors;
        this.choice = choice;
    }

    public GroupChoice choice() {
        return choice;
    }

    /** The aggregates from which a column of the result is computed. */
    Set<Integer> aggregatesOf(String name) {
        Set<Integer> used = new HashSet<>();
        Bounds any = Bounds.around(false, Double.NaN);
        columns.stream()
                .filter(column -> column.name().equals(name))
                .flatMap(column -> column.estimated().stream())
                .forEach(expression -> expression.bounds(new EstimatedExpression.Leaves(
                        aggregate -> {
                            used.add(aggregate);
                            return any;
                        },
                        operand -> any)));
        return used;
    }

    /** All rows, none of which may be given before the last has shown that it has bounds. */
    public List<EstimatedRow> run(List<EstimatedGroup> groups, Guard guard) {
        List<AnyValue> given = new ArrayList<>();
        groups.forEach(group -> given.add(values(group, given.size())));
        ReadOnlyQuery tail = ListParameter.bind(query, cypher, given);
        List<EstimatedRow> rows = new ArrayList<>();
        try (CypherRows result = tail.rows()) {
            for (AnyValue[] row = result.next(); row != null; row = result.next()) {
                MapValue named = tail.answer(row);
                EstimatedRow bounded =
                        row(named, groups.get((int) ((NumberValue) named.get(numberVariable)).longValue()));
                guard.charge(bounded.bytes());
                rows.add(bounded);
            }
        }
        return rows;
    }

    private AnyValue values(EstimatedGroup group, int number) {
        for (int divisor : divisors) {
            if (group.aggregates().get(divisor).value().equals(Values.longValue(0))) {
                throw new NotEstimableException("the query divides by an aggregate whose estimate is 0");
            }
        }
        List<AnyValue> values = new ArrayList<>(List.of(Values.intValue(number)));
        values.addAll(group.keys());
        group.aggregates().forEach(aggregate -> values.add(aggregate.value()));
        return VirtualValues.fromList(values);
    }

    private EstimatedRow row(MapValue named, EstimatedGroup group) {
        MapValueBuilder lower = new MapValueBuilder();
        MapValueBuilder upper = new MapValueBuilder();
        for (Column column : columns) {
            column.estimated().ifPresent(expression -> {
                AnyValue answer = named.get(column.alias());
                if (answer != Values.NO_VALUE && !(answer instanceof NumberValue)) {
                    throw NotEstimableException.ofColumn(column.name(), "is no number");
                }
                Bounds bounds = expression.bounds(new EstimatedExpression.Leaves(
                        aggregate -> bounds(group.aggregates().get(aggregate)),
                        operand -> named.get(operand) instanceof NumberValue number
                                ? Bounds.of(number)
                                : Bounds.around(false, Double.NaN)));
                lower.add(column.name(), bounds.lowerValue(answer));
                upper.add(column.name(), bounds.upperValue(answer));
            });
        }
        AnyValue[] answer =
                columns.stream().map(column -> named.get(column.alias())).toArray(AnyValue[]::new);
        return new EstimatedRow(query.answer(answer), lower.build(), upper.build());
    }

    private static Bounds bounds(Estimate estimate) {
        return new Bounds(estimate.lower(), estimate.upper(), estimate.value() instanceof IntegralValue);
    }
}
