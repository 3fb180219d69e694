package approx.tester;

import approx.logic.Literal;
import approx.tester.evidence.AtomTruth;
import approx.tester.evidence.Evidence;
import java.util.List;

/**
 * Decides a clause's assumed bounds by a scan, a little with each row, once the checks around the rows have cost a
 * fair part of one. So a long stream costs little more than with eps 0, and no row waits for the whole scan.
 *
 * <p>It keeps its evidence apart, and hands it over only if the bounds hold. Which rows are given must not depend on
 * how many a call has checked before, or the pages of a stream would not add up to it.
 */
final class GradualScan implements AutoCloseable {
    /** Reads for the scan, for each read of a check. The checks that are still made add a twentieth to its cost. */
    private static final int PACE = 20;

    private final Evidence shared;
    private final Evidence own;
    private final List<Literal> literals;
    private double readsBeforeStart;
    private int next;

    GradualScan(Evidence shared, List<Literal> literals, double readsBeforeStart) {
        this.shared = shared;
        this.own = shared.fresh();
        this.literals = literals;
        this.readsBeforeStart = readsBeforeStart;
    }

    /** Follows a check that took so many reads. */
    void advance(long readsOfCheck) {
        readsBeforeStart -= (double) readsOfCheck;
        if (readsBeforeStart > 0 || next == literals.size()) {
            return;
        }
        Literal literal = literals.get(next);
        AtomTruth truth = own.about(literal.atom()).scanOn(literal.atom(), PACE * readsOfCheck);
        if (truth == (literal.atLeast() ? AtomTruth.TRUE : AtomTruth.FALSE)) {
            shared.about(literal.atom()).adopt(own.about(literal.atom()).findings());
            next++;
        } else if (truth != AtomTruth.OPEN) {
            next = literals.size();
        }
    }

    @Override
    public void close() {
        own.close();
    }
}
