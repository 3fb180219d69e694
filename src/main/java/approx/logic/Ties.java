package approx.logic;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * The distances that a formula forces between its free variables: two are tied if they are within a bounded distance
 * wherever the formula holds. A relationship variable stands for its source node. It reads the syntax only, so it may
 * miss a tie, but never claims a false one.
 */
public final class Ties {
    /** Keeps sums of distances from overflowing. No graph has a longer shortest path. */
    private static final int FARTHEST = Integer.MAX_VALUE / 4;

    private final Map<Var, Map<Var, Integer>> links = new HashMap<>();

    private Ties() {}

    public static Ties of(Formula formula) {
        Ties ties = new Ties();
        ties.add(formula);
        return ties;
    }

    private void add(Formula formula) {
        if (formula instanceof Formula.Edge edge) {
            link(edge.from(), edge.to(), 1);
            link(edge.relationship(), edge.from(), edge.directed() ? 0 : 1);
            link(edge.relationship(), edge.to(), 1);
        } else if (formula instanceof Formula.Adjacent adjacent) {
            link(adjacent.from(), adjacent.to(), 1);
        } else if (formula instanceof Formula.Same same) {
            link(same.left(), same.right(), 0);
        } else if (formula instanceof Formula.Within within) {
            link(within.from(), within.to(), within.distance());
        } else if (formula instanceof Formula.Sphere sphere) {
            addSphere(sphere);
        } else if (formula instanceof Formula.And and) {
            and.operands().forEach(this::add);
        } else if (formula instanceof Formula.Or or) {
            addCommon(or.operands().stream().map(Ties::of).toList(), Set.of());
        } else if (formula instanceof Formula.AtLeast atLeast) {
            addCommon(List.of(of(atLeast.body())), atLeast.variables());
        }
    }

    private void addSphere(Formula.Sphere sphere) {
        List<Var> centres = sphere.centres();
        for (int i = 0; i < centres.size(); i++) {
            for (int j = 0; j < i; j++) {
                link(centres.get(i), centres.get(j), sphere.type().centreDistance(i, j));
            }
        }
    }

    /** Adds the ties that all alternatives have, at the largest of their distances. */
    private void addCommon(List<Ties> alternatives, Collection<Var> hidden) {
        for (Var from : alternatives.get(0).links.keySet()) {
            if (hidden.contains(from)) {
                continue;
            }
            Map<Var, Integer> common = alternatives.get(0).distancesFrom(List.of(from));
            for (Ties alternative : alternatives.subList(1, alternatives.size())) {
                Map<Var, Integer> distances = alternative.distancesFrom(List.of(from));
                common.keySet().retainAll(distances.keySet());
                common.replaceAll((to, distance) -> Math.max(distance, distances.getOrDefault(to, 0)));
            }
            hidden.forEach(common::remove);
            common.forEach((to, distance) -> link(from, to, distance));
        }
    }

    private void link(Var left, Var right, int distance) {
        if (!left.equals(right)) {
            int bounded = Math.min(distance, FARTHEST);
            links.computeIfAbsent(left, missing -> new HashMap<>()).merge(right, bounded, Math::min);
            links.computeIfAbsent(right, missing -> new HashMap<>()).merge(left, bounded, Math::min);
        }
    }

    /** For each source and each variable tied to one, a bound on its distance to the nearest source. */
    public Map<Var, Integer> distancesFrom(Collection<Var> sources) {
        Map<Var, Integer> distances = new HashMap<>();
        sources.forEach(source -> distances.put(source, 0));
        Deque<Var> open = new ArrayDeque<>(sources);
        while (!open.isEmpty()) {
            Var from = open.remove();
            int base = distances.getOrDefault(from, 0);
            links.getOrDefault(from, Map.of()).forEach((to, distance) -> {
                int through = Math.min(base + distance, FARTHEST);
                if (through < distances.getOrDefault(to, Integer.MAX_VALUE)) {
                    distances.put(to, through);
                    open.add(to);
                }
            });
        }
        return distances;
    }

    /** Groups the variables by their ties. Groups and their members are in the order of the query's text. */
    public List<List<Var>> components(Collection<Var> variables) {
        List<List<Var>> components = new ArrayList<>();
        SortedSet<Var> left = new TreeSet<>(variables);
        while (!left.isEmpty()) {
            Set<Var> tied = distancesFrom(List.of(left.first())).keySet();
            components.add(left.stream().filter(tied::contains).toList());
            left.removeAll(tied);
        }
        return components;
    }
}
