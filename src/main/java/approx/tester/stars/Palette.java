package approx.tester.stars;

import approx.oracle.Guard;
import approx.tester.stars.Exchange.Replacement;
import approx.tester.stars.Star.End;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * The <i>regular</i> stars of a graph, and the cost of doing without all other nodes. It does not change once it is
 * built.
 *
 * <p>The irregular nodes lose their relationships. That leaves open ends, of which the rare ones get caps. The rest
 * can be linked in pairs, and every node is used, just if the balance of all stars is that of n bare nodes. A star is
 * regular if its balance, with caps, is in the {@link Lattice}. So however many nodes have which regular star, what is
 * missing is in the lattice too, and an {@link Exchange} supplies it at a cost that is linear in the open ends.
 */
public final class Palette {
    /** Larger systems take longer to solve than the sample takes to draw. */
    private static final int MOST_TYPES = 24;

    private final StarRule rule;
    private final EditPrices prices;
    private final List<FrequentStar> frequent;
    private final List<Star> seen;
    private final long mostEnds;
    private final CommonEnds common;
    private final Lattice lattice;
    private final Map<End, Gadget> caps = new HashMap<>();
    private final List<Cost> adding = new ArrayList<>();
    private final List<Cost> takingAway = new ArrayList<>();
    private final Cost perIrregularNode;

    /**
     * What a repair does once, for the nodes that it spares and plants, and to make n come out.
     */
    public static final class Adjustment {
        private final List<Gadget> caps;
        private final List<Gadget> gadgets;
        private final Cost cost;

        private Adjustment(List<Gadget> caps, List<Gadget> gadgets, Cost cost) {
            this.caps = caps;
            this.gadgets = gadgets;
            this.cost = cost;
        }

        /** For the rare ends that lead out of the spared nodes, in their order. */
        public List<Gadget> caps() {
            return caps;
        }

        public List<Gadget> gadgets() {
            return gadgets;
        }
    }

    /**
     * What a sample has shown.
     *
     * @param seen all stars, the most frequent first
     * @param mostEnds a star with more is irregular
     */
    public record Material(List<FrequentStar> frequent, List<Star> seen, long mostEnds) {}

    private Palette(StarRule rule, EditPrices prices, Material material, double editsPerNode, Guard guard) {
        this.rule = rule;
        this.prices = prices;
        frequent = material.frequent();
        seen = material.seen();
        mostEnds = material.mostEnds();
        common = new CommonEnds(frequent.stream().map(FrequentStar::star).toList());
        if (common.types().size() > MOST_TYPES) {
            throw new ArithmeticException("Too many types");
        }
        lattice = new Lattice(common.types().size() + 1);
        generate(editsPerNode);
        GadgetSearch search = new GadgetSearch(rule, common, prices, seen, Map.of(), guard);
        seen.stream().filter(star -> !star.isViolator()).forEach(star -> admit(star, search));
        for (int column = 0; column <= common.types().size(); column++) {
            adding.add(Cost.of(lattice.exchange(column, true), prices));
            takingAway.add(Cost.of(lattice.exchange(column, false), prices));
        }
        perIrregularNode = Cost.of((double) prices.degree())
                .plus(1, cost(common.ofNodes(1)))
                .plus((double) prices.degree(), dearestEnd());
    }

    /** @param editsPerNode eps·d, against which it weighs using up a star that few nodes have */
    public static Optional<Palette> of(
            StarRule rule, EditPrices prices, Material material, double editsPerNode, Guard guard) {
        try {
            return Optional.of(new Palette(rule, prices, material, editsPerNode, guard));
        } catch (ArithmeticException tooLarge) {
            return Optional.empty();
        }
    }

    private void generate(double editsPerNode) {
        for (End end : common.symmetric()) {
            // Two such ends are one relationship.
            Balance pair = common.of(end).plus(1, common.of(end));
            lattice.add(new Lattice.Generator(pair, Exchange.NONE, Exchange.NONE, 0));
        }
        for (FrequentStar it : frequent) {
            if (!lattice.isFull()) {
                Gadget alone = new Gadget(it.star(), List.of(), common.of(it.star()), prices.ofNew(it.star()));
                lattice.add(new Lattice.Generator(
                        alone.balance(),
                        new Exchange(List.of(), List.of(alone)),
                        new Exchange(List.of(it), List.of()),
                        it.editsToRemove(prices) + editsPerNode / it.share()));
            }
        }
    }

    /** Makes a star regular, if it can. Both ends of a rare relationship get caps, as either node may be lost. */
    private void admit(Star star, GadgetSearch search) {
        for (End end : star.ends()) {
            if (!common.contains(end) && !caps.containsKey(end)) {
                Optional<Gadget> own = search.cap(end);
                Optional<Gadget> other = own.flatMap(found -> search.cap(end.opposite()));
                if (own.isEmpty() || other.isEmpty() || !admit(joined(own.get(), end, other.get()), search)) {
                    return;
                }
                caps.put(end, own.get());
                caps.put(end.opposite(), other.get());
            }
        }
        if (star.ends().size() <= prices.degree()) {
            search.closed(star).ifPresent(gadget -> admit(gadget, search));
        }
    }

    /** The two caps of a relationship, linked to each other: what is not built where it stays whole. */
    private static Gadget joined(Gadget cap, End closed, Gadget opposite) {
        List<Gadget.Cap> all = new ArrayList<>(cap.caps());
        all.add(new Gadget.Cap(closed.opposite(), opposite));
        return new Gadget(
                cap.root(),
                List.copyOf(all),
                cap.balance().plus(1, opposite.balance()),
                cap.edits() + opposite.edits());
    }

    /** A gadget cannot be taken out of the graph. It joins the lattice if adding others has the same effect. */
    private boolean admit(Gadget gadget, GadgetSearch search) {
        Balance missing = gadget.balance().negated();
        if (lattice.contains(missing) || lattice.isFull()) {
            return lattice.contains(missing);
        }
        Optional<List<Gadget>> others = search.supplying(missing, lattice);
        if (others.isEmpty()) {
            return false;
        }
        Exchange takingAway =
                new Exchange(List.of(), others.get()).and(lattice.exchange(missing.plus(-1, balance(others.get()))));
        lattice.add(new Lattice.Generator(
                gadget.balance(),
                new Exchange(List.of(), List.of(gadget)),
                takingAway,
                gadget.edits() + takingAway.edits(prices)));
        return true;
    }

    private Balance balance(List<Gadget> gadgets) {
        return gadgets.stream().map(Gadget::balance).reduce(common.ofNodes(0), (sum, one) -> sum.plus(1, one));
    }

    /** Symmetric ends pair off by themselves, all but one of each type, which {@link #adjust} pays for. */
    private Cost cost(Balance wanted) {
        return exactCost(common.withSymmetricModulo(wanted, 1));
    }

    private Cost exactCost(Balance wanted) {
        double[] coordinates = lattice.coordinates(wanted);
        Cost cost = Cost.of(0);
        for (int column = 0; column < coordinates.length; column++) {
            if (coordinates[column] != 0) {
                Cost one = (coordinates[column] > 0 ? adding : takingAway).get(column);
                cost = cost.plus(Math.abs(coordinates[column]), one);
            }
        }
        return cost;
    }

    private Cost dearestEnd() {
        Cost dearest = Cost.of(0);
        for (End end : common.types()) {
            dearest = dearest.or(cost(common.of(end).negated()))
                    .or(cost(common.of(end.opposite()).negated()));
        }
        for (Gadget cap : caps.values()) {
            dearest = dearest.or(Cost.of(cap.edits()).plus(1, cost(cap.balance().negated())));
        }
        return dearest.plus(1, Cost.of(prices.end()));
    }

    public boolean isRegular(Star star) {
        if (star.isViolator() || !hasFewEnds(star)) {
            return false;
        }
        Balance balance = common.of(star);
        for (End end : star.ends()) {
            Gadget cap = caps.get(end);
            if (cap == null && !common.contains(end)) {
                return false;
            }
            balance = cap == null ? balance : balance.plus(1, cap.balance());
        }
        return lattice.contains(balance);
    }

    private boolean hasFewEnds(Star star) {
        return star.ends().size() <= mostEnds;
    }

    /** The share of irregular nodes that these edits for each node pay for, with half of each frequent star's nodes. */
    public double affordableShare(double editsPerNode) {
        return frequent.stream()
                .mapToDouble(it -> it.share() / (2 * perIrregularNode.nodesOf(it)))
                .reduce(editsPerNode / perIrregularNode.edits(), Math::min);
    }

    /**
     * @param spared the stars of nodes that stay although some of them are irregular
     * @param cut their rare ends that lead to other nodes
     * @param nodes n, if it is known
     */
    public Optional<Adjustment> adjust(
            List<Star> spared, List<End> cut, OptionalLong nodes, long planted, Guard guard) {
        if (!spared.stream().allMatch(this::hasFewEnds) || (nodes.isEmpty() && !lattice.contains(common.ofNodes(1)))) {
            return Optional.empty();
        }
        List<Star> material =
                Stream.concat(seen.stream(), spared.stream()).distinct().toList();
        GadgetSearch search = new GadgetSearch(rule, common, prices, material, caps, guard);
        List<Gadget> closing =
                cut.stream().flatMap(end -> search.cap(end).stream()).toList();
        if (closing.size() < cut.size()) {
            return Optional.empty();
        }
        Balance built = common.ofNodes(planted).plus(1, balance(closing));
        Balance missing = spared.stream()
                .map(common::of)
                .reduce(common.ofNodes(nodes.orElse(0)).plus(-1, built), (sum, one) -> sum.plus(-1, one));
        return search.supplying(missing, lattice).map(gadgets -> {
            double edits = Stream.concat(closing.stream(), gadgets.stream())
                    .mapToDouble(Gadget::edits)
                    .sum();
            // The far side of a cut costs no more than an irregular node does.
            Cost cost = Cost.of(edits + prices.end() * cut.size())
                    .plus(cut.size(), perIrregularNode)
                    .plus(1, cost(built.plus(1, balance(gadgets)).negated()));
            for (End end : common.symmetric()) {
                cost = cost.plus(1, exactCost(common.of(end)));
            }
            return new Adjustment(closing, gadgets, cost);
        });
    }

    /**
     * Whether an adjustment and the last links fit so many edits, and the nodes that {@link #affordableShare} leaves.
     *
     * <p>Two open ends are linked only if that closes no short cycle and joins no two spared nodes. When no such pair
     * is left, the ends of one side all lie near any end of the other, so they are few. Each remaining pair is then
     * linked crosswise with a relationship of its type that lies far from both, and a frequent star has enough of those.
     *
     * @param sparedSize the spared nodes, with their ends
     */
    public boolean fits(Adjustment adjustment, long sparedSize, long nodes, double edits) {
        double near = 1;
        double shell = (double) mostEnds;
        for (int distance = 1; distance < rule.longestCycle(); distance++) {
            near += shell;
            shell *= (double) (mostEnds - 1);
        }
        double remaining = near * (double) mostEnds + (double) sparedSize;
        if (adjustment.cost.edits() + common.types().size() * remaining * (1 + 2 * prices.end()) > edits) {
            return false;
        }
        List<End> scarce = new ArrayList<>(common.types());
        for (FrequentStar it : frequent) {
            double used = adjustment.cost.nodesOf(it);
            double left = it.share() * (double) nodes / 2 - used - (double) sparedSize;
            if (left < 0 && used + perIrregularNode.nodesOf(it) > 0) {
                return false;
            }
            if (left >= 6 * remaining) {
                scarce.removeIf(end ->
                        it.star().ends().contains(end) || it.star().ends().contains(end.opposite()));
            }
        }
        return scarce.isEmpty();
    }

    public CommonEnds commonEnds() {
        return common;
    }

    /** For a rare end of a regular star. */
    public Gadget cap(End end) {
        return Objects.requireNonNull(caps.get(end));
    }

    /** The exchanges that supply a member of the lattice, node by node. Only a test carries them out. */
    public List<Replacement> replacements(Balance missing) {
        double[] coordinates = lattice.coordinates(common.withSymmetricModulo(missing, 2));
        List<Replacement> all = new ArrayList<>();
        for (int column = 0; column < coordinates.length; column++) {
            List<Replacement> once =
                    lattice.exchange(column, coordinates[column] > 0).replacements(prices);
            Collections.nCopies((int) Math.round(Math.abs(coordinates[column])), once)
                    .forEach(all::addAll);
        }
        return all;
    }

    /** About the bytes that it holds. */
    public int bytes() {
        return 1_024 * (common.types().size() + frequent.size() + caps.size())
                + seen.stream().mapToInt(star -> 64 + 96 * star.ends().size()).sum();
    }
}
