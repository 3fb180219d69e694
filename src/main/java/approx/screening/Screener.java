package approx.screening;

import approx.oracle.Graph;
import approx.oracle.Selection;
import approx.store.StoreState;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** One call's access to screenings: it chooses a level, and takes it from the cache or searches. */
public final class Screener {
    /** The least that a new relationship adds to the transaction log, in the record formats and in any other. */
    private static final int RECORD_LOG_BYTES = 48;

    private static final int OTHER_LOG_BYTES = 8;

    /** The look for hubs may have aged by this share of what it leaves unseen anyway. */
    private static final double HARMLESS_AGE = 0.25;

    private final Graph graph;
    private final ScreeningCache cache;
    private final StoreState state;
    private final Settings settings;
    private final Optional<LoadedAdjacency> loaded;

    /** Without it, each part of a query would search again where nothing can be cached. */
    private final Map<ScreeningCache.Searched, Screening> made;

    /**
     * @param failure the chance with which a structure of the size asked for may be missed
     * @param seeded the result must be that of a fresh search
     * @param hubsAbove the degree above which the graph skips nodes
     */
    public record Settings(
            ScreeningMode mode, double failure, boolean seeded, OptionalLong hubsAbove, int concurrency) {}

    public Screener(Graph graph, ScreeningCache cache, StoreState state, Settings settings) {
        this(graph, cache, state, settings, Optional.empty(), new HashMap<>());
    }

    private Screener(
            Graph graph,
            ScreeningCache cache,
            StoreState state,
            Settings settings,
            Optional<LoadedAdjacency> loaded,
            Map<ScreeningCache.Searched, Screening> made) {
        this.graph = graph;
        this.cache = cache;
        this.state = state;
        this.settings = settings;
        this.loaded = loaded;
        this.made = made;
    }

    /** The same, for the one selection whose relationships these are. */
    public Screener reading(LoadedAdjacency adjacency) {
        return new Screener(graph, cache, state, settings, Optional.of(adjacency), made);
    }

    public int concurrency() {
        return settings.concurrency();
    }

    /** The look for hubs. */
    public Screening first(Selection selection) {
        ScreeningDepth depth = new ScreeningDepth(new ScreeningLevels(graph, selection).first(), false);
        return at(selection, depth, HARMLESS_AGE * unseenSize(selection, depth.level()));
    }

    /** The cheapest level that meets any structure of so many relationships, or else the deepest that is allowed. */
    public int levelFor(Selection selection, DegreeProfile profile, double size) {
        return new ScreeningLevels(graph, selection).toMeet(size, settings.failure(), profile, settings.mode());
    }

    /** A guess at the reads of a level, which ignores the cache so that no result depends on it. */
    public double cost(Selection selection, DegreeProfile profile, ScreeningDepth depth) {
        return new ScreeningLevels(graph, selection).cost(depth.level(), profile)
                + (depth.allHubs() ? (double) graph.nodeIdBound() : 0);
    }

    /** Whether structures of any size can be met. */
    public boolean mayReadAll(Selection selection) {
        return new ScreeningLevels(graph, selection).allowsAPass(settings.mode());
    }

    /** Whether every hub can be found, however few of the relationships it has. */
    public boolean mayFindAllHubs() {
        return ScreeningLevels.allowsAllHubs(graph, settings.mode());
    }

    /** What a fresh screening to a level leaves unseen. */
    public double unseenSize(Selection selection, int level) {
        ScreeningLevels levels = new ScreeningLevels(graph, selection);
        return Screening.unseenSize(levels.drawnShare(level), levels.byNodes(), settings.failure());
    }

    public double unseenSize(Screening screening) {
        return screening.unseenSize(settings.failure());
    }

    /** @param age an older screening will do if no more than so many relationships can have been created since */
    public Screening at(Selection selection, ScreeningDepth depth, double age) {
        int[] types = selection.types();
        boolean shared = state.log().isKnown() && graph.countsAreExact();
        ScreeningCache.Searched searched = new ScreeningCache.Searched(
                shared ? state.databaseAlone() : state,
                types == null
                        ? Set.of(Graph.ANY)
                        : Set.copyOf(Arrays.stream(types).boxed().toList()),
                settings.hubsAbove(),
                depth,
                loaded.isPresent());
        Screening known = made.get(searched);
        if (known == null || (known.createdSince() > 0 && !isRecent(known, age))) {
            known = cached(searched, age).orElseGet(() -> search(searched, selection));
            made.put(searched, known);
        }
        return known;
    }

    private Optional<Screening> cached(ScreeningCache.Searched searched, double age) {
        ScreeningCache.Entry entry = cache.find(searched);
        if (entry == null) {
            return Optional.empty();
        }
        if (state.settled() && entry.state().settled() && entry.state().lastCommit() == state.lastCommit()) {
            return Optional.of(entry.screening());
        }
        // Counts do not show a delete beside a create, but the log grows with both.
        OptionalLong bytes = state.log().bytesSince(entry.state().log());
        if (settings.seeded() || bytes.isEmpty()) {
            return Optional.empty();
        }
        long created = bytes.getAsLong() / (entry.screening().byNodes() ? OTHER_LOG_BYTES : RECORD_LOG_BYTES);
        return Optional.of(entry.screening().aged(created)).filter(aged -> isRecent(aged, age));
    }

    private static boolean isRecent(Screening aged, double age) {
        return (double) aged.createdSince() <= age;
    }

    private Screening search(ScreeningCache.Searched searched, Selection selection) {
        Screening screening = DegreeSearch.run(graph, selection, loaded, searched.depth(), settings.concurrency());
        cache.put(searched, new ScreeningCache.Entry(state, screening));
        return screening;
    }
}
