package approx.tester.certificate;

import approx.logic.Formula.Global;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.NeighbourhoodReader;
import approx.tester.evidence.PopulationEvidence;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * Tells whether a repair can spare a tuple. The spared nodes keep their violators, and these and the planted ones must
 * be within each bound. Real violators that it meets go into the evidence.
 */
public final class RepairCheck {
    /** How often the spared pieces take in their neighbours, in case a cut at their rim made a violator. */
    private static final int MOST_WIDENINGS = 2;

    private final Repair repair;
    private final Evidence evidence;
    private final Optional<LongSet> aroundWitnesses;
    private final long[] keptAroundWitnesses;

    public RepairCheck(Repair repair, Evidence evidence) {
        this.repair = repair;
        this.evidence = evidence;
        aroundWitnesses = spare(repair.witnesses().toArray(), repair.witnessRadius());
        keptAroundWitnesses = repair.bounds().stream()
                .mapToLong(bound ->
                        aroundWitnesses.map(zone -> kept(bound, zone, zone)).orElse(0L))
                .toArray();
    }

    /** The disjoint sets of nodes that the repair leaves alone, for the tuple and the witnesses; empty if it cannot. */
    public Optional<List<LongSet>> spared(long[] tuple, Function<Global, long[]> anchors) {
        if (aroundWitnesses.isEmpty()) {
            return Optional.empty();
        }
        Optional<LongSet> zone = spare(tuple, repair.tupleRadius());
        for (int widenings = 0; zone.isPresent(); widenings++) {
            LongSet own = zone.get();
            LongSet all = aroundWitnesses.get().isEmpty() ? own : own.union(aroundWitnesses.get());
            boolean apart = all.size() == own.size() + aroundWitnesses.get().size();
            if (hasRoom(all.size()) && isWithinBounds(apart ? own : all, apart, anchors)) {
                return Optional.of(apart ? List.of(own, aroundWitnesses.get()) : List.of(all));
            }
            if (repair.certificate() instanceof LocalRepair || widenings == MOST_WIDENINGS) {
                break;
            }
            repair.bounds().forEach(bound -> own.each(evidence.about(bound)::ledBy));
            zone = spare(own.toArray(), 1);
        }
        return Optional.empty();
    }

    private Optional<LongSet> spare(long[] centres, int radius) {
        NeighbourhoodReader neighbourhoods = evidence.neighbourhoods();
        if (repair.certificate() instanceof Rebuilding rebuilding) {
            return neighbourhoods.smallBall(centres, radius).flatMap(ball -> piecesMeeting(ball, rebuilding));
        }
        int reach = ((LocalRepair) repair.certificate()).reach(repair.planting().nodes() > 0);
        return neighbourhoods.smallBall(centres, radius + reach);
    }

    private Optional<LongSet> piecesMeeting(LongSet ball, Rebuilding rebuilding) {
        Pieces pieces = new Pieces(
                rebuilding.rule(), evidence.neighbourhoods(), evidence.graph().guard());
        LongHashSet zone = new LongHashSet();
        for (long node : ball.toArray()) {
            if (!zone.contains(node)) {
                Optional<Pieces.Piece> piece = pieces.around(node);
                if (piece.isEmpty() || zone.size() > 10 * NeighbourhoodReader.LARGEST_BALL) {
                    return Optional.empty();
                }
                zone.addAll(piece.get().nodes());
            }
        }
        return Optional.of(zone);
    }

    private boolean hasRoom(long spared) {
        long nodes = repair.graphSize().nodes();
        long planted = repair.planting().nodes();
        return (planted == 0 || spared + planted <= nodes)
                && (!(repair.certificate() instanceof Rebuilding rebuilding)
                        || rebuilding.addsUp(nodes, spared, planted));
    }

    private boolean isWithinBounds(LongSet zone, boolean witnessesApart, Function<Global, long[]> anchors) {
        for (int i = 0; i < keptAroundWitnesses.length; i++) {
            Global bound = repair.bounds().get(i);
            LongSet counted = bound.anchors().isEmpty()
                    ? zone
                    : zone.difference(evidence.neighbourhoods().ball(anchors.apply(bound), bound.radius()));
            long elsewhere = repair.planting().violators().get(i) + (witnessesApart ? keptAroundWitnesses[i] : 0);
            if (kept(bound, zone, counted) + elsewhere >= bound.count()) {
                return false;
            }
        }
        return true;
    }

    private long kept(Global bound, LongSet zone, LongSet leaders) {
        if (repair.certificate() instanceof Rebuilding) {
            return leaders.isEmpty() ? 0 : new CutOut(evidence.graph(), zone).members(bound, leaders);
        }
        PopulationEvidence known = evidence.about(bound);
        long kept = 0;
        for (var ids = leaders.longIterator(); ids.hasNext(); ) {
            kept += known.ledBy(ids.next());
        }
        return kept;
    }
}
