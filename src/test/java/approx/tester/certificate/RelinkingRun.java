package approx.tester.certificate;

import approx.logic.Formula;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.oracle.Selection;
import approx.oracle.TokenKind;
import approx.support.PlainGraph;
import approx.tester.evidence.FormulaShape;
import approx.tester.evidence.NeighbourhoodReader;
import approx.tester.stars.Balance;
import approx.tester.stars.Exchange.Replacement;
import approx.tester.stars.FrequentStar;
import approx.tester.stars.Gadget;
import approx.tester.stars.Palette;
import approx.tester.stars.Star;
import approx.tester.stars.Star.Colour;
import approx.tester.stars.Star.End;
import approx.tester.stars.Star.Kind;
import approx.tester.stars.StarReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.collections.api.set.primitive.LongSet;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/** Carries out a {@link Relinking}, step by step as the theory says. */
final class RelinkingRun {
    private record OpenEnd(long node, End end) {}

    private record Link(OpenEnd one, OpenEnd other) {}

    /** A real relationship of some kind. */
    private record Model(String type, boolean outgoing, Map<String, Value> properties) {}

    private final MemoryGraph graph;
    private final PlainGraph original;
    private final Relinking relinking;
    private final Palette palette;
    private final LongSet spared;
    private final Set<String> keys;
    private final NeighbourhoodReader neighbourhoods;
    private final Map<Long, Star> kept = new TreeMap<>();
    private final Map<Long, Link> links = new LinkedHashMap<>();
    private final List<OpenEnd> open = new ArrayList<>();
    private final Deque<Long> freed = new ArrayDeque<>();
    private final Map<Colour, Long> colourModels = new HashMap<>();
    private final Map<Kind, Model> linkModels = new HashMap<>();

    RelinkingRun(MemoryGraph graph, PlainGraph original, Repair repair, LongSet spared) {
        this.graph = graph;
        this.original = original;
        this.relinking = (Relinking) repair.certificate();
        this.palette = relinking.palette();
        this.spared = spared;
        keys = FormulaShape.vocabulary(repair.bounds(), graph).keys();
        neighbourhoods = new NeighbourhoodReader(graph);
        try (StarReader reader = new StarReader(graph, relinking.rule())) {
            for (long node : original.ids()) {
                Optional<Star> star = reader.starOf(node);
                star.ifPresent(it -> read(node, it, reader.arcsOf(node)));
                if (star.isPresent() && (spared.contains(node) || palette.isRegular(star.get()))) {
                    kept.put(node, star.get());
                } else {
                    freed.add(node);
                }
            }
        }
    }

    private void read(long node, Star star, List<StarReader.Arc> arcs) {
        colourModels.putIfAbsent(withoutLabels(star.colour()), node);
        RelationshipCursor relationship = graph.relationshipCursor();
        for (StarReader.Arc arc : arcs) {
            links.put(
                    arc.relationship(),
                    new Link(
                            new OpenEnd(node, arc.end()),
                            new OpenEnd(arc.other(), arc.end().opposite())));
            relationship.seek(arc.relationship());
            Map<String, Value> properties = new HashMap<>();
            keys.forEach(key -> properties.put(key, relationship.property(graph.token(TokenKind.PROPERTY_KEY, key))));
            properties.values().removeIf(Values.NO_VALUE::equals);
            String type = graph.tokenName(TokenKind.RELATIONSHIP_TYPE, relationship.type());
            boolean outgoing = relationship.source() == node;
            linkModels.putIfAbsent(arc.end().kind(), new Model(type, outgoing, properties));
            linkModels.putIfAbsent(arc.end().opposite().kind(), new Model(type, !outgoing, properties));
        }
    }

    private Colour withoutLabels(Colour colour) {
        List<Formula> tests = relinking.rule().tests();
        long properties = IntStream.range(0, tests.size())
                .filter(test -> !(tests.get(test) instanceof Formula.HasLabel))
                .mapToLong(test -> 1L << test)
                .sum();
        return new Colour(colour.tests() & properties, colour.values());
    }

    int irregularNodes() {
        return freed.size();
    }

    /** Gives back the nodes for the planting, without relationships. */
    Deque<Long> run(RelinkingCheck.Plan plan, long planted) {
        freed.forEach(this::isolate);
        Map<OpenEnd, Deque<Gadget>> ownCaps = new HashMap<>();
        for (int i = 0; i < plan.cut().size(); i++) {
            RelinkingCheck.Cut cut = plan.cut().get(i);
            if (links.containsKey(cut.arc().relationship())) {
                delete(cut.arc().relationship());
            }
            ownCaps.computeIfAbsent(new OpenEnd(cut.node(), cut.arc().end()), missing -> new ArrayDeque<>())
                    .add(plan.adjustment().caps().get(i));
        }
        List<OpenEnd> rare = open.stream()
                .filter(it -> !palette.commonEnds().contains(it.end()))
                .toList();
        List<Gadget> caps = rare.stream()
                .map(it -> ownCaps.containsKey(it) ? ownCaps.get(it).remove() : palette.cap(it.end()))
                .toList();

        List<Gadget> loose = new ArrayList<>(plan.adjustment().gadgets());
        Balance missing = palette.commonEnds().ofNodes(original.ids().size() - planted);
        for (Star star : kept.values()) {
            missing = missing.plus(-1, palette.commonEnds().of(star));
        }
        for (Gadget gadget : Stream.concat(caps.stream(), loose.stream()).toList()) {
            missing = missing.plus(-1, gadget.balance());
        }
        Map<Long, Gadget> converted = new LinkedHashMap<>();
        for (Replacement replacement : palette.replacements(missing)) {
            replacement
                    .old()
                    .ifPresentOrElse(
                            old -> replace(old, replacement.gadget(), converted),
                            () -> replacement.gadget().ifPresent(loose::add));
        }

        converted.forEach(this::addCaps);
        loose.forEach(this::build);
        for (int i = 0; i < rare.size(); i++) {
            close(rare.get(i), caps.get(i));
        }
        while (!open.isEmpty()) {
            linkFirstOpenEnd();
        }
        return freed;
    }

    private List<Long> relationshipsAt(long node) {
        List<Long> found = new ArrayList<>();
        NodeCursor cursor = graph.nodeCursor();
        ExpandCursor expand = graph.expandCursor();
        cursor.seek(node);
        for (expand.start(cursor, Selection.ALL); expand.next(); ) {
            found.add(expand.relationship());
        }
        return found;
    }

    private void isolate(long node) {
        relationshipsAt(node).forEach(this::delete);
    }

    private void delete(long relationship) {
        graph.removeRelationship(relationship);
        Link link = links.remove(relationship);
        if (link != null) {
            Stream.of(link.one(), link.other())
                    .filter(it -> kept.containsKey(it.node()))
                    .forEach(open::add);
        }
    }

    private void replace(FrequentStar old, Optional<Gadget> gadget, Map<Long, Gadget> converted) {
        long node = kept.entrySet().stream()
                .filter(it -> it.getValue().equals(old.star()))
                .map(Map.Entry::getKey)
                .filter(it -> !spared.contains(it) && !converted.containsKey(it))
                .filter(it -> neighbourhoods.degree(it) <= old.degree())
                .findFirst()
                .orElseThrow();
        List<End> wanted = new ArrayList<>(gadget.map(it -> it.root().ends()).orElse(List.of()));
        for (long relationship : relationshipsAt(node)) {
            Link link = links.get(relationship);
            if (link == null || !wanted.remove((link.one().node() == node ? link.one() : link.other()).end())) {
                delete(relationship);
            }
        }
        open.removeIf(it -> it.node() == node);
        wanted.forEach(end -> open.add(new OpenEnd(node, end)));
        if (gadget.isEmpty()) {
            kept.remove(node);
            freed.add(node);
        } else {
            converted.put(node, gadget.get());
            if (!old.star().colour().equals(gadget.get().root().colour())) {
                dress(node, gadget.get().root().colour());
            }
        }
    }

    private long build(Gadget gadget) {
        long node = freed.remove();
        kept.put(node, gadget.root());
        dress(node, gadget.root().colour());
        gadget.root().ends().forEach(end -> open.add(new OpenEnd(node, end)));
        addCaps(node, gadget);
        return node;
    }

    private void addCaps(long node, Gadget gadget) {
        gadget.caps().forEach(cap -> close(new OpenEnd(node, cap.closed()), cap.gadget()));
    }

    private void close(OpenEnd end, Gadget cap) {
        link(end, new OpenEnd(build(cap), end.end().opposite()));
    }

    private void dress(long node, Colour colour) {
        PlainGraph.Node model = original.node(Objects.requireNonNull(colourModels.get(withoutLabels(colour))));
        for (String key : keys) {
            Object value = model.properties().get(key);
            graph.setProperty(EntityKind.NODE, node, key, value == null ? null : Values.of(value));
        }
        List<Formula> tests = relinking.rule().tests();
        for (int test = 0; test < tests.size(); test++) {
            if (tests.get(test) instanceof Formula.HasLabel label) {
                graph.setLabel(node, label.label(), (colour.tests() >>> test & 1) != 0);
            }
        }
    }

    private void link(OpenEnd one, OpenEnd other) {
        if (!open.remove(one) || !open.remove(other)) {
            throw new AssertionError("An end is not open");
        }
        Model model = Objects.requireNonNull(linkModels.get(one.end().kind()));
        long id = model.outgoing()
                ? graph.addRelationship(one.node(), model.type(), other.node())
                : graph.addRelationship(other.node(), model.type(), one.node());
        model.properties().forEach((key, value) -> graph.setProperty(EntityKind.RELATIONSHIP, id, key, value));
        links.put(id, new Link(one, other));
    }

    /** With a far open end, or else crosswise with a far relationship. */
    private void linkFirstOpenEnd() {
        OpenEnd one = open.get(0);
        List<OpenEnd> partners = open.stream()
                .skip(1)
                .filter(it -> it.end().equals(one.end().opposite()))
                .toList();
        int reach = relinking.rule().longestCycle() - 1;
        LongSet near = neighbourhoods.ball(new long[] {one.node()}, reach);
        for (OpenEnd other : partners) {
            if (!near.contains(other.node()) && !(spared.contains(one.node()) && spared.contains(other.node()))) {
                link(one, other);
                return;
            }
        }
        OpenEnd other = partners.get(0);
        LongSet blocked = neighbourhoods
                .ball(new long[] {one.node(), other.node()}, reach)
                .union(spared);
        Map.Entry<Long, Link> far = links.entrySet().stream()
                .filter(it -> Stream.of(it.getValue().one(), it.getValue().other())
                        .noneMatch(end -> blocked.contains(end.node())))
                .filter(it -> List.of(one.end(), other.end())
                        .contains(it.getValue().one().end()))
                .findFirst()
                .orElseThrow();
        Link crossed = far.getValue();
        delete(far.getKey());
        boolean sameWay = crossed.one().end().equals(one.end());
        link(one, sameWay ? crossed.other() : crossed.one());
        link(other, sameWay ? crossed.one() : crossed.other());
    }
}
