package approx.aggregate.query;

import approx.aggregate.statistic.Estimate;
import java.util.List;
import org.neo4j.values.AnyValue;

/** The values of a group's keys, and an estimate for each aggregate. */
public record EstimatedGroup(List<AnyValue> keys, List<Estimate> aggregates) {}
