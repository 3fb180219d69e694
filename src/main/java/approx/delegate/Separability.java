package approx.delegate;

import approx.oracle.ApproxException;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;

/** Whether Neo4j can evaluate a query one leader at a time. */
public sealed interface Separability permits SeparableQuery, Separability.Inseparable {
    static Separability of(ReadOnlyQuery query) {
        return LeaderAnalysis.of(query);
    }

    /**
     * Only a whole evaluation gives its rows.
     *
     * @param part what forces that
     * @param reason completes a sentence that starts with the part
     */
    record Inseparable(SyntaxNode part, String reason) implements Separability {
        /** A sentence without its full stop. */
        public String cause() {
            return "'" + Refusals.shortened(part.text().replaceAll("\\s+", " ")) + "' " + reason;
        }

        public String warning() {
            return "Neo4j evaluated the whole query, without sampling: " + cause() + ".";
        }

        public ApproxException refusal() {
            return part.error("Only a whole evaluation can answer this query: " + cause()
                    + ". Use approx.run, or set fallback: 'exact', to have Neo4j do that.");
        }
    }
}
