package approx.delegate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.neo4j.graphdb.ExecutionPlanDescription;
import org.neo4j.graphdb.QueryExecutionType;
import org.neo4j.graphdb.Result;

/** What Neo4j's EXPLAIN says of a query. Beyond {@code readOnly} and the columns, it only ever decides speed. */
record QueryPlan(boolean readOnly, List<String> columns, List<PlanOperator> operators) {
    /** @param rows the planner's estimate */
    record PlanOperator(String name, double rows, Set<String> variables) {
        /** Whether it finds its nodes or relationships by an index on their properties, or by their ids. */
        boolean seeks() {
            return name.contains("Seek") || name.contains("Index");
        }

        /** Whether it reads all nodes or relationships, or all with a label or type. */
        boolean scans() {
            return name.contains("Scan") && !seeks();
        }
    }

    static QueryPlan of(Result explained) {
        List<PlanOperator> operators = new ArrayList<>();
        Deque<ExecutionPlanDescription> open = new ArrayDeque<>(List.of(explained.getExecutionPlanDescription()));
        while (!open.isEmpty()) {
            ExecutionPlanDescription next = open.pop();
            double rows =
                    next.getArguments().get("EstimatedRows") instanceof Number estimate ? estimate.doubleValue() : 0;
            operators.add(new PlanOperator(next.getName(), rows, next.getIdentifiers()));
            open.addAll(next.getChildren());
        }
        return new QueryPlan(
                explained.getQueryExecutionType().queryType() == QueryExecutionType.QueryType.READ_ONLY,
                List.copyOf(explained.columns()),
                operators);
    }

    boolean scans() {
        return operators.stream().anyMatch(PlanOperator::scans);
    }

    boolean seeks(String variable) {
        return operators.stream()
                .anyMatch(operator -> operator.seeks() && operator.variables().contains(variable));
    }

    /** The most rows that the planner expects of any operator. */
    double mostRows() {
        return operators.stream().mapToDouble(PlanOperator::rows).max().orElse(0);
    }

    double totalRows() {
        return operators.stream().mapToDouble(PlanOperator::rows).sum();
    }

    /** The nodes and relationships that it starts from. */
    double startRows() {
        return operators.stream()
                .filter(operator -> operator.seeks() || operator.scans())
                .mapToDouble(PlanOperator::rows)
                .sum();
    }

    /** Whether it asks an index for more than equal values. */
    boolean seeksRanges() {
        return operators.stream()
                .anyMatch(operator -> operator.seeks() && operator.name().matches(".*(Range|Scan).*"));
    }

    /** A hash join gives its rows in the order of its second input. */
    boolean mayReorder() {
        return operators.stream().anyMatch(operator -> operator.name().contains("HashJoin"));
    }
}
