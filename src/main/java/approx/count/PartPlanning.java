package approx.count;

import approx.call.Call;
import approx.call.Config;
import approx.estimate.MatchPlan;
import approx.estimate.PartPlans;
import approx.intersect.IntersectionPlans;
import approx.oracle.Graph;
import java.util.Optional;

/** Chooses how to probe one part of a count: by walks from its leaders, or by intersections where those are better. */
final class PartPlanning {
    private PartPlanning() {}

    static PartPlans of(Call call, CountDecomposition.Probed probed, Precision precision) {
        Graph graph = call.graph();
        Config config = call.config();
        boolean plain = probed.rowFilter() == null
                && !probed.partitioned().splits(probed.part().variables());
        Optional<IntersectionPlans> intersections = plain
                ? IntersectionPlans.of(
                        graph, config.skipsHubs() ? graph : call.unbounded(), config.maxDegree(), probed.part())
                : Optional.empty();
        return intersections.flatMap(IntersectionPlans::atOnce).orElseGet(() -> {
            MatchPlan walked = MatchPlan.of(graph, probed.part(), probed.rowFilter(), probed.partitioned());
            return PartPlans.of(graph, walked, precision.hitsWanted(), config.maxProbes(graph.nodeIdBound()))
                    .unlessQuick(screener -> intersections.flatMap(plans -> plans.insteadOf(walked, screener)));
        });
    }
}
