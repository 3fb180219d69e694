package approx.tester.certificate;

import approx.execute.Workers;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.NodeSample;
import approx.tester.evidence.ReadMeter;
import approx.tester.stars.Star;
import approx.tester.stars.StarReader;
import approx.tester.stars.StarRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;

/**
 * Reads the stars of a sample's next nodes on several threads, as the scan that it competes with does. What is read, and
 * what that is counted as, does not depend on the threads.
 */
final class StarsAhead implements AutoCloseable {
    /** On a smaller graph one reader's memory of the nodes that it has met saves more. */
    private static final long FEWEST_NODES = 1 << 16;

    private static final int NODES_PER_TASK = 64;

    /** A sample may be given up at any draw, so no more is read ahead than it has drawn, nor than this. */
    private static final int MOST_AHEAD = 32 * NODES_PER_TASK;

    private final Evidence evidence;
    private final StarReader own;
    private final Workers<MeteredReader> workers;
    private final LongObjectHashMap<ReadStar> ahead = new LongObjectHashMap<>();
    private long idsLeft;
    private long taken;

    private record ReadStar(long node, Optional<Star> star, long reads) {}

    private record MeteredReader(ReadMeter meter, StarReader stars) implements AutoCloseable {
        @Override
        public void close() {
            stars.close();
        }
    }

    /** @param own reads the stars that were not read ahead */
    StarsAhead(Evidence evidence, StarRule rule, StarReader own) {
        this.evidence = evidence;
        this.own = own;
        this.workers = new Workers<>(evidence.unmetered(), evidence.settings().concurrency(), fork -> {
            ReadMeter meter = new ReadMeter(fork.checkingOnlyWalks());
            return new MeteredReader(meter, new StarReader(meter, rule));
        });
    }

    /** Takes the sample's next step, of at least so many that it still needs. */
    void step(NodeSample sample, double needed) {
        int wanted = (int) Math.min(needed, (double) Math.min(MOST_AHEAD, taken));
        if (idsLeft <= 0 && wanted >= 2 * NODES_PER_TASK && evidence.graph().nodeIdBound() >= FEWEST_NODES) {
            long[] nodes = sample.nextIds(wanted);
            ahead.clear();
            workers.map(
                            (nodes.length + NODES_PER_TASK - 1) / NODES_PER_TASK,
                            (reader, task) -> read(reader, nodes, task))
                    .forEach(stars -> stars.forEach(star -> ahead.put(star.node(), star)));
            idsLeft = nodes.length;
        }
        idsLeft--;
        sample.step();
    }

    private static List<ReadStar> read(MeteredReader reader, long[] nodes, int task) {
        List<ReadStar> stars = new ArrayList<>();
        reader.stars().forgetNodes();
        for (int index = task * NODES_PER_TASK; index < Math.min(nodes.length, (task + 1) * NODES_PER_TASK); index++) {
            long before = reader.meter().reads();
            Optional<Star> star = reader.stars().starOf(nodes[index]);
            stars.add(new ReadStar(nodes[index], star, reader.meter().reads() - before));
        }
        return stars;
    }

    Optional<Star> starOf(long node) {
        taken++;
        ReadStar read = ahead.remove(node);
        if (read == null) {
            return own.starOf(node);
        }
        evidence.addReads(read.reads());
        return read.star();
    }

    @Override
    public void close() {
        workers.close();
    }
}
