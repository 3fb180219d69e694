package approx.tester.certificate;

import static org.assertj.core.api.Assertions.assertThat;

import approx.execute.GlobalCounts;
import approx.logic.Formula.Global;
import approx.oracle.Direction;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import approx.oracle.TokenKind;
import approx.support.PlainGraph;
import approx.tester.evidence.Evidence;
import approx.tester.evidence.MemberMatcher;
import approx.tester.evidence.NeighbourhoodReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.storable.Values;

/** Carries out on a graph the repair that a certificate only promises. */
public final class RepairRun {
    /** The repair behind one assumed tuple. */
    public static final class Plan {
        private final Repair repair;
        private final LongSet spared;
        private final PlantingSearch planting;
        private final Function<Global, long[]> anchors;
        private final Optional<RelinkingCheck.Plan> relinking;

        public Plan(
                Repair repair, Certifier certifier, Evidence evidence, long[] tuple, Function<Global, long[]> anchors) {
            this.repair = repair;
            this.planting = certifier.plantingSearch();
            this.anchors = anchors;
            try (RepairCheck check = new RepairCheck(repair, evidence)) {
                spared = check.spared(tuple);
                relinking = repair.certificate() instanceof Relinking
                        ? Optional.of(check.relinkingPlan(tuple))
                        : Optional.empty();
            }
        }

        public Repair repair() {
            return repair;
        }
    }

    private record Link(long id, long other, String type) {}

    private final MemoryGraph graph;
    private final PlainGraph original;
    private final Plan plan;
    private final List<Global> bounds;
    private final LongHashSet untouchable = new LongHashSet();
    private final LongHashSet planted = new LongHashSet();

    public RepairRun(MemoryGraph graph, Plan plan) {
        this.graph = graph;
        this.original = PlainGraph.of(graph);
        this.plan = plan;
        this.bounds = plan.repair().bounds();
        untouchable.addAll(plan.spared);
    }

    /** Gives the edits that the certificate allows itself on this graph: at most eps·d·n, unless its sample has misled. */
    public double run(double eps) {
        Repair repair = plan.repair;
        double allowed = repair.graphSize().budget(eps);
        if (repair.certificate() instanceof Relinking relinking) {
            RelinkingRun run = new RelinkingRun(graph, original, repair, plan.spared);
            double perNode = eps * (double) repair.graphSize().degree();
            allowed = relinking.reserve()
                    + repair.planting().edits()
                    + run.irregularNodes() * perNode / relinking.palette().affordableShare(perNode);
            Deque<Long> freed =
                    run.run(plan.relinking.orElseThrow(), repair.planting().nodes());
            assertThat(freed).hasSize((int) repair.planting().nodes());
            freed.forEach(this::clear);
            plant(freed);
        } else if (repair.certificate() instanceof Rebuilding rebuilding) {
            rebuild(rebuilding);
        } else {
            mendLocally();
        }
        mark();
        return allowed;
    }

    private void mark() {
        Iterator<Long> nodes = original.ids().stream()
                .filter(node -> !plan.spared.contains(node) && !planted.contains(node))
                .iterator();
        for (PlantingSearch.Marking marking : plan.planting.markings()) {
            for (long copy = 0; copy < marking.copies(); copy++) {
                long node = nodes.next();
                Graph model = marking.graph();
                marking.vocabulary().labels().forEach(label -> graph.setLabel(node, label, false));
                marking.vocabulary().keys().forEach(key -> graph.setProperty(EntityKind.NODE, node, key, null));
                dress(node, PlainGraph.of(model).node(0));
            }
        }
    }

    private void mendLocally() {
        List<long[]> before = bounds.stream().map(this::members).toList();
        Deque<Long> freed = new ArrayDeque<>();
        others().limit(plan.repair().planting().nodes()).forEach(freed::add);
        for (long node : freed) {
            if (plan.repair().certificate() instanceof SphereFreeness) {
                links(node, Selection.ALL).stream()
                        .filter(link -> !freed.contains(link.other()))
                        .forEach(link -> graph.addRelationship(link.other(), link.type(), link.other()));
            }
            blank(node);
        }

        plant(freed);
        untouchable.addAll(planted);
        for (boolean changed = true; changed; ) {
            changed = false;
            for (int i = 0; i < bounds.size(); i++) {
                changed |= mend(i, before.get(i));
            }
        }
    }

    /** Removes the violators that the repair has made, then old ones until the bound holds. */
    private boolean mend(int bound, long[] before) {
        long[] now = members(bounds.get(bound));
        int made = 0;
        for (int node = 0; node < now.length; node++) {
            if (now[node] > before[node] && !planted.contains(node)) {
                remove(bound, node);
                made++;
            }
        }
        if (made > 0 || LongStream.of(now).sum() < bounds.get(bound).count()) {
            return made > 0;
        }
        remove(bound, others().filter(node -> now[(int) node] > 0).findFirst().orElseThrow());
        return true;
    }

    private void remove(int bound, long violator) {
        Certificate certificate = plan.repair().certificate();
        Optional<LabelOrProperty> lost = certificate instanceof LabelStripping stripping
                ? stripping.steps().get(bound).lost()
                : Optional.empty();
        if (certificate instanceof SphereFreeness) {
            List<String> seen = SphereFreeness.sphereAtLeader(bounds.get(bound).population())
                    .orElseThrow()
                    .type()
                    .view()
                    .relationshipTypes();
            Link cut =
                    links(violator, Selection.of(graph, seen, Direction.BOTH)).get(0);
            graph.removeRelationship(cut.id());
            graph.addRelationship(violator, cut.type(), violator);
            graph.addRelationship(cut.other(), cut.type(), cut.other());
        } else if (certificate instanceof Relabelling relabelling) {
            clear(violator);
            dress(violator, original.node(relabelling.model()));
        } else if (lost.isPresent() && lost.get().isLabel()) {
            graph.setLabel(violator, lost.get().name(), false);
        } else if (lost.isPresent()) {
            graph.setProperty(EntityKind.NODE, violator, lost.get().name(), null);
        } else {
            blank(violator);
        }
    }

    /** By leader, the members that count against a bound. */
    private long[] members(Global bound) {
        try (MemberMatcher members = new MemberMatcher(graph, bound.population(), GlobalCounts.NONE);
                NeighbourhoodReader neighbourhoods = new NeighbourhoodReader(graph)) {
            LongSet near = neighbourhoods.ball(plan.anchors.apply(bound), bound.radius());
            return LongStream.range(0, graph.nodeIdBound())
                    .map(node -> near.contains(node) ? 0 : members.ledBy(node, Integer.MAX_VALUE))
                    .toArray();
        }
    }

    private void rebuild(Rebuilding rebuilding) {
        List<LongSet> good = new ArrayList<>();
        Deque<Long> pool = new ArrayDeque<>();
        try (NeighbourhoodReader neighbourhoods = new NeighbourhoodReader(graph)) {
            for (long node : others().toArray()) {
                if (untouchable.contains(node)) {
                    continue;
                }
                Optional<LongSet> component =
                        neighbourhoods.components(new long[] {node}, Rebuilding.LARGEST_COMPONENT);
                LongSet nodes = component.orElse(LongHashSet.newSetWith(node));
                untouchable.addAll(nodes);
                if (component.isPresent() && nodes.size() % rebuilding.divisor() == 0 && isGood(nodes)) {
                    good.add(nodes);
                } else {
                    nodes.each(pool::add);
                }
            }
        }

        good.sort(Comparator.comparingInt(LongSet::size));
        Map<Integer, PlainGraph> fillers = fillers(good);
        List<PlainGraph> filling = null;
        for (int next = 0; filling == null; next++) {
            filling = filling(
                    fillers, pool.size() - (int) plan.repair().planting().nodes());
            if (filling == null) {
                good.get(next).each(pool::add);
            }
        }
        pool.forEach(this::blank);
        plant(pool);
        filling.forEach(filler -> draw(filler, pool));
    }

    private boolean isGood(LongSet component) {
        return bounds.stream().allMatch(bound -> {
            try (MemberMatcher members = new MemberMatcher(graph, bound.population(), GlobalCounts.NONE)) {
                return component.allSatisfy(node -> members.ledBy(node, 1) == 0);
            }
        });
    }

    private PlainGraph copyOf(LongSet component) {
        PlainGraph copy = new PlainGraph(new TreeMap<>(), new ArrayList<>());
        component.each(node -> copy.nodes().put(node, original.node(node)));
        original.links().stream()
                .filter(link -> component.contains(link.source()))
                .forEach(copy.links()::add);
        return copy;
    }

    /** One good graph of each size. */
    private Map<Integer, PlainGraph> fillers(List<LongSet> good) {
        Map<Integer, PlainGraph> fillers = new TreeMap<>();
        if (bounds.stream().noneMatch(bound -> Blanking.isLedByBlank(bound.population(), Guard.NONE))) {
            fillers.put(1, PlainGraph.of(oneBlankNode()));
        }
        good.forEach(component -> fillers.computeIfAbsent(component.size(), size -> copyOf(component)));
        return fillers;
    }

    private static MemoryGraph oneBlankNode() {
        MemoryGraph graph = new MemoryGraph();
        graph.addNode();
        return graph;
    }

    private static @Nullable List<PlainGraph> filling(Map<Integer, PlainGraph> fillers, int nodes) {
        Map<Integer, Integer> lastSize = new HashMap<>(Map.of(0, 0));
        for (int sum = 0; sum < nodes; sum++) {
            for (int size : lastSize.containsKey(sum) ? fillers.keySet() : List.<Integer>of()) {
                lastSize.put(sum + size, size);
            }
        }
        if (!lastSize.containsKey(nodes)) {
            return null;
        }
        List<PlainGraph> filling = new ArrayList<>();
        for (int left = nodes; left > 0; left -= lastSize.getOrDefault(left, 0)) {
            filling.add(fillers.get(lastSize.get(left)));
        }
        return filling;
    }

    private void plant(Deque<Long> blanks) {
        for (PlantingSearch.Component component : plan.planting.components()) {
            for (long copy = 0; copy < component.copies(); copy++) {
                blanks.stream().limit(component.graph().nodeIdBound()).forEach(planted::add);
                draw(PlainGraph.of(component.graph()), blanks);
            }
        }
    }

    private void draw(PlainGraph model, Deque<Long> blanks) {
        Map<Long, Long> places = new HashMap<>();
        model.nodes().forEach((id, node) -> {
            long place = blanks.remove();
            places.put(id, place);
            dress(place, node);
        });
        model.links()
                .forEach(link -> graph.addRelationship(
                        places.getOrDefault(link.source(), -1L), link.type(), places.getOrDefault(link.target(), -1L)));
    }

    private void dress(long node, PlainGraph.Node model) {
        model.labels().forEach(label -> graph.setLabel(node, label, true));
        model.properties().forEach((key, value) -> graph.setProperty(EntityKind.NODE, node, key, Values.of(value)));
    }

    private void blank(long node) {
        links(node, Selection.ALL).forEach(link -> graph.removeRelationship(link.id()));
        clear(node);
    }

    private void clear(long node) {
        graph.tokenNames(TokenKind.LABEL).forEach(label -> graph.setLabel(node, label, false));
        graph.tokenNames(TokenKind.PROPERTY_KEY).forEach(key -> graph.setProperty(EntityKind.NODE, node, key, null));
    }

    private LongStream others() {
        NodeCursor cursor = graph.nodeCursor();
        LongPredicate free = node -> cursor.seek(node) && !untouchable.contains(node);
        return LongStream.range(0, graph.nodeIdBound()).filter(free);
    }

    private List<Link> links(long node, Selection selection) {
        List<Link> links = new ArrayList<>();
        try (NodeCursor cursor = graph.nodeCursor();
                ExpandCursor expand = graph.expandCursor()) {
            cursor.seek(node);
            expand.start(cursor, selection);
            while (expand.next()) {
                String type = graph.tokenName(TokenKind.RELATIONSHIP_TYPE, expand.type());
                links.add(new Link(expand.relationship(), expand.other(), type));
            }
        }
        return links;
    }
}
