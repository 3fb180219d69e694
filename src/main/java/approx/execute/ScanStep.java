package approx.execute;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.ApproxException;
import approx.oracle.Direction;
import approx.oracle.EntityKind;
import approx.oracle.ExpandCursor;
import approx.oracle.Graph;
import approx.oracle.IdCursor;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import approx.oracle.TimeLimitException;
import approx.plan.Conjuncts;
import approx.plan.PropertyTest;
import approx.plan.Statistics;
import approx.value.Comparison;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Value;
import org.neo4j.values.storable.Values;

/**
 * Binds a variable that nothing ties. It uses an index if one fits. A value join without one reads the candidates into
 * a hash table when it runs for the second time, so it costs two scans and not one a row.
 */
final class ScanStep extends Step {
    private static final int MOST_FROM_INDEX = 100_000;
    private static final int FEW = 16;
    private static final int BYTES_PER_ENTRY = 128;

    private final ExecutionState state;
    private final Register scanned;
    private final IndexLookup lookup;
    private final int label;
    private final Map<Term, Evaluator> operands = new HashMap<>();
    private @Nullable Join join;
    private @Nullable Map<Value, LongArrayList> table;
    private boolean ranBefore;
    private long listedSoFar;
    private IdCursor ids = IdCursor.of();

    /** An equality between a property of the scanned variable and a term over earlier ones. */
    private record Join(Evaluator property, Term operand) {}

    ScanStep(RegisterScope scope, Set<Var> bound, Var variable, List<Formula> conditions) {
        super(scope.get(variable));
        state = scope.state;
        scanned = scope.get(variable);
        lookup = new IndexLookup(state.graph, variable, conditions);
        label = Statistics.rarest(state.graph, Conjuncts.labels(variable, conditions));
        for (Term operand : lookup.operands()) {
            if (bound.containsAll(FormulaTraversal.free(operand)) && !FormulaTraversal.hasSubquery(operand)) {
                operands.put(operand, TermCompiler.compile(operand, scope));
            }
        }
        for (PropertyTest test : lookup.tests()) {
            if (operands.containsKey(test.operand())
                    && test.comparison() == Comparison.EQUAL
                    && test.subject() instanceof Term.Property
                    && (join == null || !(test.operand() instanceof Term.Constant))) {
                join = new Join(TermCompiler.compile(test.subject(), scope), test.operand());
            }
        }
        state.onClose(() -> ids.close());
    }

    @Override
    void open() {
        ids.close();
        Optional<long[]> listed = table != null ? Optional.empty() : lookup.find(this::valueOf, MOST_FROM_INDEX);
        // An index on another condition can give the same long list for every row, until the table would have paid.
        listedSoFar += listed.map(list -> Math.max(0, list.length - FEW)).orElse(0);
        if (listed.isPresent() && (join == null || listedSoFar < 2 * state.graph.nodeCount(label))) {
            ids = IdCursor.of(listed.get());
        } else if (join != null && ranBefore && valueOf(join.operand()) instanceof Value key) {
            LongArrayList partners = table(join).get(key);
            ids = partners == null ? IdCursor.of() : IdCursor.of(partners.toArray());
        } else {
            ids = everything();
        }
        ranBefore = true;
    }

    private @Nullable AnyValue valueOf(Term term) {
        Evaluator operand = operands.get(term);
        try {
            return operand == null ? null : operand.evaluate();
        } catch (TimeLimitException timeUp) {
            throw timeUp;
        } catch (ApproxException ofTheExpression) {
            // That is an error only if a row gets as far as the condition.
            return null;
        }
    }

    private Map<Value, LongArrayList> table(Join on) {
        if (table == null) {
            Map<Value, LongArrayList> built = new HashMap<>();
            ids = everything();
            while (advance()) {
                if (on.property().evaluate() instanceof Value key && key != Values.NO_VALUE) {
                    state.charge(BYTES_PER_ENTRY + key.estimatedHeapUsage());
                    built.computeIfAbsent(key, missing -> new LongArrayList(1)).add(scanned.id);
                }
            }
            ids.close();
            table = built;
        }
        return table;
    }

    private IdCursor everything() {
        Graph graph = state.graph;
        if (!scanned.variable.isNode()) {
            return new AllRelationships(graph);
        }
        Optional<IdCursor> labelled = label == Graph.ANY ? Optional.empty() : graph.scan(EntityKind.NODE, label);
        return labelled.orElseGet(() -> IdCursor.below(graph.nodeIdBound()));
    }

    @Override
    boolean advance() {
        for (long id = ids.next(); id != IdCursor.END; id = ids.next()) {
            scanned.set(id);
            if (scanned.entity() != null) {
                return true;
            }
        }
        return false;
    }

    /** Goes through the nodes, as not every store format numbers its relationships densely. */
    private static final class AllRelationships implements IdCursor {
        private final IdCursor sources;
        private final NodeCursor node;
        private final ExpandCursor relationships;
        private final Selection outgoing;
        private boolean walking;

        AllRelationships(Graph graph) {
            sources = IdCursor.below(graph.nodeIdBound());
            node = graph.nodeCursor();
            relationships = graph.expandCursor();
            outgoing = Selection.of(graph, List.of(), Direction.OUTGOING);
        }

        @Override
        public long next() {
            while (!walking || !relationships.next()) {
                long source = sources.next();
                if (source == END) {
                    return END;
                }
                walking = node.seek(source);
                if (walking) {
                    relationships.start(node, outgoing);
                }
            }
            return relationships.relationship();
        }

        @Override
        public void close() {
            relationships.close();
            node.close();
        }
    }
}
