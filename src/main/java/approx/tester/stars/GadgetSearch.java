package approx.tester.stars;

import approx.logic.Formula;
import approx.oracle.Guard;
import approx.tester.stars.Star.Colour;
import approx.tester.stars.Star.End;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;

/**
 * Builds gadgets from stars that were seen, and from variations of them: with an end less, or a label changed. So it
 * can make the root or the leaf that no sample has met. The rule itself judges each star, and the search may fail.
 */
final class GadgetSearch {
    /** The limits keep a search at a few milliseconds. */
    private static final int MOST_VARIED = 24;

    private static final int MOST_STARS_TRIED = 10_000;
    private static final int DEEPEST_CAP = 6;
    private static final int MOST_REMAINDERS = 200;

    private final StarRule rule;
    private final CommonEnds common;
    private final EditPrices prices;
    private final Guard guard;
    private final List<Star> seen;
    private final Set<Variation> variations = new LinkedHashSet<>();
    private final Map<End, Optional<Gadget>> caps;
    private final Map<Boolean, List<Gadget>> gadgets = new HashMap<>();
    private int tried;

    /** A colour and some ends, whose outgoing messages are still to be worked out. */
    private record Variation(Colour colour, List<End> ends) {}

    /** @param seen the most frequent first */
    GadgetSearch(
            StarRule rule, CommonEnds common, EditPrices prices, List<Star> seen, Map<End, Gadget> known, Guard guard) {
        this.rule = rule;
        this.common = common;
        this.prices = prices;
        this.guard = guard;
        this.seen = seen;
        this.caps = new HashMap<>();
        known.forEach((end, cap) -> caps.put(end, Optional.of(cap)));
    }

    private Set<Variation> variations() {
        if (variations.isEmpty()) {
            for (int i = 0; i < seen.size(); i++) {
                Star star = seen.get(i);
                vary(star.colour(), star.ends());
                for (int test = 0; i < MOST_VARIED && test < rule.tests().size(); test++) {
                    if (rule.tests().get(test) instanceof Formula.HasLabel) {
                        vary(
                                new Colour(
                                        star.colour().tests() ^ 1L << test,
                                        star.colour().values()),
                                star.ends());
                    }
                }
            }
        }
        return variations;
    }

    private void vary(Colour colour, List<End> ends) {
        List<End> incoming =
                ends.stream().map(end -> new End(end.kind(), end.incoming(), 0)).toList();
        variations.add(new Variation(colour, List.of()));
        variations.add(new Variation(colour, incoming));
        for (End dropped : Set.copyOf(incoming).size() == 1 ? incoming.subList(0, 1) : incoming) {
            List<End> rest = new ArrayList<>(incoming);
            rest.remove(dropped);
            variations.add(new Variation(colour, rest));
        }
    }

    private Optional<Star> star(Colour colour, List<End> ends) {
        guard.check();
        try {
            return ends.size() > prices.degree() || ++tried > MOST_STARS_TRIED
                    ? Optional.empty()
                    : Optional.of(rule.star(colour, ends)).filter(star -> !star.isViolator());
        } catch (StarRule.NoStar tooLarge) {
            return Optional.empty();
        }
    }

    /** A gadget that closes a rare end. */
    Optional<Gadget> cap(End open) {
        return cap(open, 0);
    }

    private Optional<Gadget> cap(End open, int depth) {
        Optional<Gadget> known = caps.get(open);
        if (known != null || depth > DEEPEST_CAP) {
            return known == null ? Optional.empty() : known;
        }
        // A cap that needs one like itself would never end.
        caps.put(open, Optional.empty());
        End needed = open.opposite();
        List<Star> roots = new ArrayList<>();
        for (Variation variation : variations()) {
            if (variation.colour().values().equals(needed.kind().here())) {
                List<End> ends = new ArrayList<>(variation.ends());
                ends.add(needed);
                star(variation.colour(), ends)
                        .filter(it -> it.ends().contains(needed))
                        .ifPresent(roots::add);
            }
        }
        roots.sort(Comparator.comparingLong(this::rareEnds)
                .thenComparingInt(it -> it.ends().size()));
        Optional<Gadget> cap = roots.stream()
                .flatMap(root -> gadget(root, List.of(needed), depth + 1).stream())
                .findFirst();
        caps.put(open, cap);
        return cap;
    }

    private long rareEnds(Star star) {
        return star.ends().stream().filter(end -> !common.contains(end)).count();
    }

    /** The star with a cap on each of its rare ends. */
    Optional<Gadget> closed(Star star) {
        return gadget(star, List.of(), 0);
    }

    private Optional<Gadget> gadget(Star root, List<End> leftOpen, int depth) {
        List<End> ends = new ArrayList<>(root.ends());
        leftOpen.forEach(ends::remove);
        ends.removeIf(common::contains);
        List<Gadget.Cap> closing = new ArrayList<>();
        Balance balance = common.of(root);
        double edits = prices.ofNew(root);
        for (End end : ends) {
            Optional<Gadget> cap = cap(end, depth);
            if (cap.isEmpty()) {
                return cap;
            }
            closing.add(new Gadget.Cap(end, cap.get()));
            balance = balance.plus(1, cap.get().balance());
            edits += cap.get().edits();
        }
        return Optional.of(new Gadget(root, List.copyOf(closing), balance, edits));
    }

    /** Gadgets whose balances add up to the wanted one, give or take a member of the lattice. */
    Optional<List<Gadget>> supplying(Balance wanted, Lattice lattice) {
        return lattice.contains(wanted)
                ? Optional.of(List.of())
                : supplying(wanted, lattice, false).or(() -> supplying(wanted, lattice, true));
    }

    /** Best first, by what is still missing. */
    private Optional<List<Gadget>> supplying(Balance wanted, Lattice lattice, boolean varied) {
        record Partial(Balance missing, List<Gadget> gadgets) {}

        Map<Balance, Gadget> moves = new LinkedHashMap<>();
        gadgets(varied).forEach(gadget -> moves.putIfAbsent(lattice.remainder(gadget.balance()), gadget));
        PriorityQueue<Partial> queue = new PriorityQueue<>(Comparator.comparingLong(
                it -> 2 * it.missing().length() + it.gadgets().size()));
        queue.add(new Partial(lattice.remainder(wanted), List.of()));
        Set<Balance> reached = new HashSet<>();
        while (!queue.isEmpty() && reached.size() < MOST_REMAINDERS * (1 + moves.size()) / 8) {
            guard.check();
            Partial partial = queue.remove();
            for (Gadget gadget : moves.values()) {
                Balance missing = lattice.remainder(partial.missing().plus(-1, gadget.balance()));
                if (reached.add(missing)) {
                    List<Gadget> more = new ArrayList<>(partial.gadgets());
                    more.add(gadget);
                    if (missing.length() == 0) {
                        return Optional.of(more);
                    }
                    queue.add(new Partial(missing, more));
                }
            }
        }
        return Optional.empty();
    }

    /** The cheapest first. */
    private List<Gadget> gadgets(boolean varied) {
        return gadgets.computeIfAbsent(varied, missing -> {
            Collection<Variation> given = varied
                    ? variations()
                    : seen.stream()
                            .map(it -> new Variation(it.colour(), it.ends()))
                            .toList();
            List<Star> roots = given.stream()
                    .flatMap(it -> star(it.colour(), it.ends()).stream())
                    .sorted(Comparator.comparingLong(this::rareEnds))
                    .toList();
            return roots.stream()
                    .flatMap(root -> closed(root).stream())
                    .sorted(Comparator.comparingDouble(Gadget::edits))
                    .toList();
        });
    }
}
