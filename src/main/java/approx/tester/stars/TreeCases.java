package approx.tester.stars;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Formulas;
import approx.logic.Substitution;
import approx.logic.Var;
import approx.oracle.Guard;
import approx.tester.evidence.FormulaShape;
import approx.tester.stars.VariableTree.Link;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Splits a quantifier into cases in which its variables form a tree, and each conjunct is about one node or one link.
 * A conjunct on two variables that are further apart is decided by their distance in the tree. That is right if the
 * path between them never turns back, and the graph has no short cycle; it keeps track of how short.
 */
final class TreeCases {
    private static final int MOST_CASES = 500;

    /** Beyond this, too few nodes of a graph are clear of cycles and of each other. */
    private static final int LONGEST_CYCLE = 8;

    private final Guard guard;
    private int tried;
    private int longestCycle = 1;
    private int lastId = StarRule.TO.id();

    /**
     * @param conditions on a node and what lies behind it
     * @param filters on a link and its two ends
     * @param distinct pairs of links at one node that are different relationships
     */
    record TreeCase(
            VariableTree tree,
            Map<Var, List<Formula>> conditions,
            Map<Link, List<Formula>> filters,
            Set<Set<Link>> distinct) {}

    /** Abandons a formula that has no such cases, or too many. */
    static final class NoTreePattern extends RuntimeException {
        private static final long serialVersionUID = 1L;

        NoTreePattern() {
            super(null, null, false, false);
        }
    }

    /** The part of a quantifier that cases change. */
    private record Block(List<Var> variables, List<Formula> conjuncts) {
        static Block of(List<Var> variables, Formula body) {
            return new Block(variables, Formulas.conjuncts(body));
        }

        Block with(Formula conjunct) {
            return replacing(Formula.TRUE, conjunct, List.of());
        }

        Block replacing(Formula conjunct, Formula replacement, List<Var> added) {
            List<Formula> rest = new ArrayList<>(conjuncts);
            rest.remove(conjunct);
            rest.add(replacement);
            return of(Stream.concat(variables.stream(), added.stream()).toList(), Formulas.and(rest));
        }

        Block merging(Var gone, Var kept) {
            return of(
                    variables.stream().filter(it -> !it.equals(gone)).toList(),
                    new Substitution(gone, kept).apply(Formulas.and(conjuncts)));
        }
    }

    TreeCases(Guard guard) {
        this.guard = guard;
    }

    int longestCycle() {
        return longestCycle;
    }

    private void noticesCycles(long length) {
        if (length > LONGEST_CYCLE) {
            throw new NoTreePattern();
        }
        longestCycle = Math.max(longestCycle, (int) length);
    }

    /** @param counted whether each tuple must be in just one case, and be one match of it */
    List<TreeCase> of(List<Var> variables, Formula body, Var root, @Nullable Link entry, boolean counted) {
        return cases(Block.of(variables, body), root, entry, counted);
    }

    private List<TreeCase> cases(Block block, Var root, @Nullable Link entry, boolean counted) {
        guard.check();
        if (++tried > MOST_CASES) {
            throw new NoTreePattern();
        }
        if (block.conjuncts().stream().anyMatch(TreeCases::needsLoop)) {
            return List.of();
        }
        VariableTree tree = new VariableTree(root, entry, block.variables(), block.conjuncts());
        TreeCase sorted = new TreeCase(tree, new HashMap<>(), new HashMap<>(), new HashSet<>());
        return withSimplerConjunct(block, tree, counted)
                .or(() -> withPathsForDistance(block, tree, counted))
                .or(() -> sort(block, sorted, counted))
                .map(blocks -> blocks.stream()
                        .flatMap(it -> cases(it, root, entry, counted).stream())
                        .toList())
                .orElse(List.of(sorted));
    }

    private static boolean needsLoop(Formula conjunct) {
        return conjunct.equals(Formula.FALSE)
                || (conjunct instanceof Formula.Edge edge && edge.from().equals(edge.to()))
                || (conjunct instanceof Formula.Adjacent link && link.from().equals(link.to()));
    }

    /** Merges equal nodes, or opens a disjunction or a subquery that is about more than one node. */
    private Optional<List<Block>> withSimplerConjunct(Block block, VariableTree tree, boolean counted) {
        for (Formula conjunct : block.conjuncts()) {
            Set<Var> free = FormulaTraversal.free(conjunct);
            if (conjunct instanceof Formula.Same same && same.left().isNode()) {
                Var gone = block.variables().contains(same.right()) ? same.right() : same.left();
                Var kept = gone.equals(same.right()) ? same.left() : same.right();
                if (block.variables().contains(gone)
                        && (kept.equals(tree.root()) || block.variables().contains(kept))) {
                    return Optional.of(List.of(block.merging(gone, kept)));
                }
            }
            if (free.size() <= 1 && free.stream().allMatch(Var::isNode)) {
                continue;
            }
            if (conjunct instanceof Formula.Or or) {
                return Optional.of(alternatives(block, or, counted));
            }
            if (conjunct instanceof Formula.AtLeast some
                    && some.count() == 1
                    && (!counted || some.variables().stream().noneMatch(Var::isNode))) {
                // Without parallel relationships, two nodes determine the one between them.
                noticesCycles(counted ? 2 : 1);
                return Optional.of(List.of(flattened(block, some)));
            }
        }
        return Optional.empty();
    }

    private static List<Block> alternatives(Block block, Formula.Or or, boolean disjoint) {
        List<Block> blocks = new ArrayList<>();
        for (int i = 0; i < or.operands().size(); i++) {
            Formula noEarlier = Formulas.not(Formulas.or(or.operands().subList(0, disjoint ? i : 0)));
            blocks.add(block.replacing(or, Formulas.and(or.operands().get(i), noEarlier), List.of()));
        }
        return blocks;
    }

    private Block flattened(Block block, Formula.AtLeast some) {
        Formula body = some.body();
        List<Var> renamed = new ArrayList<>();
        for (Var variable : some.variables()) {
            // A sibling may bind the same variable.
            Var fresh = new Var(--lastId, variable.name(), variable.kind());
            body = new Substitution(variable, fresh).apply(body);
            renamed.add(fresh);
        }
        return block.replacing(some, body, renamed);
    }

    /** Writes out a bound on a distance that ties a further variable to the tree: one case for each length. */
    private Optional<List<Block>> withPathsForDistance(Block block, VariableTree tree, boolean counted) {
        for (Formula conjunct : block.conjuncts()) {
            if (conjunct instanceof Formula.Within near
                    && near.from().isNode()
                    && near.to().isNode()
                    && tree.reaches(near.from()) != tree.reaches(near.to())
                    && near.distance() <= LONGEST_CYCLE) {
                boolean askedAgain = block.conjuncts().stream()
                        .anyMatch(it ->
                                !it.equals(near) && FormulaTraversal.free(it).containsAll(FormulaTraversal.free(near)));
                // Two paths to one node would count it twice.
                noticesCycles(counted ? 2L * near.distance() : 1);
                List<Block> blocks = new ArrayList<>(
                        List.of(block.replacing(near, Formulas.same(near.from(), near.to()), List.of())));
                for (int length = 1; length <= near.distance(); length++) {
                    blocks.add(withPath(block, near, length, counted || askedAgain));
                }
                return Optional.of(blocks);
            }
        }
        return Optional.empty();
    }

    private Block withPath(Block block, Formula.Within near, int length, boolean neverTurningBack) {
        List<Var> nodes = new ArrayList<>(List.of(near.from()));
        List<Formula> path = new ArrayList<>();
        for (int i = 1; i <= length; i++) {
            nodes.add(i == length ? near.to() : Var.node(--lastId, "between"));
            path.add(new Formula.Adjacent(nodes.get(i - 1), nodes.get(i), near.types(), false));
            if (neverTurningBack && i > 1) {
                path.add(Formulas.not(Formulas.same(nodes.get(i - 2), nodes.get(i))));
            }
        }
        return block.replacing(near, Formulas.and(path), nodes.subList(1, length));
    }

    /** Gives each conjunct its place in the case. If one has none yet, these blocks take the place of the case. */
    private Optional<List<Block>> sort(Block block, TreeCase sorted, boolean counted) {
        VariableTree tree = sorted.tree();
        if (!block.variables().stream().filter(Var::isNode).allMatch(tree::reaches)) {
            throw new NoTreePattern();
        }
        List<Formula> left = new ArrayList<>(block.conjuncts());
        for (Link link : tree.links()) {
            left.remove(link.atom());
            noticesCycles(counted && link.atom() instanceof Formula.Adjacent ? 2 : 1);
        }
        left.removeIf(conjunct -> marksDistinct(conjunct, sorted));
        // A relationship that is no link has to be merged into one, or ruled out, before a test can read it.
        left.sort((one, other) -> Boolean.compare(other instanceof Formula.Edge, one instanceof Formula.Edge));
        for (Formula conjunct : left) {
            Formula atom = conjunct instanceof Formula.Not not ? not.operand() : conjunct;
            boolean links = atom instanceof Formula.Same
                    || atom instanceof Formula.Within
                    || atom instanceof Formula.Adjacent
                    || atom instanceof Formula.Edge;
            if (!links) {
                place(conjunct, atom, sorted);
                continue;
            }
            Optional<List<Block>> replacements = decide(block, conjunct, atom, sorted);
            if (replacements.isPresent()) {
                return replacements;
            }
        }
        return Optional.empty();
    }

    private boolean marksDistinct(Formula conjunct, TreeCase sorted) {
        if (!(conjunct instanceof Formula.Not not) || !(not.operand() instanceof Formula.Same same)) {
            return false;
        }
        VariableTree tree = sorted.tree();
        boolean known = Stream.of(same.left(), same.right())
                .allMatch(it -> tree.has(it) || tree.linkOver(it).isPresent());
        List<Link> path = known ? path(same, tree) : List.of();
        if (path.size() != 2) {
            return false;
        }
        noticesCycles(same.left().isNode() ? 2 : 1);
        sorted.distinct().add(Set.copyOf(path));
        return true;
    }

    private static List<Link> path(Formula atom, VariableTree tree) {
        if (atom instanceof Formula.Same same && !same.left().isNode()) {
            return tree.path(
                    tree.linkOver(same.left()).orElseThrow(NoTreePattern::new),
                    tree.linkOver(same.right()).orElseThrow(NoTreePattern::new));
        }
        List<Var> ends = List.copyOf(
                FormulaTraversal.free(atom instanceof Formula.Edge ? VariableTree.withoutName(atom) : atom));
        if (!ends.stream().allMatch(tree::has)) {
            throw new NoTreePattern();
        }
        return tree.path(ends.get(0), ends.get(ends.size() - 1));
    }

    /** Decides a literal that links two variables. Empty if it holds in this case, or has become a filter. */
    private Optional<List<Block>> decide(Block block, Formula literal, Formula atom, TreeCase sorted) {
        List<Link> path = path(atom, sorted.tree());
        boolean adjacency = atom instanceof Formula.Adjacent || atom instanceof Formula.Edge;
        int reach = atom instanceof Formula.Within near ? near.distance() : adjacency ? 1 : 0;
        if (adjacency && path.size() == 1) {
            return onOneLink(block, literal, path.get(0), sorted);
        }
        boolean value = !adjacency && path.size() <= reach;
        if (value && atom instanceof Formula.Within near && !path.stream().allMatch(it -> isOver(it, near.types()))) {
            throw new NoTreePattern();
        }
        for (int i = 1; i < path.size() && !value; i++) {
            Link before = path.get(i - 1);
            Link after = path.get(i);
            if (!sorted.distinct().contains(Set.of(before, after))) {
                Formula turnsBack =
                        Formulas.same(VariableTree.outerEnd(before, after), VariableTree.outerEnd(after, before));
                if (block.conjuncts().contains(turnsBack)) {
                    throw new NoTreePattern();
                }
                return Optional.of(List.of(block.with(turnsBack), block.with(Formulas.not(turnsBack))));
            }
        }
        boolean ofRelationships =
                atom instanceof Formula.Same same && !same.left().isNode();
        noticesCycles(value ? 1 : (long) path.size() + reach - (ofRelationships ? 1 : 0));
        return value == literal.equals(atom) ? Optional.empty() : Optional.of(List.of());
    }

    private static boolean isOver(Link link, List<String> types) {
        if (types.isEmpty() || link.atom().equals(Formula.TRUE)) {
            return types.isEmpty();
        }
        List<String> own = VariableTree.withoutName(link.atom()).types();
        return !own.isEmpty() && types.containsAll(own);
    }

    /** Without parallel relationships, what is said of two neighbours is said of the link between them. */
    private Optional<List<Block>> onOneLink(Block block, Formula literal, Link link, TreeCase sorted) {
        noticesCycles(2);
        Var own = link.relationship();
        if (link.child().equals(sorted.tree().root())) {
            throw new NoTreePattern();
        }
        if (!(literal instanceof Formula.Edge edge)) {
            if (literal instanceof Formula.Not not && not.operand() instanceof Formula.Edge) {
                throw new NoTreePattern();
            }
            sorted.filters().computeIfAbsent(link, missing -> new ArrayList<>()).add(literal);
            return Optional.empty();
        }
        Var second = edge.relationship();
        if (own == null
                || !block.variables().contains(second)
                || sorted.tree().linkOver(second).isPresent()) {
            throw new NoTreePattern();
        }
        return Optional.of(List.of(
                block.replacing(edge, VariableTree.withoutName(edge), List.of()).merging(second, own)));
    }

    private static void place(Formula conjunct, Formula atom, TreeCase sorted) {
        VariableTree tree = sorted.tree();
        Set<Var> free = FormulaTraversal.free(conjunct);
        Var only = free.isEmpty() ? tree.root() : free.iterator().next();
        if (free.size() <= 1 && tree.reaches(only)) {
            sorted.conditions()
                    .computeIfAbsent(only, missing -> new ArrayList<>())
                    .add(conjunct);
            return;
        }
        Link link = tree.links().stream()
                .filter(it -> free.stream()
                        .allMatch(one ->
                                one.equals(it.parent()) || one.equals(it.child()) || one.equals(it.relationship())))
                .findFirst()
                .orElseThrow(NoTreePattern::new);
        if (FormulaShape.isPlainTest(atom) && !link.child().equals(tree.root())) {
            sorted.filters().computeIfAbsent(link, missing -> new ArrayList<>()).add(conjunct);
        } else {
            sorted.conditions()
                    .computeIfAbsent(link.child(), missing -> new ArrayList<>())
                    .add(conjunct);
        }
    }
}
