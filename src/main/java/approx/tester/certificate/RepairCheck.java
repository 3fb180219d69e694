package approx.tester.certificate;

import approx.logic.Formula.Global;
import approx.oracle.Graph;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.NeighbourhoodReader;
import approx.tester.evidence.PopulationEvidence;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a repair can spare a tuple. The spared nodes keep their violators, and these and the planted ones must
 * be within each bound. Real violators that it meets go into the evidence.
 */
public final class RepairCheck implements AutoCloseable {
    private static final long ALL_BOUNDS = -1;

    private final Repair repair;
    private final Evidence evidence;
    private final NeighbourhoodReader neighbourhoods;
    private final Optional<LongSet> aroundWitnesses;
    private final LongHashSet[] violatorsAroundWitnesses;
    private final @Nullable RelinkingCheck relinking;

    public RepairCheck(Repair repair, Evidence evidence) {
        this.repair = repair;
        this.evidence = evidence;
        // Stars are read by walks, which meet every node that the repair depends on.
        Graph graph =
                repair.certificate() instanceof Relinking ? evidence.graph().checkingOnlyWalks() : evidence.graph();
        neighbourhoods = new NeighbourhoodReader(graph);
        aroundWitnesses = spare(repair.witnesses().toArray(), repair.witnessRadius());
        LongSet zone = aroundWitnesses.orElseGet(LongHashSet::new);
        violatorsAroundWitnesses =
                repair.bounds().stream().map(bound -> violators(bound, zone)).toArray(LongHashSet[]::new);
        relinking = repair.certificate() instanceof Relinking it ? new RelinkingCheck(it, repair, graph, zone) : null;
    }

    /** Whether the repair can leave the tuple's neighbourhood as it is, and those of the witnesses. */
    public boolean spares(long[] tuple, Function<Global, long[]> anchors) {
        return aroundWitnesses.isPresent()
                && spare(tuple, repair.tupleRadius())
                        .filter(own -> canSpare(own, anchors))
                        .isPresent();
    }

    /** All nodes that the repair leaves alone, for a tuple that it {@link #spares}. */
    LongSet spared(long[] tuple) {
        return spare(tuple, repair.tupleRadius()).orElseThrow().union(aroundWitnesses.orElseThrow());
    }

    /** The rest of a re-linking, for a tuple that it {@link #spares}. */
    RelinkingCheck.Plan relinkingPlan(long[] tuple) {
        RelinkingCheck check = Objects.requireNonNull(relinking);
        LongSet own = spare(tuple, repair.tupleRadius()).orElseThrow();
        return check.summary(own).flatMap(summary -> check.plan(own, summary)).orElseThrow();
    }

    private Optional<LongSet> spare(long[] centres, int radius) {
        if (repair.certificate() instanceof Rebuilding) {
            return neighbourhoods.components(centres, NeighbourhoodReader.LARGEST_BALL);
        }
        int reach = repair.certificate() instanceof LocalRepair local
                ? local.reach(repair.planting().nodes() > 0)
                : 0;
        return neighbourhoods.smallBall(centres, radius + reach);
    }

    private boolean canSpare(LongSet own, Function<Global, long[]> anchors) {
        if (relinking == null) {
            return isWithinBounds(own, ALL_BOUNDS, anchors) && hasRoom(own);
        }
        // The stars tell which bounds have violators here, so the others need no second look.
        Optional<RelinkingCheck.Summary> stars = relinking.summary(own);
        return isWithinBounds(own, stars.map(RelinkingCheck.Summary::violated).orElse(ALL_BOUNDS), anchors)
                && hasRoom(own)
                && stars.isPresent()
                && relinking.plan(own, stars.get()).isPresent();
    }

    private boolean hasRoom(LongSet own) {
        LongSet others = aroundWitnesses.orElseThrow();
        long spared = (long) own.size() + others.size() - own.count(others::contains);
        long nodes = repair.graphSize().nodes();
        long needed = repair.planting().nodes() + repair.planting().marked();
        return (needed == 0 || spared + needed <= nodes)
                && (!(repair.certificate() instanceof Rebuilding rebuilding)
                        || rebuilding.addsUp(nodes, spared, repair.planting().nodes()));
    }

    /** @param suspects a bit for each bound that may have violators among the tuple's nodes */
    private boolean isWithinBounds(LongSet own, long suspects, Function<Global, long[]> anchors) {
        boolean within = true;
        for (int i = 0; i < violatorsAroundWitnesses.length; i++) {
            Global bound = repair.bounds().get(i);
            LongHashSet kept = (suspects >>> i & 1) == 0 ? new LongHashSet(0) : violators(bound, own);
            kept.addAll(violatorsAroundWitnesses[i]);
            if (!kept.isEmpty() && !bound.anchors().isEmpty()) {
                kept.removeAll(evidence.neighbourhoods().ball(anchors.apply(bound), bound.radius()));
            }
            within &= members(bound, kept) + repair.planting().violators().get(i) < bound.count();
        }
        return within;
    }

    private LongHashSet violators(Global bound, LongSet nodes) {
        PopulationEvidence known = evidence.about(bound);
        return nodes.select(node -> known.ledBy(node) > 0, new LongHashSet(0));
    }

    /** A star says that a node leads members, but not how many it leads after a re-linking. */
    private long members(Global bound, LongSet leaders) {
        if (leaders.isEmpty()) {
            return 0;
        }
        return relinking != null && bound.population().variables().size() > 1
                ? bound.count()
                : leaders.collectLong(evidence.about(bound)::ledBy, new LongArrayList())
                        .sum();
    }

    @Override
    public void close() {
        neighbourhoods.close();
        if (relinking != null) {
            relinking.close();
        }
    }
}
