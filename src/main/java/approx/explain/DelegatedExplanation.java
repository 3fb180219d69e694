package approx.explain;

import approx.call.Evaluation;
import approx.call.Request;
import approx.delegate.DelegatedQuery;
import approx.estimate.GraphFacts;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** What {@code approx.explain} reports of a query that Neo4j evaluates. */
final class DelegatedExplanation {
    private DelegatedExplanation() {}

    static Explanation of(Evaluation.Delegated evaluation) {
        Request request = evaluation.request();
        DelegatedQuery query = evaluation.led(request.config().partition());
        String candidates = query.listed()
                .map(ids -> "a list of " + ids.length + " from a label, an index or an id")
                .orElse("all node ids");
        List<String> warnings = new ArrayList<>(request.warnings(query.query()));
        warnings.addAll(query.growth().warnings());
        return explanation(
                request,
                "constant",
                "candidates for " + query.describeLeader() + ": " + candidates
                        + "\nNeo4j evaluates the query for batches of them",
                warnings);
    }

    static Explanation of(Evaluation.Whole whole) {
        List<String> warnings = new ArrayList<>(whole.request().warnings(whole.query()));
        warnings.add("Only a whole evaluation can answer this query: "
                + whole.cause().cause() + ". That takes approx.run, or fallback: 'exact'.");
        return explanation(whole.request(), "scan", "Neo4j runs the whole query", warnings);
    }

    /** Nothing is known of its radius, and no stream of it gives up: the threshold is 0. */
    private static Explanation explanation(Request request, String preprocessing, String plan, List<String> warnings) {
        long degree = GraphFacts.largestDegree(
                request.graph(), Explanation.SURVEY, request.config().seed());
        return new Explanation(false, 0, 1, 0, degree, preprocessing, List.of(), plan, warnings, OptionalLong.empty());
    }
}
