package approx.syntax.cypher;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Term;
import approx.logic.Var;
import approx.neighbourhood.NeighbourhoodType;
import approx.oracle.ApproxException;
import approx.oracle.Graph;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.oracle.NodeCursor;
import approx.oracle.RelationshipCursor;
import approx.syntax.text.QueryLimits;
import approx.syntax.tree.SyntaxNode;
import approx.value.Entities;
import approx.value.Functions;
import approx.value.NamedFunction;
import approx.value.Operator;
import approx.value.References;
import approx.value.Suggestions;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.neo4j.values.AnyValue;
import org.neo4j.values.virtual.MapValue;

/** The state of one translation from Cypher: its inputs, the variables that it made, and the work that it may do. */
final class Translation {
    private static final int STEP_BYTES = 64;
    private static final int STEPS_PER_CHARGE = 1024;

    // A translation may be cached, so its computed constants stay in proportion to its text and parameters.
    private static final int SMALL_CONSTANT_BYTES = 256;
    private static final int CONSTANT_BYTES = 256 * 1024;
    private static final int CONSTANT_BYTES_PER_PARAMETER_BYTE = 4;

    /** A pattern element gives this many variables at most: a relationship and a node for each repetition. */
    private static final int IDS_PER_OFFSET = 2 * QueryLimits.PATH_LENGTH + 2;

    private final MapValue params;
    private final Clock clock;
    private final Guard guard;
    private final Entities noEntities;
    private final Map<String, NamedFunction> functions;
    private final Map<String, Term> parameters = new HashMap<>();
    private final Map<Integer, Var> patternVariables = new HashMap<>();
    private final Map<String, NeighbourhoodType> types = new HashMap<>();
    private int nextId = (QueryLimits.TEXT_BYTES + 1) * IDS_PER_OFFSET;
    private int anonymous;
    private long steps;
    private long constantBytesLeft = CONSTANT_BYTES;

    Translation(MapValue params, Clock clock, Guard guard) {
        this.params = params;
        this.clock = clock;
        this.guard = guard;
        this.noEntities = new NoEntities(new MemoryGraph(guard));
        this.functions = Functions.byName(clock.getZone());
    }

    Clock clock() {
        return clock;
    }

    Guard guard() {
        return guard;
    }

    Map<String, NamedFunction> functions() {
        return functions;
    }

    /** The work so far. It grows by at least the size of what is made, counting a part once for each use. */
    long spent() {
        return steps;
    }

    void spend(long more, SyntaxNode where) {
        guard.check();
        if (steps + more > QueryLimits.PARTS) {
            throw where.error("Written out, the query has more than " + QueryLimits.PARTS
                    + " parts, which is the limit. " + "Narrow its variable lengths, or split it into several calls.");
        }
        long charges = (steps + more) / STEPS_PER_CHARGE - steps / STEPS_PER_CHARGE;
        if (charges > 0) {
            guard.charge(charges * STEPS_PER_CHARGE * STEP_BYTES);
        }
        steps += more;
    }

    void spendOnCopies(Formula formula, int copies, SyntaxNode where) {
        if (copies > 0) {
            FormulaTraversal.walk(formula, part -> spend(copies, where), part -> spend(copies, where));
        }
    }

    void spendOnCopy(Term term, SyntaxNode where) {
        Terms.entities(term)
                .ifPresentOrElse(
                        variables -> spend(variables.size(), where),
                        () -> FormulaTraversal.walk(term, part -> spend(1, where), part -> spend(1, where)));
    }

    Term parameter(SyntaxNode parameter) {
        String name = parameter.parts().past("DOLLAR").last().name();
        if (!params.containsKey(name)) {
            List<String> given = new ArrayList<>();
            params.keySet().forEach(given::add);
            throw parameter.error("The parameter $" + name + " has no value. Pass it in config.params: {params: {"
                    + name + ": ...}}." + Suggestions.didYouMean(name, given));
        }
        return parameters.computeIfAbsent(name, key -> {
            AnyValue value = References.detach(params.get(key), guard);
            constantBytesLeft += CONSTANT_BYTES_PER_PARAMETER_BYTE * value.estimatedHeapUsage();
            return new Term.Constant(value);
        });
    }

    NeighbourhoodType neighbourhoodType(String text, SyntaxNode where) {
        try {
            return types.computeIfAbsent(text, unseen -> NeighbourhoodType.parse(unseen, guard));
        } catch (ApproxException damaged) {
            guard.check();
            throw where.error(String.valueOf(damaged.getMessage()));
        }
    }

    /** The variable of a pattern element. Its id follows from the text, so all choices of lengths agree on it. */
    Var patternVariable(SyntaxNode element, int slot, Optional<String> name, Var.Kind kind) {
        return patternVariables.computeIfAbsent(
                element.start() * IDS_PER_OFFSET + slot,
                id -> new Var(id, name.orElseGet(() -> "_" + ++anonymous), kind));
    }

    Var freshVariable(String name, Var.Kind kind) {
        return new Var(nextId++, name, kind);
    }

    /** The operator on these arguments, computed now if they are constants. */
    Term apply(Operator operator, Term... arguments) {
        return apply(operator, List.of(arguments));
    }

    Term apply(Operator operator, List<Term> arguments) {
        Optional<AnyValue[]> values = Terms.constants(arguments);
        if (values.isPresent()) {
            try {
                AnyValue result = operator.apply(values.get(), noEntities);
                if (hasRoomFor(result)) {
                    return new Term.Constant(result);
                }
            } catch (ApproxException notNow) {
                // It needs the graph, or it fails, which is an error only if a row gets as far as this term.
                guard.check();
            }
        }
        return new Term.Apply(operator, List.copyOf(arguments));
    }

    private boolean hasRoomFor(AnyValue constant) {
        long bytes = constant.estimatedHeapUsage();
        if (bytes <= SMALL_CONSTANT_BYTES) {
            return true;
        }
        constantBytesLeft -= bytes;
        return constantBytesLeft >= 0;
    }

    /** Lets an operator reach the guard, and stops one that would read a node or relationship. */
    private record NoEntities(Graph graph) implements Entities {
        @Override
        public NodeCursor node(long id) {
            throw new ApproxException("A constant cannot read a node.");
        }

        @Override
        public RelationshipCursor relationship(long id) {
            throw new ApproxException("A constant cannot read a relationship.");
        }
    }
}
