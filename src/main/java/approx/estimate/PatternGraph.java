package approx.estimate;

import approx.candidate.Part;
import approx.delegate.FixedPattern;
import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Var;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The nodes and relationships of one connected pattern, for a bound on its matches in a small structure.
 *
 * <p>A match has some of its nodes in the structure, and reaches each other one by an ordinary relationship. Those
 * inside have at most k^rho matches in k relationships, rho being their fractional edge cover (Atserias, Grohe and Marx,
 * 2008). That holds without parallel relationships. A bipartite pattern with e relationships folds onto one bundle of
 * parallel ones, and has k^e matches there. Any other does so only on several bundles that form a cycle.
 */
final class PatternGraph {
    /** With more nodes, the whole pattern alone already asks for every structure to be met. */
    private static final int MOST_NODES_FOR_SUBSETS = 8;

    private final int nodes;
    private final List<Link> links;

    /** @param multiplies parallel relationships give a row each */
    private record Link(int from, int to, boolean directed, boolean multiplies) {
        boolean isWithin(BitSet inside) {
            return inside.get(from) && inside.get(to);
        }

        /** The other end, or -1 if the node is none. */
        int other(int node) {
            return node == from ? to : node == to ? from : -1;
        }
    }

    private PatternGraph(int nodes, List<Link> links) {
        this.nodes = nodes;
        this.links = links;
    }

    static PatternGraph of(FixedPattern pattern) {
        return new PatternGraph(
                pattern.nodes(),
                pattern.hops().stream()
                        .map(hop -> new Link(hop.from(), hop.to(), hop.directed(), true))
                        .toList());
    }

    static PatternGraph of(Part component) {
        List<Var> nodes = component.variables().stream().filter(Var::isNode).toList();
        List<Link> links = new ArrayList<>();
        for (Formula conjunct : Formulas.conjuncts(component.body())) {
            if (conjunct instanceof Formula.Edge edge) {
                links.add(new Link(nodes.indexOf(edge.from()), nodes.indexOf(edge.to()), edge.directed(), true));
            } else if (conjunct instanceof Formula.Adjacent it) {
                links.add(new Link(nodes.indexOf(it.from()), nodes.indexOf(it.to()), it.directed(), false));
            }
        }
        return new PatternGraph(nodes.size(), links);
    }

    /** @param stackedBundles allows for cycles of bundles too */
    MatchBound matchBound(double typicalDegree, boolean stackedBundles) {
        List<MatchBound.Power> powers = new ArrayList<>();
        int subsets = nodes <= MOST_NODES_FOR_SUBSETS ? (1 << nodes) - 1 : 1;
        for (int subset = 0; subset < subsets; subset++) {
            BitSet inside = BitSet.valueOf(new long[] {subset});
            inside.flip(0, nodes);
            List<Link> within =
                    links.stream().filter(link -> link.isWithin(inside)).toList();
            // A node that is tied in another way, as through what DISTINCT hides, may be any of the structure's.
            if (inside.stream().allMatch(node -> touches(within, node) || !touches(links, node))) {
                double outside = Math.pow(typicalDegree, nodes - inside.cardinality());
                double ways = within.stream().allMatch(Link::directed) ? 1 : 2;
                double cover = inside.cardinality() - fractionalMatching(inside, within);
                powers.add(new MatchBound.Power(outside * Math.pow(ways, cover), cover));
                long multiplying = within.stream().filter(Link::multiplies).count();
                if (multiplying > cover && (stackedBundles || isBipartite(within))) {
                    powers.add(new MatchBound.Power(outside * ways, (double) multiplying));
                }
            }
        }
        return new MatchBound(powers);
    }

    private static boolean touches(List<Link> some, int node) {
        return some.stream().anyMatch(link -> link.other(node) >= 0);
    }

    /** Half of a largest matching in the bipartite double cover. The nodes less this are the cover (Gallai). */
    private double fractionalMatching(BitSet inside, List<Link> within) {
        int[] partners = new int[nodes];
        Arrays.fill(partners, -1);
        return (double) inside.stream()
                        .filter(node -> augments(node, within, partners, new BitSet()))
                        .count()
                / 2;
    }

    private static boolean augments(int node, List<Link> within, int[] partners, BitSet tried) {
        for (Link link : within) {
            int other = link.other(node);
            if (other >= 0 && other != node && !tried.get(other)) {
                tried.set(other);
                if (partners[other] < 0 || augments(partners[other], within, partners, tried)) {
                    partners[other] = node;
                    return true;
                }
            }
        }
        return false;
    }

    private boolean isBipartite(List<Link> within) {
        int[] sides = new int[nodes];
        return within.stream().allMatch(link -> sides[link.from()] != 0 || takesSide(link.from(), 1, sides, within));
    }

    private static boolean takesSide(int node, int side, int[] sides, List<Link> within) {
        if (sides[node] != 0) {
            return sides[node] == side;
        }
        sides[node] = side;
        return within.stream()
                .allMatch(link -> link.other(node) < 0 || takesSide(link.other(node), -side, sides, within));
    }
}
