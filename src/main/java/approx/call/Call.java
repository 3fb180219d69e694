package approx.call;

import approx.logic.ReadSets;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.ReadSet;
import approx.sampling.Mix;
import approx.screening.Screener;
import approx.store.LogOffset;
import approx.store.StoreState;
import approx.syntax.text.ParsedQuery;
import approx.tester.Closeness;
import approx.tester.Preprocessing;
import approx.tester.TesterSettings;
import approx.value.References;
import approx.value.Spelling;
import java.time.Clock;
import java.util.OptionalLong;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.virtual.MapValue;

/** One query with its config on one graph: what every operation starts from. The caller closes the graph. */
public final class Call {
    /** Of the chance of failure. It is small, as a screening's cost grows only with the logarithm. */
    static final double SCREENING_SHARE = 1.0 / 8;

    private final Graph unbounded;
    private final Graph graph;
    private final Config config;
    private final Context context;
    private final Caches.Bound source;
    private final PreparedQuery prepared;
    private final boolean readsClock;
    private @Nullable Preprocessing preprocessing;

    /** Where a call runs. */
    public record Context(Caches caches, StoreState state, Clock statementClock) {
        /** For a graph outside any database. Nothing is shared with other calls. */
        public static Context detached() {
            return new Context(
                    new Caches(),
                    new StoreState(new UUID(0, 0), 0, "", 0, 0, 0, LogOffset.UNKNOWN, false),
                    Clock.systemUTC());
        }
    }

    public Call(Graph graph, String query, Config config, Context context) {
        this.unbounded = graph;
        this.graph = config.bound(graph);
        this.config = config;
        this.context = context;
        Guard guard = graph.guard();
        Caches.Text text = new Caches.Text(context.state().database(), query);
        ParsedQuery parsed = context.caches().parsed(text, guard);
        MapValue params = (MapValue) References.detach(config.get(ConfigKey.PARAMS), guard);
        source = new Caches.Bound(text, Spelling.of(params));
        readsClock = parsed.readsClock();
        prepared = readsClock
                ? prepare(parsed, params, context.statementClock(), guard)
                : context.caches().prepared(source, () -> prepare(parsed, params, context.statementClock(), guard));
        prepared.checkFor(config.operation());
    }

    private static PreparedQuery prepare(ParsedQuery parsed, MapValue params, Clock clock, Guard guard) {
        return PreparedQuery.of(parsed.translate(params, clock, guard), guard);
    }

    /** The graph as the config shows it. */
    public Graph graph() {
        return graph;
    }

    /** The graph with its hubs. */
    public Graph unbounded() {
        return unbounded;
    }

    public Config config() {
        return config;
    }

    public PreparedQuery prepared() {
        return prepared;
    }

    public ReadSet reads() {
        return ReadSets.of(prepared.query());
    }

    public Caches.Bound source() {
        return source;
    }

    /** The chance of failure that the stream or the interval may use. The sentences get the same. */
    public double failure() {
        return (1 - config.get(ConfigKey.CONFIDENCE)) / (prepared.hasSentences() ? 2 : 1);
    }

    /** The part of {@link #failure} that a screening may use. */
    public double screeningFailure() {
        return failure() * SCREENING_SHARE;
    }

    public Screener screener() {
        return screener(graph, config, context, screeningFailure());
    }

    static Screener screener(Graph graph, Config config, Context context, double failure) {
        Screener.Settings settings = new Screener.Settings(
                config.get(ConfigKey.SCREENING),
                failure,
                config.find(ConfigKey.RANDOM_SEED).isPresent(),
                config.skipsHubs() ? config.maxDegree() : OptionalLong.empty(),
                config.concurrency(graph));
        return new Screener(graph, context.caches().screenings(), context.state(), settings);
    }

    public TesterSettings testerSettings() {
        return testerSettings(Mix.of(config.seed(), -2), config.concurrency());
    }

    private TesterSettings testerSettings(long seed, int concurrency) {
        boolean tested = config.operation() == Operation.TEST || prepared.isOnlyTested();
        Closeness closeness = tested ? config.find(ConfigKey.CLOSENESS).orElse(Closeness.NODES) : config.closeness();
        boolean alone = tested || config.operation() == Operation.MEMBER;
        double failure = alone ? 1 - config.get(ConfigKey.CONFIDENCE) : failure();
        return new TesterSettings(config.get(ConfigKey.EPS), failure, closeness, seed, config.maxDegree(), concurrency);
    }

    /** The verdicts on the query's sentences, or null if it has none. */
    public @Nullable Preprocessing preprocessing() {
        if (preprocessing == null && prepared.hasSentences()) {
            Caches.Tested key = new Caches.Tested(
                    source,
                    context.state(),
                    testerSettings(0, 1),
                    config.find(ConfigKey.RANDOM_SEED),
                    config.skipsHubs());
            preprocessing = readsClock ? test() : context.caches().verdicts(key, this::test);
        }
        return preprocessing;
    }

    private Preprocessing test() {
        graph.guard().report(() -> "testing the sentences about the whole graph");
        return Preprocessing.of(graph, prepared.clauses(), testerSettings());
    }
}
