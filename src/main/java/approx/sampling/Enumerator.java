package approx.sampling;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Gives the productive candidates of a shuffled space, with bounded work between two of them, and gives up when they
 * are too rare. If at least a share mu is productive, it gives them all, but for a chosen failure probability.
 *
 * @param <T> what a probe finds at a productive candidate
 */
public final class Enumerator<T> {
    /*
     * This is Lemma 4.1 of the paper, reshaped. As printed, the lemma marks visited candidates in n^c bits and queues
     * nearly every answer. Here a permutation replaces the marks, and the queue has logarithmic length.
     *
     * Each call of next() takes one step and then one candidate from the queue. While the queue holds fewer than Q, a
     * step probes until it has found two productive candidates or has spent T = t / mu probes. The stream gives up if
     * the queue is empty after a step. So the queue's length is a walk that gains 1, stays, or loses 1.
     *
     * Giving up needs a run of j steps that finds fewer than j candidates and starts at the first probe (j >= 1) or where
     * the queue falls below Q (j >= Q). At least (j + 1) / 2 of these steps spent all T probes. A fixed window of that
     * many probes holds a hypergeometric number of productive candidates with mean at least t (j + 1) / 2, so by
     * Chernoff's bound the run has probability at most exp(2 - t) * rho^(j - 1), where rho = (e t / 2) exp(-t / 2).
     * Q = 1 + ln(N) / ln(1 / rho) pays for the N places where that can happen, and the sum over all runs is at
     * most 2 exp(2 - t) / (1 - rho). With t = max(8, 4 + ln(1 / failure)) that is below the failure probability.
     *
     * From Q on the proof asks nothing of a step. It then only keeps pace, with a little more than the probes that a
     * find has taken on average, so that a run of empty candidates drains the queue and does not delay a row.
     */

    private static final double PACE = 1.5;

    /** The space that is enumerated. */
    public interface Candidates<T> {
        /** What the candidate at a position holds, or null if it is not productive. */
        @Nullable
        T probe(long position);

        /**
         * The share mu of productive candidates from which all must be given; 0 never gives up. It may fall as more of
         * the graph is seen, and is asked again before giving up.
         */
        double threshold(boolean aboutToGiveUp);
    }

    /** Why there is no next candidate. */
    public enum End {
        EXHAUSTED,
        GAVE_UP
    }

    private final Candidates<T> candidates;
    private final long positions;
    private final long patientUntil;
    private final double effort;
    private final int reserve;
    private final Queue<T> queue = new ArrayDeque<>();
    private final long first;
    private long position;
    private long finds;

    /** @param patience the number of probes within which the stream never gives up */
    public Enumerator(Candidates<T> candidates, long first, long positions, long patience, double failure) {
        this.candidates = candidates;
        this.first = first;
        this.position = first;
        this.positions = positions;
        this.patientUntil = first + Math.min(patience, positions - first);
        this.effort = effort(failure);
        double rho = Math.E * effort / 2 * Math.exp(-effort / 2);
        this.reserve = 1 + (int) Math.ceil(Math.log((double) Math.max(positions, 2)) / -Math.log(rho));
    }

    /** The t of a step, which gives up after t / mu empty candidates. */
    public static double effort(double failure) {
        return Math.max(8, 4 + Math.log(1 / failure));
    }

    /** The next productive candidate, or null at the {@link #end}. */
    public @Nullable T next() {
        long start = position;
        if (queue.size() >= reserve) {
            long pace = (long) Math.ceil(PACE * (double) (position - first) / (double) finds);
            probeUntil(2 * reserve, Math.min(start + pace, limit(start, false)));
            return queue.poll();
        }
        probeUntil(queue.size() + 2, limit(start, false));
        if (queue.isEmpty()) {
            probeUntil(1, patientUntil);
        }
        while (queue.isEmpty() && position < positions) {
            long limit = limit(start, true);
            if (limit <= position) {
                break;
            }
            probeUntil(1, limit);
        }
        return queue.poll();
    }

    public End end() {
        return position >= positions ? End.EXHAUSTED : End.GAVE_UP;
    }

    private long limit(long start, boolean aboutToGiveUp) {
        double budget = Math.ceil(effort / candidates.threshold(aboutToGiveUp));
        return budget >= positions - start ? positions : start + (long) budget;
    }

    private void probeUntil(int wanted, long limit) {
        while (queue.size() < wanted && position < limit) {
            T found = candidates.probe(position++);
            if (found != null) {
                queue.add(found);
                finds++;
            }
        }
    }
}
