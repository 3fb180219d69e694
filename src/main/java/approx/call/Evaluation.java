package approx.call;

import approx.candidate.Partition;
import approx.delegate.DelegatedQuery;
import approx.delegate.ReadOnlyQuery;
import approx.delegate.Separability;
import approx.delegate.SeparableQuery;
import java.util.List;
import java.util.stream.Stream;

/** Who evaluates a query. All three give Neo4j's rows. */
public sealed interface Evaluation {
    /** As {@code approx.explain} reports it. */
    String name();

    /** Our own engine. */
    record Native(Call call) implements Evaluation {
        @Override
        public String name() {
            return "native";
        }
    }

    /** We draw the leaders, and Neo4j evaluates the query for them. */
    record Delegated(Request request, SeparableQuery separable) implements Evaluation {
        @Override
        public String name() {
            return "delegated";
        }

        /** With the leader that suits a partition of the rows. */
        public DelegatedQuery led(Partition partition) {
            return partition.count() > 1 ? separable.byText(request.graph()) : separable.cheapest(request.graph());
        }
    }

    /** Neo4j runs the query as it is written. */
    record Whole(Request request, ReadOnlyQuery query, Separability.Inseparable cause) implements Evaluation {
        @Override
        public String name() {
            return "whole";
        }

        public List<String> warnings() {
            return Stream.concat(Stream.of(cause.warning()), request.warnings(query).stream())
                    .toList();
        }
    }
}
