package approx.value;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apache.commons.text.similarity.LongestCommonSubsequence;

/** Finds the name that a mistyped one was meant to be. */
public final class Suggestions {
    private Suggestions() {}

    /** The candidate with the fewest edits, case aside; empty if even that one differs in over half of the name. */
    public static Optional<String> nearest(String name, Collection<String> candidates) {
        String wanted = name.toLowerCase(Locale.ROOT);
        int fewest = Math.min(Math.max(2, name.length() / 2), 16) + 1;
        LevenshteinDistance edits = new LevenshteinDistance(fewest);
        Optional<String> nearest = Optional.empty();
        for (String candidate : candidates.stream().sorted().toList()) {
            int distance = edits.apply(wanted, candidate.toLowerCase(Locale.ROOT));
            if (distance >= 0 && distance < fewest) {
                fewest = distance;
                nearest = Optional.of(candidate);
            }
        }
        return nearest;
    }

    /** The nearest of one or more candidates, however far: else the one with the longest common subsequence. */
    public static String closest(String name, Collection<String> candidates) {
        String wanted = name.substring(0, Math.min(name.length(), 64)).toLowerCase(Locale.ROOT);
        LongestCommonSubsequence common = new LongestCommonSubsequence();
        return nearest(name, candidates)
                .orElseGet(() -> Collections.max(
                        candidates,
                        Comparator.comparing(candidate -> common.apply(wanted, candidate.toLowerCase(Locale.ROOT)))));
    }

    /** A sentence, after a space, that offers the nearest candidate; nothing if none is near. */
    public static String didYouMean(String name, Collection<String> candidates) {
        return nearest(name, candidates)
                .map(nearest -> " Did you mean " + nearest + "?")
                .orElse("");
    }
}
