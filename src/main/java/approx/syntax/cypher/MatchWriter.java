package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Term;
import approx.logic.Var;
import approx.syntax.cypher.Patterns.Element;
import approx.syntax.cypher.Patterns.Piece;
import approx.syntax.cypher.Patterns.Repeat;
import approx.syntax.text.QueryLimits;
import approx.syntax.tree.SyntaxNode;
import approx.value.Comparison;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;

/**
 * Writes one MATCH clause as atoms, for one choice of its lengths. Node patterns that meet, as they do around a
 * quantified pattern or a length of zero, share one variable.
 */
final class MatchWriter {
    /** The names that one stretch of a pattern declares: the clause itself, or one turn of a {@link Repeat}. */
    private record Declarations(Map<String, Term> names, int turn, boolean repeated) {}

    private record Occurrence(Element element, Declarations frame) {}

    private record Hop(Patterns.Relationship pattern, Declarations frame) {}

    private record Placed(Occurrence occurrence, Var variable) {}

    private record Condition(SyntaxNode syntax, Declarations frame) {}

    private record Group(SyntaxNode variable, List<Declarations> turns) {}

    private final VariableScope outer;
    private final Translation translation;
    private final ToIntFunction<Repeat> lengths;
    private final Declarations clause = new Declarations(new HashMap<>(), 0, false);
    private final List<Var> variables = new ArrayList<>();
    private final List<Formula> atoms = new ArrayList<>();
    private final List<Formula.Edge> edges = new ArrayList<>();
    private final List<Placed> placed = new ArrayList<>();
    private final List<Condition> conditions = new ArrayList<>();
    private final List<Group> groups = new ArrayList<>();

    private MatchWriter(VariableScope outer, ToIntFunction<Repeat> lengths) {
        this.outer = outer;
        this.translation = outer.translation();
        this.lengths = lengths;
    }

    /** The variables that the clause adds, its conditions and the scope behind it, for each choice of its lengths. */
    static List<PartialBranch> eachChoiceOfLengths(Patterns.Match match, VariableScope outer) {
        List<Repeat> repeats = match.repeats();
        IdentityHashMap<Repeat, Integer> lengths = new IdentityHashMap<>();
        repeats.forEach(repeat -> lengths.put(repeat, repeat.min()));
        List<PartialBranch> choices = new ArrayList<>();
        do {
            choices.add(write(match, repeat -> Objects.requireNonNull(lengths.get(repeat)), outer));
        } while (advance(repeats, lengths));
        return choices;
    }

    /** Moves on to the next choice of lengths, like an odometer. False if there is none. */
    private static boolean advance(List<Repeat> repeats, Map<Repeat, Integer> lengths) {
        for (int i = repeats.size() - 1; i >= 0; i--) {
            Repeat repeat = repeats.get(i);
            if (lengths.merge(repeat, 1, Integer::sum) <= repeat.max()) {
                return true;
            }
            lengths.put(repeat, repeat.min());
        }
        return false;
    }

    private static PartialBranch write(Patterns.Match match, ToIntFunction<Repeat> lengths, VariableScope outer) {
        MatchWriter writer = new MatchWriter(outer, lengths);
        match.paths().forEach(writer::path);
        writer.groups.forEach(writer::declareGroup);
        writer.requireDifferentRelationships(match.syntax());
        match.where().ifPresent(where -> writer.conditions.add(new Condition(where, writer.clause)));
        // Conditions come last, as they may name any variable of the clause.
        VariableScope scope = outer.with(writer.clause.names(), writer.variables.size());
        writer.placed.forEach(element -> writer.describe(element, scope));
        writer.conditions.forEach(condition ->
                writer.atoms.add(Predicates.truth(condition.syntax(), within(condition.frame(), scope))
                        .when(true)));
        return new PartialBranch(writer.variables, Formulas.and(writer.atoms), scope);
    }

    private static VariableScope within(Declarations frame, VariableScope scope) {
        return frame.repeated() ? scope.with(frame.names(), 0) : scope;
    }

    private void path(Patterns.Path path) {
        List<List<Occurrence>> stops = new ArrayList<>(List.of(new ArrayList<>()));
        List<Hop> hops = new ArrayList<>();
        lay(path.pieces(), clause, stops, hops);

        List<Var> nodes = new ArrayList<>(List.of(node(stops.get(0))));
        List<Var> relationships = new ArrayList<>();
        for (int i = 0; i < hops.size(); i++) {
            Hop hop = hops.get(i);
            Var relationship =
                    bind(List.of(new Occurrence(hop.pattern().element(), hop.frame())), Var.Kind.RELATIONSHIP);
            List<Occurrence> stop = stops.get(i + 1);
            Var next = stop.isEmpty()
                    ? add(hop.pattern().element().syntax(), 2 * hop.frame().turn() + 1, Optional.empty(), Var.Kind.NODE)
                    : node(stop);
            link(hop.pattern(), relationship, nodes.get(i), next);
            relationships.add(relationship);
            nodes.add(next);
        }
        path.variable()
                .ifPresent(name -> declare(name, new Term.PathOf(List.copyOf(nodes), List.copyOf(relationships))));
    }

    /** Lays pieces out as stops, each with the node patterns that meet there, and the hops between them. */
    private void lay(List<Piece> pieces, Declarations frame, List<List<Occurrence>> stops, List<Hop> hops) {
        for (Piece piece : pieces) {
            if (piece instanceof Patterns.Node node) {
                stops.get(stops.size() - 1).add(new Occurrence(node.element(), frame));
            } else if (piece instanceof Patterns.Relationship relationship) {
                hops.add(new Hop(relationship, frame));
                stops.add(new ArrayList<>());
            } else if (piece instanceof Patterns.Filter filter) {
                conditions.add(new Condition(filter.where(), frame));
            } else if (piece instanceof Repeat repeat) {
                List<Declarations> turns = new ArrayList<>();
                for (int turn = 0; turn < lengths.applyAsInt(repeat); turn++) {
                    Declarations inner = new Declarations(new HashMap<>(), turn, true);
                    turns.add(inner);
                    lay(repeat.pieces(), inner, stops, hops);
                    repeat.where().ifPresent(where -> conditions.add(new Condition(where, inner)));
                }
                atoms.add(Formulas.of(repeat.min() <= repeat.max()));
                groupVariables(repeat).forEach(variable -> groups.add(new Group(variable, turns)));
            }
        }
    }

    private static Iterable<SyntaxNode> groupVariables(Repeat repeat) {
        Map<String, SyntaxNode> byName = new LinkedHashMap<>();
        Patterns.variables(repeat.pieces()).forEach(variable -> byName.putIfAbsent(variable.name(), variable));
        return byName.values();
    }

    private Var node(List<Occurrence> stop) {
        return bind(stop, Var.Kind.NODE);
    }

    /** The one variable of the occurrences: that of a name that is already bound, or else a new one. */
    private Var bind(List<Occurrence> occurrences, Var.Kind kind) {
        Var variable = occurrences.stream()
                .flatMap(occurrence -> bound(occurrence, kind).stream())
                .findFirst()
                .orElseGet(() -> create(occurrences, kind));
        for (Occurrence occurrence : occurrences) {
            translation.spend(1, occurrence.element().syntax());
            if (isNull(occurrence)) {
                atoms.add(Formula.FALSE);
            }
            Optional<Var> earlier = bound(occurrence, kind);
            if (earlier.isPresent()) {
                atoms.add(Formulas.same(variable, earlier.get()));
            } else {
                occurrence
                        .element()
                        .variable()
                        .ifPresent(name -> occurrence.frame().names().put(name.name(), new Term.Variable(variable)));
            }
            placed.add(new Placed(occurrence, variable));
        }
        return variable;
    }

    /** A pattern with a null in it has no match. */
    private boolean isNull(Occurrence occurrence) {
        return !occurrence.frame().repeated()
                && occurrence
                        .element()
                        .variable()
                        .flatMap(name -> outer.find(name.name()))
                        .filter(Terms.NULL::equals)
                        .isPresent();
    }

    private Optional<Var> bound(Occurrence occurrence, Var.Kind kind) {
        Declarations frame = occurrence.frame();
        return occurrence
                .element()
                .variable()
                .flatMap(name -> Optional.ofNullable(frame.names().get(name.name()))
                        .or(() -> frame.repeated() ? Optional.empty() : outer.find(name.name()))
                        .filter(term -> !term.equals(Terms.NULL))
                        .map(term -> Terms.entity(term)
                                .filter(variable -> variable.kind() == kind)
                                .orElseThrow(() -> otherKind(name, term, kind))));
    }

    private static RuntimeException otherKind(SyntaxNode name, Term term, Var.Kind kind) {
        String wanted = kind == Var.Kind.NODE ? "node" : "relationship";
        return name.error(name.name() + " is not a " + wanted + " variable of a pattern, so it cannot stand here. "
                + (Terms.entities(term).isPresent()
                        ? "Use another name."
                        : "Use a new name, and compare the two in WHERE."));
    }

    /** Names a new variable after the occurrence that a reader of the plan knows best. */
    private Var create(List<Occurrence> occurrences, Var.Kind kind) {
        List<Occurrence> named = occurrences.stream()
                .filter(occurrence -> occurrence.element().variable().isPresent())
                .toList();
        Occurrence chosen = named.stream()
                .filter(occurrence -> !occurrence.frame().repeated())
                .findFirst()
                .orElse(named.isEmpty() ? occurrences.get(0) : named.get(0));
        Declarations frame = chosen.frame();
        Optional<String> name = chosen.element()
                .variable()
                .map(variable -> variable.name() + (frame.repeated() ? "[" + frame.turn() + "]" : ""));
        return add(chosen.element().syntax(), 2 * frame.turn(), name, kind);
    }

    private Var add(SyntaxNode element, int slot, Optional<String> name, Var.Kind kind) {
        if (outer.variables() + variables.size() >= QueryLimits.VARIABLES) {
            throw element.error("The query has more than " + QueryLimits.VARIABLES + " nodes and relationships in its "
                    + "patterns, which is the limit. Shorten or split it.");
        }
        Var variable = translation.patternVariable(element, slot, name, kind);
        variables.add(variable);
        return variable;
    }

    private void link(Patterns.Relationship pattern, Var relationship, Var left, Var right) {
        List<String> types = pattern.element()
                .labels()
                .flatMap(LabelExpressions::alternatives)
                .orElse(List.of());
        translation.spend(1 + types.size(), pattern.element().syntax());
        Formula.Edge edge = pattern.leftwards()
                ? new Formula.Edge(relationship, right, left, types, true)
                : new Formula.Edge(relationship, left, right, types, pattern.directed());
        edges.add(edge);
        atoms.add(edge);
    }

    private void declareGroup(Group group) {
        List<Term> elements = group.turns().stream()
                .flatMap(turn ->
                        Optional.ofNullable(turn.names().get(group.variable().name())).stream())
                .toList();
        declare(group.variable(), new Term.ListOf(elements));
    }

    private void declare(SyntaxNode name, Term term) {
        if (outer.find(name.name()).isPresent() || clause.names().putIfAbsent(name.name(), term) != null) {
            throw name.error(name.name() + " names a path or a list here, and is also declared elsewhere. "
                    + "Use a new name, and compare the two in WHERE.");
        }
    }

    private void requireDifferentRelationships(SyntaxNode match) {
        translation.spend((long) edges.size() * (edges.size() - 1) / 2, match);
        for (int i = 0; i < edges.size(); i++) {
            for (Formula.Edge earlier : edges.subList(0, i)) {
                Formula.Edge edge = edges.get(i);
                if (edge.types().isEmpty()
                        || earlier.types().isEmpty()
                        || !Collections.disjoint(edge.types(), earlier.types())) {
                    atoms.add(Formulas.not(Formulas.same(earlier.relationship(), edge.relationship())));
                }
            }
        }
    }

    /** Adds the labels, properties and WHERE of one node or relationship pattern. */
    private void describe(Placed placement, VariableScope clauseScope) {
        Element element = placement.occurrence().element();
        Var variable = placement.variable();
        VariableScope scope = within(placement.occurrence().frame(), clauseScope);
        element.labels()
                .filter(labels -> variable.isNode()
                        || LabelExpressions.alternatives(labels).isEmpty())
                .ifPresent(labels -> atoms.add(LabelExpressions.test(labels, new Term.Variable(variable), scope)
                        .when(true)));
        for (Expressions.Entry entry :
                element.properties().map(Expressions::entries).orElse(List.of())) {
            Term value = Expressions.value(entry.value(), scope);
            atoms.add(new Formula.Test(
                    translation.apply(Comparison.EQUAL, new Term.Property(variable, entry.key()), value)));
        }
        element.where()
                .ifPresent(where -> atoms.add(Predicates.truth(where, scope).when(true)));
    }
}
