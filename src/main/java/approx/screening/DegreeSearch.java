package approx.screening;

import approx.execute.Workers;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.Selection;
import approx.sampling.Mix;
import java.util.Optional;
import java.util.stream.LongStream;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.LongLongHashMap;

/** Screens a graph to one depth: it reads the degrees at the ends of random relationships, or of all nodes. */
final class DegreeSearch {
    /** Not the call's seed: calls share a screening, and a seeded result must not depend on who made it. */
    private static final long SEED = 0x5C4EE4149L;

    /** Of more heavy nodes than this only the heaviest are kept. */
    private static final int MOST_HEAVY = 1 << 14;

    private static final int BYTES_PER_HEAVY_NODE = 64;
    private static final int IDS_PER_TASK = 4096;
    private static final int TASKS = 16;

    private final Graph graph;
    private final Selection selection;
    private final Optional<LoadedAdjacency> loaded;
    private final ScreeningLevels levels;
    private LongLongHashMap heavy = new LongLongHashMap();
    private long largest;

    /** Finds the heavy nodes behind some consecutive draws. */
    @FunctionalInterface
    private interface Stretch {
        void search(RandomRelationships ends, long index, LongLongHashMap found);
    }

    private DegreeSearch(Graph graph, Selection selection, Optional<LoadedAdjacency> loaded) {
        this.graph = graph;
        this.selection = selection;
        this.loaded = loaded;
        this.levels = new ScreeningLevels(graph, selection);
    }

    static Screening run(
            Graph graph, Selection selection, Optional<LoadedAdjacency> loaded, ScreeningDepth depth, int concurrency) {
        long bytes = 4L * MOST_HEAVY * BYTES_PER_HEAVY_NODE;
        graph.guard().charge(bytes);
        try (Workers<RandomRelationships> workers =
                new Workers<>(graph, concurrency, fork -> new RandomRelationships(fork, selection))) {
            return new DegreeSearch(graph, selection, loaded).run(workers, depth);
        } finally {
            graph.guard().release(bytes);
        }
    }

    private Screening run(Workers<RandomRelationships> workers, ScreeningDepth depth) {
        int level = depth.level();
        DegreeProfile profile = profile(workers.own());
        long ordinary = profile.ordinary();
        if (level == ScreeningLevels.PASS) {
            search(workers, graph.nodeIdBound(), (ends, id, found) -> note(ends, id, ordinary, found));
        } else if (level > 0) {
            long draws = levels.draws(level);
            search(workers, draws, (ends, draw, found) -> {
                if (draw(ends, draw, draws)) {
                    note(ends, ends.first(), ordinary, found);
                    note(ends, ends.second(), ordinary, found);
                }
            });
        }
        if (depth.allHubs()) {
            searchDenseNodes(workers, ordinary);
        }
        double reads = levels.cost(level, profile) / 2;
        try (HeavySurroundings surroundings = new HeavySurroundings(graph, selection, loaded, profile)) {
            if (level != ScreeningLevels.PASS) {
                surroundings.addHeavyNeighbours(heavy, reads);
                trim();
            }
            HeavyNodes classes = surroundings.classify(heavy, reads);
            largest = Math.max(largest, heavy.maxIfEmpty(0));
            return new Screening(depth, profile, classes, largest, levels.drawnShare(level), levels.byNodes(), 0);
        }
    }

    private void searchDenseNodes(Workers<RandomRelationships> workers, long ordinary) {
        Stretch ifDense = (ends, id, found) -> {
            if (ends.isDense(id)) {
                note(ends, id, ordinary, found);
            }
        };
        Optional<IdCursor> listed = graph.listDenseNodes();
        if (listed.isEmpty()) {
            search(workers, graph.nodeIdBound(), ifDense);
            return;
        }
        try (IdCursor dense = listed.get()) {
            for (long[] next = batchOf(dense); next.length > 0; next = batchOf(dense)) {
                long[] ids = next;
                search(workers, ids.length, (ends, index, found) -> ifDense.search(ends, ids[(int) index], found));
            }
        }
    }

    private static long[] batchOf(IdCursor ids) {
        return LongStream.generate(ids::next)
                .limit((long) TASKS * IDS_PER_TASK)
                .takeWhile(id -> id != IdCursor.END)
                .toArray();
    }

    private DegreeProfile profile(RandomRelationships ends) {
        LongLongHashMap met = new LongLongHashMap();
        LongArrayList degrees = new LongArrayList();
        long draws = levels.draws(0);
        for (long draw = 0; draw < draws; draw++) {
            if (draw(ends, draw, draws)) {
                degrees.add(met.getIfAbsentPutWithKey(ends.first(), node -> degree(ends, node)));
                long second = met.getIfAbsentPutWithKey(ends.second(), node -> degree(ends, node));
                if (!levels.byNodes()) {
                    degrees.add(second);
                }
            }
        }
        // A concurrent delete can leave an end without relationships.
        degrees.removeIf(degree -> degree == 0);
        largest = met.maxIfEmpty(0);
        DegreeProfile profile = DegreeProfile.of(degrees, !levels.byNodes(), largest);
        heavy = met.select((node, degree) -> degree > profile.ordinary());
        return profile;
    }

    /** One id from each of equal ranges: that misses a set no more often than free draws, and reads in id order. */
    private boolean draw(RandomRelationships ends, long draw, long draws) {
        long bits = Mix.of(SEED + draws, draw);
        double width = (double) levels.idBound() / (double) draws;
        return ends.moveTo((long) (((double) draw + Mix.unit(bits)) * width), bits);
    }

    private long degree(RandomRelationships ends, long node) {
        return loaded.isPresent() ? loaded.get().degree(node) : ends.degree(node);
    }

    private void note(RandomRelationships ends, long node, long ordinary, LongLongHashMap found) {
        if (found.containsKey(node) || (loaded.isEmpty() && !ends.mayExceed(node, ordinary))) {
            return;
        }
        long degree = degree(ends, node);
        if (degree > ordinary) {
            found.put(node, degree);
        }
    }

    private void search(Workers<RandomRelationships> workers, long size, Stretch stretch) {
        for (long start = 0; start < size; start += (long) TASKS * IDS_PER_TASK) {
            long from = start;
            int tasks = (int) Math.min(TASKS, (size - from + IDS_PER_TASK - 1) / IDS_PER_TASK);
            workers.map(tasks, (ends, task) -> {
                        LongLongHashMap found = new LongLongHashMap();
                        long to = Math.min(size, from + (task + 1L) * IDS_PER_TASK);
                        for (long index = from + (long) task * IDS_PER_TASK; index < to; index++) {
                            stretch.search(ends, index, found);
                        }
                        return found;
                    })
                    .forEach(heavy::putAll);
            trim();
        }
    }

    private void trim() {
        if (heavy.size() > 2 * MOST_HEAVY) {
            LongLongHashMap kept = new LongLongHashMap();
            HeavySurroundings.heaviestFirst(heavy).stream()
                    .limit(MOST_HEAVY)
                    .forEach(node -> kept.put(node.getOne(), node.getTwo()));
            heavy = kept;
        }
    }
}
