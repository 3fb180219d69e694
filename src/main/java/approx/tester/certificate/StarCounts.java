package approx.tester.certificate;

import approx.tester.stars.FrequentStar;
import approx.tester.stars.Palette;
import approx.tester.stars.Star;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The stars of a sample of nodes, and others that were met besides. */
final class StarCounts {
    /** A rule that tells more stars apart is too fine for a palette to cover the graph. */
    private static final int MOST_STARS = 400;

    private final Map<Star, Long> counts = new LinkedHashMap<>();
    private final Set<Star> withOtherRelationships = new HashSet<>();

    /** True if the star is new. */
    boolean count(Star star, long degree) {
        if (degree > star.ends().size()) {
            withOtherRelationships.add(star);
        }
        return counts.merge(star, 1L, Long::sum) == 1;
    }

    void meet(Star star) {
        counts.putIfAbsent(star, 0L);
    }

    boolean isTooVaried() {
        return counts.size() > MOST_STARS;
    }

    long regular(Palette palette) {
        return counts.entrySet().stream()
                .filter(it -> palette.isRegular(it.getKey()))
                .mapToLong(Map.Entry::getValue)
                .sum();
    }

    /** @param leastShare from which a star is frequent */
    Palette.Material material(long draws, double leastShare, GraphSize size, double failure) {
        List<Star> seen = counts.entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .map(Map.Entry::getKey)
                .toList();
        List<FrequentStar> frequent = seen.stream()
                .filter(star -> !star.isViolator())
                .map(star -> new FrequentStar(
                        star,
                        // A star counts as two kinds: with any other relationships, and with none.
                        leastShare(counts.getOrDefault(star, 0L), draws, failure / 2),
                        withOtherRelationships.contains(star)
                                ? size.degree()
                                : star.ends().size()))
                .filter(it -> it.share() >= leastShare)
                .toList();
        // Room for the stars that the sample has missed, but not for all that a loose maxDegree allows.
        long mostEnds =
                2L * seen.stream().mapToInt(star -> star.ends().size()).max().orElse(0) + 2;
        return new Palette.Material(
                frequent, seen, size.degreeIsDeclared() ? Math.min(mostEnds, size.degree()) : mostEnds);
    }

    /**
     * A lower bound that holds for all stars at once, however many there are. A star with share p is drawn h times in m
     * with chance at most C(m, h)·p^h. The shares add up to 1, so this happens to any star with a share below q with
     * chance at most C(m, h)·q^(h - 1), and each h gets a part of the failure.
     */
    static double leastShare(long count, long draws, double failure) {
        double log = Math.log(failure / (double) draws);
        for (long i = 0; i < count; i++) {
            log -= Math.log((double) (draws - i) / (double) (i + 1));
        }
        return count < 2 ? 0 : Math.exp(log / (double) (count - 1));
    }
}
