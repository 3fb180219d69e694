package approx.intersect;

import approx.execute.GlobalCounts;
import approx.execute.Matcher;
import approx.logic.Formula;
import approx.logic.Formulas;
import approx.oracle.Graph;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import approx.oracle.TokenKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Finds for each place of a pattern the nodes of a small graph that meet its conditions and have the right neighbours. */
final class CandidateFiltering {
    /** Later rounds remove little, and a long path could take a round for each node. */
    private static final int MOST_ROUNDS = 8;

    private final PlainPattern pattern;
    private final LoadedNeighbours lists;
    private final Graph graph;
    private final List<BitSet> candidates = new ArrayList<>();

    private CandidateFiltering(Graph graph, PlainPattern pattern, LoadedNeighbours lists) {
        this.graph = graph;
        this.pattern = pattern;
        this.lists = lists;
    }

    /** Labels come first and other conditions last, so that those are tried on few nodes. */
    static List<BitSet> candidates(Graph graph, PlainPattern pattern, LoadedNeighbours lists) {
        CandidateFiltering filtering = new CandidateFiltering(graph, pattern, lists);
        Map<List<String>, BitSet> byLabels = new HashMap<>();
        for (Formula condition : pattern.conditions()) {
            List<String> labels = Formulas.conjuncts(condition).stream()
                    .flatMap(conjunct ->
                            conjunct instanceof Formula.HasLabel label ? Stream.of(label.label()) : Stream.empty())
                    .toList();
            filtering.candidates.add((BitSet)
                    byLabels.computeIfAbsent(labels, filtering::labelled).clone());
        }
        filtering.reduce();
        if (filtering.applyOtherConditions()) {
            filtering.reduce();
        }
        return filtering.candidates;
    }

    private BitSet labelled(List<String> labels) {
        int[] tokens = labels.stream()
                .mapToInt(label -> graph.token(TokenKind.LABEL, label))
                .toArray();
        BitSet found = new BitSet(lists.nodes());
        try (NodeCursor cursor = graph.nodeCursor()) {
            for (int node = 0; node < lists.nodes(); node++) {
                boolean has = lists.degree(node) > 0 && (tokens.length == 0 || cursor.seek(node));
                for (int index = 0; has && index < tokens.length; index++) {
                    has = cursor.hasLabel(tokens[index]);
                }
                found.set(node, has);
            }
        }
        return found;
    }

    private boolean applyOtherConditions() {
        boolean removed = false;
        for (int place = 0; place < candidates.size(); place++) {
            Formula condition = pattern.conditions().get(place);
            if (!Formulas.conjuncts(condition).stream().allMatch(Formula.HasLabel.class::isInstance)) {
                try (Matcher matcher = Matcher.of(
                        graph, List.of(pattern.nodes().get(place)), List.of(), condition, GlobalCounts.NONE)) {
                    removed |= retain(place, node -> matcher.holds(node));
                }
            }
        }
        return removed;
    }

    private void reduce() {
        boolean removed = true;
        for (int round = 0; round < MOST_ROUNDS && removed; round++) {
            removed = false;
            for (PlainPattern.Link link : pattern.links()) {
                removed |= reduce(link, link.from());
                removed |= reduce(link, link.to());
            }
        }
    }

    private boolean reduce(PlainPattern.Link link, int place) {
        Selection selection = link.at(place);
        BitSet partners = candidates.get(link.other(place));
        return retain(place, node -> {
            NeighbourList list = lists.of(node);
            for (int index = list.from(); index < list.to(); index++) {
                long entry = list.entries()[index];
                if (partners.get((int) NeighbourList.other(entry)) && NeighbourList.isSelected(entry, selection)) {
                    return true;
                }
            }
            return false;
        });
    }

    /** Returns whether any node went. */
    private boolean retain(int place, IntPredicate stays) {
        BitSet nodes = candidates.get(place);
        boolean removed = false;
        for (int node = nodes.nextSetBit(0); node >= 0; node = nodes.nextSetBit(node + 1)) {
            graph.guard().check();
            if (!stays.test(node)) {
                nodes.clear(node);
                removed = true;
            }
        }
        return removed;
    }
}
