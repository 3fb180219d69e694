package approx.execute;

import approx.logic.Formula;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.IndexLostException;
import approx.oracle.Seek;
import approx.oracle.TokenKind;
import approx.plan.Conjuncts;
import approx.plan.PropertyTest;
import approx.plan.Statistics;
import approx.value.Comparison;
import approx.value.Identity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TemporalValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * Narrows a variable to a short list through its id or a property index. The list may hold too much, never too little:
 * the plan still checks every condition.
 */
public final class IndexLookup {
    private final Graph graph;
    private final EntityKind kind;
    private final int[] tokens;
    private final List<PropertyTest> tests = new ArrayList<>();

    /** A condition on a key: any one of some seeks. */
    private record Choice(int key, List<Seek> seeks, boolean equality) {}

    public IndexLookup(Graph graph, Var variable, List<Formula> conjuncts) {
        this.graph = graph;
        this.kind = variable.entityKind();
        this.tokens = variable.isNode()
                ? Conjuncts.labels(variable, conjuncts).stream()
                        .mapToInt(label -> graph.token(TokenKind.LABEL, label))
                        .toArray()
                : Conjuncts.edgeOf(variable, conjuncts)
                        .filter(edge -> edge.types().size() == 1)
                        .map(edge -> Statistics.typeTokens(graph, edge.types()))
                        .orElse(new int[0]);
        for (Formula conjunct : conjuncts) {
            PropertyTest test = PropertyTest.of(conjunct, variable);
            if (test != null) {
                tests.add(test);
            }
        }
    }

    List<PropertyTest> tests() {
        return tests;
    }

    /**
     * The shortest list of at most {@code cap} ids, sorted, that an id or index gives.
     *
     * @param operands the value of a term, or null if it is not known yet
     */
    public Optional<long[]> find(Function<Term, @Nullable AnyValue> operands, int cap) {
        Map<Integer, Choice> choices = new LinkedHashMap<>();
        for (PropertyTest test : tests) {
            AnyValue operand = operands.apply(test.operand());
            if (operand != null && test.subject() instanceof Term.Property property) {
                Choice choice = choice(graph.token(TokenKind.PROPERTY_KEY, property.key()), test.comparison(), operand);
                if (choice != null) {
                    choices.merge(choice.key(), choice, IndexLookup::narrower);
                }
            } else if (operand != null && test.subject() instanceof Term.Apply apply) {
                List<AnyValue> names = alternatives(test.comparison(), operand);
                if (names != null) {
                    return Optional.of(named((Identity) apply.operator(), names));
                }
            }
        }
        long[] best = null;
        for (List<Choice> combination : combinations(List.copyOf(choices.values()))) {
            for (int token : tokens) {
                long[] found = best != null && best.length <= 1
                        ? null
                        : seek(token, combination, best == null ? cap : best.length - 1);
                best = found == null ? best : found;
            }
        }
        return Optional.ofNullable(best);
    }

    /** The sets of keys that an index could be on, likely to be selective first. */
    private static List<List<Choice>> combinations(List<Choice> choices) {
        List<Choice> sorted = choices.stream()
                .sorted(Comparator.comparing(choice -> !choice.equality()))
                .toList();
        List<List<Choice>> combinations = new ArrayList<>();
        int composite = Math.min(sorted.size(), 5);
        for (int subset = (1 << composite) - 1; subset > 0; subset--) {
            if (Integer.bitCount(subset) > 1) {
                List<Choice> combination = new ArrayList<>();
                for (int i = 0; i < composite; i++) {
                    if ((subset >> i & 1) != 0) {
                        combination.add(sorted.get(i));
                    }
                }
                combinations.add(combination);
            }
        }
        sorted.forEach(choice -> combinations.add(List.of(choice)));
        return combinations;
    }

    private long @Nullable [] seek(int token, List<Choice> combination, int cap) {
        LongHashSet ids = new LongHashSet();
        return collect(token, combination, new ArrayList<>(), ids, cap) ? ids.toSortedArray() : null;
    }

    private boolean collect(int token, List<Choice> combination, List<Seek> chosen, LongHashSet ids, int cap) {
        if (chosen.size() == combination.size()) {
            Optional<IdCursor> cursor = graph.seek(kind, token, chosen);
            return cursor.isPresent() && drain(cursor.get(), ids, cap);
        }
        for (Seek seek : combination.get(chosen.size()).seeks()) {
            graph.guard().check();
            chosen.add(seek);
            if (!collect(token, combination, chosen, ids, cap)) {
                return false;
            }
            chosen.remove(chosen.size() - 1);
        }
        return true;
    }

    /** Adds the ids and closes the cursor. False if that makes more than {@code cap}, or the index is lost. */
    public static boolean drain(IdCursor cursor, LongHashSet ids, int cap) {
        try (cursor) {
            for (long id = cursor.next(); id != IdCursor.END; id = cursor.next()) {
                if (ids.add(id) && ids.size() > cap) {
                    return false;
                }
            }
            return true;
        } catch (IndexLostException lost) {
            return false;
        }
    }

    private long[] named(Identity identity, List<AnyValue> names) {
        LongHashSet ids = new LongHashSet();
        for (AnyValue name : names) {
            if (identity == Identity.ID && name instanceof NumberValue number && number.longValue() >= 0) {
                ids.add(number.longValue());
            } else if (identity == Identity.ELEMENT_ID && name instanceof TextValue text) {
                graph.idOf(kind, text.stringValue()).ifPresent(ids::add);
            }
        }
        return ids.toSortedArray();
    }

    /** The values of which the subject must equal one, or null if the test is of another kind. */
    private static @Nullable List<AnyValue> alternatives(Comparison comparison, AnyValue operand) {
        if (comparison == Comparison.IN && operand instanceof SequenceValue list) {
            List<AnyValue> values = new ArrayList<>();
            list.forEach(values::add);
            return values;
        }
        return comparison == Comparison.EQUAL ? List.of(operand) : null;
    }

    private static @Nullable Choice choice(int key, Comparison comparison, AnyValue operand) {
        if (key == Graph.NO_TOKEN || operand == Values.NO_VALUE) {
            return new Choice(key, List.of(), true);
        }
        List<AnyValue> values = alternatives(comparison, operand);
        if (values != null) {
            List<Seek> seeks = new ArrayList<>();
            for (AnyValue value : values) {
                if (!(value instanceof Value stored)) {
                    return null;
                }
                if (stored != Values.NO_VALUE) {
                    seeks.add(new Seek.Equal(key, stored));
                }
            }
            return new Choice(key, seeks, true);
        }
        Seek seek = operand instanceof Value stored ? inequality(key, comparison, stored) : null;
        return seek == null ? null : new Choice(key, List.of(seek), false);
    }

    private static @Nullable Seek inequality(int key, Comparison comparison, Value value) {
        boolean ordered = value instanceof TextValue
                || value instanceof TemporalValue<?, ?>
                || (value instanceof NumberValue number && !Double.isNaN(number.doubleValue()));
        return switch (comparison) {
            case LESS, LESS_OR_EQUAL -> ordered ? new Seek.Range(key, null, value) : null;
            case GREATER, GREATER_OR_EQUAL -> ordered ? new Seek.Range(key, value, null) : null;
            case STARTS_WITH -> text(key, Seek.TextMatch.PREFIX, value);
            case ENDS_WITH -> text(key, Seek.TextMatch.SUFFIX, value);
            case CONTAINS -> text(key, Seek.TextMatch.SUBSTRING, value);
            default -> null;
        };
    }

    private static @Nullable Seek text(int key, Seek.TextMatch match, Value value) {
        return value instanceof TextValue text ? new Seek.Text(key, match, text) : null;
    }

    /** One condition that both imply: an equality if there is one, else the range between two open ones. */
    private static Choice narrower(Choice first, Choice second) {
        if (first.equality() || second.equality()) {
            return first.equality() ? first : second;
        }
        if (first.seeks().get(0) instanceof Seek.Range left && second.seeks().get(0) instanceof Seek.Range right) {
            Value from = left.from() == null ? right.from() : left.from();
            Value to = left.to() == null ? right.to() : left.to();
            if (from != null && to != null && from.valueGroup() == to.valueGroup()) {
                boolean empty = Values.COMPARATOR.compare(from, to) > 0;
                return new Choice(
                        first.key(), empty ? List.of() : List.of(new Seek.Range(first.key(), from, to)), empty);
            }
        }
        return first;
    }
}
