package approx.aggregate.query;

import java.util.List;
import java.util.Optional;

/**
 * A query for the rows that some aggregates see. Its columns are the keys, and then one for each of these aggregates.
 *
 * @param aggregates their places in the query
 * @param distinct the aggregate with DISTINCT whose values these are; empty for the query's own rows
 */
public record RowQuery(String cypher, List<Integer> aggregates, Optional<AggregateCall> distinct) {}
