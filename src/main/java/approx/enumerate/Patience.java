package approx.enumerate;

import approx.call.Branches;
import approx.call.Call;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.candidate.LeaderChoice;
import approx.sampling.CandidateOrder;
import approx.sampling.Enumerator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * When a stream would give up.
 *
 * @param emptyCandidates so many in a row make it
 * @param candidates all that it has
 * @param mostRows that one candidate can have
 */
public record Patience(long emptyCandidates, double candidates, double mostRows) {
    /** Empty if the config has the stream visit every candidate, or there is none. */
    public static Optional<Patience> of(Call call, List<Branches.Piece> pieces) {
        Config config = call.config();
        if (pieces.isEmpty()
                || config.get(ConfigKey.GAMMA) == 0
                || config.get(ConfigKey.ORDER) != ConfigKey.Order.SHUFFLED) {
            return Optional.empty();
        }
        OptionalLong seed = OptionalLong.of(config.seed());
        CandidateSpace.Layout layout = new CandidateSpace.Layout(seed, config.partition(), false, false);
        List<CandidateSpace> spaces = pieces.stream()
                .map(piece -> new CandidateSpace(call.graph(), piece, layout, null))
                .toList();
        double candidates =
                new CandidateOrder(spaces.stream().map(CandidateSpace::lengths).toList(), seed).size();
        if (candidates == 0) {
            return Optional.empty();
        }
        GiveUpThreshold threshold = new GiveUpThreshold(call, spaces, candidates, config.partition(), config.seed());
        double empty = Math.ceil(Enumerator.effort(call.failure()) / threshold.productiveShare(true));
        return Optional.of(new Patience((long) empty, candidates, threshold.mostRows()));
    }

    /** None if a visit to every candidate is as short as the start of any stream, in which it never gives up. */
    public Optional<String> warning() {
        if ((double) emptyCandidates <= candidates || candidates * mostRows <= LeaderChoice.MOST_LISTED) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "A stream cannot give up: its patience of %,d empty candidates exceeds the %,.0f that it has. Where"
                        + " answers are rare, it may try them all between two rows. Raise gamma, or set maxProbes or"
                        + " timeLimitMs.",
                emptyCandidates,
                candidates));
    }
}
