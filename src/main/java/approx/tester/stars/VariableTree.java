package approx.tester.stars;

import approx.logic.Formula;
import approx.logic.Var;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A spanning tree of the node variables that some conjuncts link to a root, below the variable that led to the root. */
final class VariableTree {
    /**
     * How a variable is reached.
     *
     * @param relationship its variable, if it has one
     * @param atom the conjunct that says so; true for the link to the root, which an enclosing pattern has
     */
    record Link(Var parent, Var child, @Nullable Var relationship, Formula atom) {}

    private final Var root;
    private final @Nullable Link entry;
    private final Map<Var, Link> links = new LinkedHashMap<>();

    VariableTree(Var root, @Nullable Link entry, List<Var> variables, List<Formula> conjuncts) {
        this.root = root;
        this.entry = entry;
        if (entry != null) {
            links.put(root, new Link(entry.parent(), root, entry.relationship(), Formula.TRUE));
        }
        // Named relationships go first, so that each of them is a link unless it closes a cycle.
        boolean grown = true;
        while (grown) {
            grown = grow(variables, conjuncts, Formula.Edge.class)
                    || grow(variables, conjuncts, Formula.Adjacent.class);
        }
    }

    private boolean grow(List<Var> variables, List<Formula> conjuncts, Class<? extends Formula> kind) {
        for (Formula atom : conjuncts) {
            if (kind.isInstance(atom)) {
                Formula.Adjacent ends = withoutName(atom);
                Var relationship = atom instanceof Formula.Edge edge ? edge.relationship() : null;
                Var parent = reaches(ends.from()) ? ends.from() : ends.to();
                Var child = parent.equals(ends.from()) ? ends.to() : ends.from();
                boolean fresh = relationship == null
                        || (variables.contains(relationship)
                                && linkOver(relationship).isEmpty());
                if (fresh && reaches(parent) && !reaches(child) && variables.contains(child)) {
                    links.put(child, new Link(parent, child, relationship, atom));
                    return true;
                }
            }
        }
        return false;
    }

    /** What an edge or adjacency atom says of its two nodes. */
    static Formula.Adjacent withoutName(Formula atom) {
        return atom instanceof Formula.Edge edge
                ? new Formula.Adjacent(edge.from(), edge.to(), edge.types(), edge.directed())
                : (Formula.Adjacent) atom;
    }

    Var root() {
        return root;
    }

    /** Whether it is the root or below it. */
    boolean reaches(Var variable) {
        return variable.equals(root) || links.containsKey(variable);
    }

    /** Whether it is reached, or led to the root. */
    boolean has(Var variable) {
        return reaches(variable) || (entry != null && entry.parent().equals(variable));
    }

    Collection<Link> links() {
        return links.values();
    }

    Optional<Link> linkTo(Var child) {
        return Optional.ofNullable(links.get(child));
    }

    Optional<Link> linkOver(Var relationship) {
        return links.values().stream()
                .filter(link -> relationship.equals(link.relationship()))
                .findFirst();
    }

    List<Link> linksFrom(Var parent) {
        return links.values().stream()
                .filter(link -> link.parent().equals(parent))
                .toList();
    }

    /** The links from one variable of the tree to another, in order. */
    List<Link> path(Var from, Var to) {
        List<Link> up = ascent(from);
        List<Link> down = ascent(to);
        List<Link> path =
                new ArrayList<>(up.stream().filter(it -> !down.contains(it)).toList());
        int turn = path.size();
        down.stream().filter(it -> !up.contains(it)).forEach(it -> path.add(turn, it));
        return path;
    }

    /** The path that starts with one link and ends with another. */
    List<Link> path(Link first, Link last) {
        List<Link> path = path(first.child(), last.child());
        if (!path.contains(first)) {
            path.add(0, first);
        }
        if (!path.contains(last)) {
            path.add(last);
        }
        return path;
    }

    private List<Link> ascent(Var variable) {
        List<Link> ascent = new ArrayList<>();
        for (Link link = links.get(variable); link != null; link = links.get(link.parent())) {
            ascent.add(link);
        }
        return ascent;
    }

    /** The end of a link that it does not share with a link beside it. */
    static Var outerEnd(Link link, Link beside) {
        boolean sharesParent =
                link.parent().equals(beside.parent()) || link.parent().equals(beside.child());
        return sharesParent ? link.child() : link.parent();
    }
}
