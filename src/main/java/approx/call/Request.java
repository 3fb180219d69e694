package approx.call;

import approx.delegate.CypherExecutor;
import approx.delegate.QuickQueries;
import approx.delegate.ReadOnlyQuery;
import approx.delegate.Separability;
import approx.delegate.SeparableQuery;
import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.oracle.TimeLimitException;
import approx.screening.Screener;
import approx.syntax.text.QueryText;
import approx.syntax.tree.CypherStatement;
import approx.syntax.tree.ReturnBody;
import approx.value.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A call before its query is read: the config, and the two ways to the graph. The caller closes both. */
public record Request(Graph graph, Config config, Call.Context context, CypherExecutor executor) {
    /** Spares most counts a second parse. */
    private static final Pattern MAY_HAVE_A_KEY = Pattern.compile("(?i)[{=]|\\bIN\\b");

    /** The same keys for another operation, which one call may use for a part of its work. */
    public Request as(Operation operation) {
        return new Request(graph, config.as(operation), context, executor);
    }

    /** How the config's operation evaluates a query. Throws if that needs a whole evaluation, which is not allowed. */
    public Evaluation evaluation(String query) {
        Evaluation evaluation = anyEvaluation(query);
        if (evaluation instanceof Evaluation.Whole whole && config.operation() != Operation.EXPLAIN) {
            checkWholeIsAllowed(whole.cause());
        }
        return evaluation;
    }

    private void checkWholeIsAllowed(Separability.Inseparable cause) {
        if (!config.allowsWhole()) {
            throw cause.refusal();
        }
        if (config.partition().count() > 1 || config.find(ConfigKey.AFTER).isPresent()) {
            throw cause.part()
                    .error("A whole evaluation has neither pages nor partitions, and this query needs one: "
                            + cause.cause() + ". Drop after and partitions.");
        }
    }

    /** The same whatever {@code fallback} says. */
    public Evaluation anyEvaluation(String query) {
        try {
            return new Evaluation.Native(new Call(graph, query, config, context));
        } catch (ApproxException refusal) {
            if (refusal instanceof TimeLimitException
                    || (refusal instanceof WrongFormException && !config.allowsWhole())
                    || QueryText.of(query).isFormula()) {
                throw refusal;
            }
            return inNeo4j(readOnlyDespite(query, refusal));
        }
    }

    /** Where both find fault with one place, our message has the better advice, unless it only names a lack of ours. */
    private ReadOnlyQuery readOnlyDespite(String query, ApproxException refusal) {
        try {
            return readOnly(query);
        } catch (ApproxException invalid) {
            String ours = refusal.toString();
            int place = ours.lastIndexOf(" (line ");
            boolean better = place >= 0
                    && invalid.toString().endsWith(ours.substring(place))
                    && ours.matches("(?s).*(Did you mean|Write <>).*");
            throw better ? refusal : invalid;
        }
    }

    /** The query as Neo4j may run it. Throws if it is not valid, or does more than read. */
    public ReadOnlyQuery readOnly(String query) {
        QueryText text = QueryText.of(query);
        if (text.isFormula()) {
            throw new ApproxException(config.operation() + " takes Cypher. Pass a formula to approx.enumerate,"
                    + " approx.count or approx.sample.");
        }
        CypherStatement statement = CypherStatement.parse(text, graph.guard());
        if (statement.lacksReturn()
                && (config.operation() == Operation.COUNT || config.operation() == Operation.EXPLAIN)) {
            return readOnly(statement.continued(statement.root().end(), "RETURN count(*)"));
        }
        return new ReadOnlyQuery(statement, config.get(ConfigKey.PARAMS), executor);
    }

    private Evaluation inNeo4j(ReadOnlyQuery query) {
        checkSkipsNoHubs();
        Separability separability = Separability.of(query);
        if (separability instanceof Separability.Inseparable cause) {
            return new Evaluation.Whole(this, query, cause);
        }
        return unfitForm(query)
                .<Evaluation>map(cause -> new Evaluation.Whole(this, query, cause))
                .orElseGet(() -> new Evaluation.Delegated(this, (SeparableQuery) separability));
    }

    /** Only a count adds up the leaders' counts, and only a stream may stop at any k rows. */
    private Optional<Separability.Inseparable> unfitForm(ReadOnlyQuery query) {
        Operation operation = config.operation();
        Optional<ReturnBody> last = query.statement().lastReturn();
        if (operation == Operation.EXPLAIN || operation == Operation.RUN) {
            return Optional.empty();
        }
        return last.flatMap(ReturnBody::loneCount)
                .filter(count -> operation != Operation.COUNT)
                .map(count -> new Separability.Inseparable(count, "merges all rows, and is for approx.count"))
                .or(() -> last.flatMap(body -> body.syntax().child("limit"))
                        .filter(limit -> operation != Operation.ENUMERATE)
                        .map(limit -> new Separability.Inseparable(limit, "leaves open which rows are meant")));
    }

    /** Whether to hand a query to Neo4j although it could be sampled, because the exact result comes as soon. */
    public boolean isQuickInNeo4j(ReadOnlyQuery query) {
        return config.leavesTheWayOpen() && QuickQueries.isQuick(query, graph);
    }

    /** The same for a query that our own engine takes, and that Neo4j has not seen yet. */
    public Optional<ReadOnlyQuery> ifQuickInNeo4j(String query) {
        if (!config.leavesTheWayOpen() || !MAY_HAVE_A_KEY.matcher(query).find()) {
            return Optional.empty();
        }
        QueryText text = QueryText.of(query);
        return !text.isFormula()
                        && text.version().isEmpty()
                        && QuickQueries.isWorthPlanning(
                                CypherStatement.parse(text, graph.guard()).root(), graph)
                ? Optional.of(readOnly(query)).filter(this::isQuickInNeo4j)
                : Optional.empty();
    }

    /** Before Neo4j evaluates anything. */
    public void checkSkipsNoHubs() {
        if (config.skipsHubs()) {
            throw new ApproxException(
                    "onHub: 'skip' works only where our own engine evaluates the query, and Neo4j"
                            + " evaluates this one. Drop onHub, and leave hubs out in the query: WHERE COUNT { (a)--() } <= 100.");
        }
    }

    /** What to say of any query that Neo4j evaluates. */
    public List<String> warnings(ReadOnlyQuery query) {
        List<String> warnings = new ArrayList<>(MissingNames.of(graph, query));
        if (config.maxDegree().isPresent()) {
            warnings.add("maxDegree was neither checked nor used, as Neo4j evaluates this query.");
        }
        return List.copyOf(warnings);
    }

    /** The text with its parameters, as a cursor knows them. */
    public Caches.Bound source(String query) {
        return new Caches.Bound(
                new Caches.Text(context.state().database(), query), Spelling.of(config.get(ConfigKey.PARAMS)));
    }

    /** The chance of failure of a delegated call, which has no sentences to share it with. */
    public double failure() {
        return 1 - config.get(ConfigKey.CONFIDENCE);
    }

    /** The part of {@link #failure} that a screening may use. */
    public double screeningFailure() {
        return failure() * Call.SCREENING_SHARE;
    }

    public Screener screener() {
        return Call.screener(graph, config, context, screeningFailure());
    }
}
