package approx.intersect;

import approx.estimate.MatchBound;
import approx.estimate.ProbePlan;
import java.util.Set;

/** What the two plans for a plain pattern share. A candidate is one node. */
abstract class PatternPlan implements ProbePlan {
    final PlainPattern pattern;

    PatternPlan(PlainPattern pattern) {
        this.pattern = pattern;
    }

    @Override
    public final boolean isParallel() {
        return true;
    }

    @Override
    public final boolean fansOut() {
        return true;
    }

    /** The node may stand at any place. */
    @Override
    public final double mostRows(long degree, long nodes) {
        return pattern.nodes().size()
                * Math.pow((double) degree, pattern.links().size());
    }

    @Override
    public final Set<String> types() {
        return pattern.types();
    }

    @Override
    public final MatchBound matchBound(double typicalDegree, boolean stackedBundles) {
        return MatchBound.of(pattern.part(), typicalDegree, stackedBundles);
    }
}
