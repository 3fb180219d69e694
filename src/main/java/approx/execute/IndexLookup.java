package approx.execute;

import approx.logic.Formula;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.IndexLostException;
import approx.oracle.PropertyIndex;
import approx.oracle.Seek;
import approx.oracle.TokenKind;
import approx.plan.Conjuncts;
import approx.plan.PropertyTest;
import approx.plan.SpatialTest;
import approx.plan.Statistics;
import approx.value.Comparison;
import approx.value.Identity;
import approx.value.Logic;
import approx.value.Operator;
import approx.value.Regex;
import approx.value.ScalarFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.TextValue;

/**
 * Narrows a variable to a short list through its id or a property index. The list may hold too much, never too little:
 * the plan still checks every condition.
 */
public final class IndexLookup {
    /** An index's size is that of its last sample, so one that seems somewhat too large to list is still tried. */
    private static final int SIZE_TOLERANCE = 2;

    private final Graph graph;
    private final Var variable;
    private final EntityKind kind;

    /** Every match has some token of each group: a label alone, or the types of a relationship. */
    private final List<int[]> tokenGroups;

    private final List<PropertyTest> tests = new ArrayList<>();
    private final List<SpatialTest> spatialTests = new ArrayList<>();
    private final Set<Integer> presentKeys = new HashSet<>();
    private final Set<Integer> textKeys = new HashSet<>();
    private final Map<Integer, List<PropertyIndex>> indexes = new HashMap<>();

    public IndexLookup(Graph graph, Var variable, List<Formula> conjuncts) {
        this.graph = graph;
        this.variable = variable;
        this.kind = variable.entityKind();
        this.tokenGroups = variable.isNode()
                ? Conjuncts.labels(variable, conjuncts).stream()
                        .map(label -> new int[] {graph.token(TokenKind.LABEL, label)})
                        .toList()
                : Conjuncts.edgeOf(variable, conjuncts).stream()
                        .filter(edge -> !edge.types().isEmpty())
                        .map(edge -> Statistics.typeTokens(graph, edge.types()))
                        .toList();
        for (Formula conjunct : conjuncts) {
            Optional.ofNullable(PropertyTest.of(conjunct, variable)).ifPresent(tests::add);
            Optional.ofNullable(SpatialTest.of(conjunct, variable)).ifPresent(spatialTests::add);
            if (conjunct instanceof Formula.Test test && test.term() instanceof Term.Apply apply) {
                addRequiredKeys(apply);
            }
        }
    }

    /** Notes the keys without which a test is not true. */
    private void addRequiredKeys(Term.Apply test) {
        Term first = test.arguments().isEmpty() ? test : test.arguments().get(0);
        boolean ofFirst = test.operator() == Logic.IS_NOT_NULL || test.operator() == Comparison.IN;
        addKeysThatMakeNull(ofFirst ? first : test);
        if (test.operator() instanceof Regex
                && first instanceof Term.Property property
                && property.entity().equals(variable)) {
            textKeys.add(token(property.key()));
        }
    }

    private void addKeysThatMakeNull(Term term) {
        if (term instanceof Term.Property property && property.entity().equals(variable)) {
            presentKeys.add(token(property.key()));
        } else if (term instanceof Term.Apply apply && passesNullOn(apply.operator())) {
            apply.arguments().forEach(this::addKeysThatMakeNull);
        }
    }

    private static boolean passesNullOn(Operator operator) {
        return (operator instanceof Comparison && operator != Comparison.IN)
                || operator instanceof Regex
                || operator == Logic.NOT
                || operator == Logic.PREDICATE
                || operator == ScalarFunction.POINT_DISTANCE
                || operator == ScalarFunction.POINT_WITHIN_BBOX;
    }

    private int token(String key) {
        return graph.token(TokenKind.PROPERTY_KEY, key);
    }

    List<PropertyTest> tests() {
        return tests;
    }

    /** The terms whose values {@link #find} asks for. */
    List<Term> operands() {
        return Stream.concat(
                        tests.stream().map(PropertyTest::operand),
                        spatialTests.stream().flatMap(test -> Stream.of(test.first(), test.second())))
                .toList();
    }

    /** Whether an index on its key alone, or the id, answers this conjunct's equality or spatial test. */
    public boolean answers(Formula conjunct) {
        SpatialTest spatial = SpatialTest.of(conjunct, variable);
        if (spatial != null) {
            return hasIndex(spatial.key(), true);
        }
        PropertyTest test = PropertyTest.of(conjunct, variable);
        return test != null
                && test.isEquality()
                && (!(test.subject() instanceof Term.Property property) || hasIndex(property.key(), false));
    }

    private boolean hasIndex(String key, boolean ofPoints) {
        return token(key) == Graph.NO_TOKEN
                || tokenGroups.stream()
                        .anyMatch(group -> Arrays.stream(group)
                                .allMatch(token -> indexes(token).stream()
                                        .anyMatch(index -> index.keys().equals(List.of(token(key)))
                                                && ofPoints == (index.type() == PropertyIndex.Type.POINT))));
    }

    private List<PropertyIndex> indexes(int token) {
        return indexes.computeIfAbsent(token, unseen -> graph.indexes(kind, token));
    }

    /**
     * The shortest list of at most {@code cap} ids, sorted, that an id or index gives.
     *
     * @param operands the value of a term, or null if it is not known yet
     */
    public Optional<long[]> find(Function<Term, @Nullable AnyValue> operands, int cap) {
        KeyConditions conditions = new KeyConditions(presentKeys);
        for (PropertyTest test : tests) {
            AnyValue operand = operands.apply(test.operand());
            if (operand != null && test.subject() instanceof Term.Property property) {
                int key = token(property.key());
                if (key == Graph.NO_TOKEN) {
                    conditions.add(key, List.of());
                } else {
                    conditions.add(key, test.comparison(), operand);
                }
            } else if (operand != null && test.subject() instanceof Term.Apply apply) {
                List<AnyValue> names = KeyConditions.alternatives(test.comparison(), operand);
                if (names != null) {
                    return Optional.of(named((Identity) apply.operator(), names));
                }
            }
        }
        for (SpatialTest test : spatialTests) {
            AnyValue first = operands.apply(test.first());
            AnyValue second = operands.apply(test.second());
            if (first != null && second != null) {
                conditions.add(token(test.key()), test.seeks(token(test.key()), first, second));
            }
        }
        textKeys.forEach(key -> conditions.add(key, List.of(KeyConditions.anyText(key))));
        long[] best = null;
        for (int[] group : presentKeys.isEmpty() ? List.<int[]>of() : tokenGroups) {
            long[] found = isShortEnough(best) ? null : union(group, conditions, best == null ? cap : best.length - 1);
            best = found == null ? best : found;
        }
        return Optional.ofNullable(best);
    }

    private static boolean isShortEnough(long @Nullable [] ids) {
        return ids != null && ids.length <= 1;
    }

    private long @Nullable [] union(int[] tokens, KeyConditions conditions, int cap) {
        LongHashSet ids = new LongHashSet();
        for (int token : tokens) {
            if (token != Graph.NO_TOKEN && !conditions.areImpossible()) {
                long[] found = shortest(token, conditions, cap - ids.size());
                if (found == null) {
                    return null;
                }
                ids.addAll(found);
            }
        }
        return ids.toSortedArray();
    }

    /** Tries the indexes that are likely to be selective first, so that the others are given up early. */
    private long @Nullable [] shortest(int token, KeyConditions conditions, int cap) {
        List<List<List<Seek>>> queries = indexes(token).stream()
                .flatMap(index -> conditions.on(index).stream()
                        .filter(query -> !KeyConditions.readsAll(query.get(0).get(0))
                                || index.size() <= (long) SIZE_TOLERANCE * cap))
                .sorted(Comparator.comparingInt(IndexLookup::selectivityRank))
                .toList();
        long[] best = null;
        for (List<List<Seek>> query : queries) {
            LongHashSet ids = new LongHashSet();
            if (!isShortEnough(best)
                    && collect(token, query, new ArrayList<>(), ids, best == null ? cap : best.length - 1)) {
                best = ids.toArray();
            }
        }
        return best;
    }

    private static int selectivityRank(List<List<Seek>> query) {
        return -query.stream()
                .map(any -> any.get(0))
                .mapToInt(seek -> seek instanceof Seek.Equal ? 2 : KeyConditions.readsAll(seek) ? 0 : 1)
                .sum();
    }

    private boolean collect(int token, List<List<Seek>> query, List<Seek> chosen, LongHashSet ids, int cap) {
        if (chosen.size() == query.size()) {
            Optional<IdCursor> cursor = graph.seek(kind, token, chosen);
            return cursor.isPresent() && drain(cursor.get(), ids, cap);
        }
        for (Seek seek : query.get(chosen.size())) {
            graph.guard().check();
            chosen.add(seek);
            if (!collect(token, query, chosen, ids, cap)) {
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
}
