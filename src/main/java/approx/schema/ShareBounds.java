package approx.schema;

import approx.sampling.Interval;

/**
 * The intervals of one label's or type's shares, in rounds that double the draws.
 *
 * <p>The chance of failure is shared among the rounds, and among all that could be listed: both are fixed before any
 * draw. The bound is Chernoff's, with the Kullback-Leibler divergence, which holds with and without replacement
 * (Hoeffding, 1963). It is narrow near 0 and 1, where most shares of a schema are, and so most samples end early.
 */
final class ShareBounds {
    /** No key has more kinds of value than this. */
    private static final int VALUE_TYPES = 32;

    private static final int BISECTIONS = 40;

    private final double failure;
    private final double items;
    private final double lambda;

    /** @param draws the members that were read; infinite if that was all of them */
    record Round(double draws, double logFailure, double missedBelow, double lambda) {
        Interval share(long having, long members) {
            double share = (double) having / (double) members;
            return Double.isInfinite(draws)
                    ? Interval.exactly(share)
                    : new Interval(bound(share, 0), share, bound(share, 1));
        }

        boolean isPrecise(long having) {
            return share(having, (long) draws).halfWidth() <= lambda;
        }

        private double bound(double share, double end) {
            double inside = share;
            double outside = end;
            for (int step = 0; step < BISECTIONS; step++) {
                double middle = (inside + outside) / 2;
                if (draws * (term(share, middle) + term(1 - share, 1 - middle)) <= logFailure) {
                    inside = middle;
                } else {
                    outside = middle;
                }
            }
            return outside;
        }

        private static double term(double seen, double truth) {
            return seen == 0 ? 0 : seen * Math.log(seen / truth);
        }
    }

    /** @param items the keys and the pairs of labels that there can be */
    ShareBounds(double failure, double items, double lambda) {
        this.failure = failure;
        this.items = Math.max(1, items);
        this.lambda = lambda;
    }

    /** The first round already misses no share of half of lambda. */
    long draws(int round) {
        return (long) Math.ceil(Math.scalb(2 * logOfMissing(0) / lambda, round));
    }

    /** Those of the round in which any share is within lambda, by Hoeffding's bound. */
    long mostDraws() {
        int round = 0;
        while ((double) draws(round) < logOfAnEnd(round) / (2 * lambda * lambda) && draws(round) < Long.MAX_VALUE) {
            round++;
        }
        return draws(round);
    }

    Round round(int round, long draws) {
        return new Round((double) draws, logOfAnEnd(round), logOfMissing(round) / (double) draws, lambda);
    }

    Round exact() {
        return new Round(Double.POSITIVE_INFINITY, 0, 0, lambda);
    }

    /** A third of a round's chance goes to the lower ends, a third to the upper ones, and a third to what is missed. */
    private double logOfAnEnd(int round) {
        return Math.log(3 * items * (round + 1.0) * (round + 2.0) / failure);
    }

    private double logOfMissing(int round) {
        return logOfAnEnd(round) + Math.log(VALUE_TYPES);
    }
}
