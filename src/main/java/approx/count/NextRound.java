package approx.count;

import approx.estimate.PartPlans;

/** Decides how a part's count goes on: with so many more draws, or with a sweep. It rests on counted work, not on time. */
sealed interface NextRound {
    /** Enough to tell what a draw costs. */
    int FIRST_DRAWS = 64;

    /** A random read costs about this many reads in id order. */
    double RANDOM_ACCESS = 2;

    /** A round ends after about this much work, so that the forecast is made again; under a clock, eight times sooner. */
    double ROUND_WORK = 1_000_000;

    /** A round at most quadruples the draws, as a forecast from few of them overshoots. */
    double GROWTH = 4;

    /** @param draws 0 if no more probes are allowed */
    record Draw(long draws) implements NextRound {}

    record SweepAll() implements NextRound {}

    /** @param factor by which the interval must narrow; 0 asks for the exact count */
    static NextRound decide(PartSample sample, PartPlans plans, double factor, boolean timed, long probesLeft) {
        double draws = (double) sample.draws();
        if (draws == 0) {
            return new Draw(Math.min(FIRST_DRAWS, probesLeft));
        }
        double needed = sample.drawsToNarrow(factor);
        // A forecast from a few hits is a guess, and a sweep that the clock may cut short leaves nothing to show.
        double planned = timed || !sample.hasEnoughHits() ? Math.min(needed, GROWTH * draws) : needed;
        double drawWork = RANDOM_ACCESS * (planned - draws) * sample.workPerDraw();
        if (plans.swept().size() <= (double) probesLeft && drawWork >= sample.sweepWork(plans)) {
            return new SweepAll();
        }
        double affordable = (timed ? ROUND_WORK / 8 : ROUND_WORK) / sample.workPerDraw();
        double round = Math.min(Math.max(needed - draws, draws / 16), Math.max(FIRST_DRAWS, (GROWTH - 1) * draws));
        return new Draw(Math.min(probesLeft, (long) Math.max(DrawRounds.TASKS, Math.min(round, affordable))));
    }
}
