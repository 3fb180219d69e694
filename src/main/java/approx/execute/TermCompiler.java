package approx.execute;

import approx.logic.FormulaTraversal;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.ApproxException;
import approx.oracle.EntityCursor;
import approx.oracle.TokenKind;
import approx.value.Comparison;
import approx.value.ConstantList;
import approx.value.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.SequenceValue;
import org.neo4j.values.storable.BooleanValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.VirtualValues;

/** Turns a term into an evaluator. */
final class TermCompiler {
    private static final int LARGE_VALUE_BYTES = 16 * 1024;

    private TermCompiler() {}

    static Evaluator compile(Term term, RegisterScope scope) {
        if (term instanceof Term.Constant constant) {
            AnyValue value = constant.value();
            return () -> value;
        }
        if (term instanceof Term.Variable variable) {
            return scope.get(variable.variable())::value;
        }
        if (term instanceof Term.Property property) {
            int key = scope.state.graph.token(TokenKind.PROPERTY_KEY, property.key());
            return new PropertyReader(scope.get(property.entity()), key);
        }
        if (term instanceof Term.Apply apply) {
            return hashedIn(apply, scope)
                    .orElseGet(() -> apply(apply.operator(), compile(apply.arguments(), scope), scope.state));
        }
        if (term instanceof Term.Conditional choice) {
            Evaluator condition = compile(choice.condition(), scope);
            Evaluator then = compile(choice.then(), scope);
            Evaluator otherwise = compile(choice.otherwise(), scope);
            return () -> (isTrue(condition.evaluate()) ? then : otherwise).evaluate();
        }
        if (term instanceof Term.ListOf list) {
            Evaluator[] elements = compile(list.elements(), scope);
            return () -> {
                AnyValue[] values = new AnyValue[elements.length];
                long charged = evaluateCharged(elements, values, scope.state);
                if (charged > 0) {
                    scope.state.release(charged);
                }
                return VirtualValues.list(values);
            };
        }
        if (term instanceof Term.PathOf path) {
            Register[] nodes = scope.get(path.nodes());
            Register[] relationships = scope.get(path.relationships());
            return () -> VirtualValues.pathReference(ids(nodes), ids(relationships));
        }
        if (term instanceof Term.Each each) {
            return each(each, scope);
        }
        return term instanceof Term.Reduce reduce ? reduce(reduce, scope) : subquery(term, scope);
    }

    static Evaluator[] compile(List<Term> terms, RegisterScope scope) {
        return terms.stream().map(term -> compile(term, scope)).toArray(Evaluator[]::new);
    }

    static AnyValue[] evaluate(Evaluator[] evaluators, AnyValue[] into) {
        for (int i = 0; i < evaluators.length; i++) {
            into[i] = evaluators[i].evaluate();
        }
        return into;
    }

    static boolean isTrue(AnyValue value) {
        if (value instanceof BooleanValue truth) {
            return truth.booleanValue();
        }
        if (value == Values.NO_VALUE) {
            return false;
        }
        throw new ApproxException("A condition must be true, false or null, but it is " + value
                + ". Compare the value with something, or test it with IS NOT NULL.");
    }

    /** For a term without free variables, which may take a scan. */
    static Evaluator once(Evaluator closed, ExecutionState state) {
        return new Evaluator() {
            private @Nullable AnyValue value;

            @Override
            public AnyValue evaluate() {
                if (value == null) {
                    long work = state.work;
                    value = closed.evaluate();
                    state.work = work;
                }
                return value;
            }
        };
    }

    private static long[] ids(Register[] registers) {
        return Arrays.stream(registers).mapToLong(register -> register.id).toArray();
    }

    private static Optional<Evaluator> hashedIn(Term.Apply apply, RegisterScope scope) {
        if (apply.operator() != Comparison.IN || !(apply.arguments().get(1) instanceof Term.Constant list)) {
            return Optional.empty();
        }
        return ConstantList.of(list.value()).map(hashed -> {
            scope.state.charge(hashed.bytes());
            Evaluator element = compile(apply.arguments().get(0), scope);
            return () -> hashed.contains(element.evaluate());
        });
    }

    private static Evaluator apply(Operator operator, Evaluator[] arguments, ExecutionState state) {
        if (operator instanceof Comparison comparison) {
            Evaluator left = arguments[0];
            Evaluator right = arguments[1];
            return () -> comparison.compare(left.evaluate(), right.evaluate());
        }
        AnyValue[] values = new AnyValue[arguments.length];
        return () -> {
            long charged = evaluateCharged(arguments, values, state);
            AnyValue result = operator.apply(values, state);
            if (charged > 0) {
                Arrays.fill(values, Values.NO_VALUE);
                state.release(charged);
            }
            return result;
        };
    }

    /** Charges each large operand, which is held while the later ones are computed. Returns the sum. */
    private static long evaluateCharged(Evaluator[] operands, AnyValue[] into, ExecutionState state) {
        long charged = 0;
        for (int i = 0; i < operands.length; i++) {
            into[i] = operands[i].evaluate();
            long bytes = into[i].estimatedHeapUsage();
            if (bytes > LARGE_VALUE_BYTES) {
                state.charge(bytes);
                charged += bytes;
            }
        }
        return charged;
    }

    private static Evaluator subquery(Term term, RegisterScope scope) {
        Evaluator evaluator;
        if (term instanceof Term.Count count) {
            Pipeline rows = PlanCompiler.quantifier(count.variables(), count.body(), scope);
            evaluator = () -> Values.longValue(rows.count(Long.MAX_VALUE));
        } else {
            Condition condition = ConditionCompiler.compile(((Term.Holds) term).formula(), scope);
            evaluator = () -> Values.booleanValue(condition.holds());
        }
        List<Var> free = List.copyOf(FormulaTraversal.free(term));
        return free.isEmpty() ? once(evaluator, scope.state) : onceForEach(scope.get(free), evaluator);
    }

    /** A count that WITH has named may be read in an inner loop, where its own variables do not change. */
    private static Evaluator onceForEach(Register[] inputs, Evaluator subquery) {
        return new Evaluator() {
            private long versions;
            private AnyValue value = Values.NO_VALUE;

            @Override
            public AnyValue evaluate() {
                // Versions only grow, so their sum changes whenever one does.
                long now = 0;
                for (Register input : inputs) {
                    now += input.version;
                }
                if (now != versions) {
                    value = subquery.evaluate();
                    versions = now;
                }
                return value;
            }
        };
    }

    private static Evaluator each(Term.Each each, RegisterScope outer) {
        ExecutionState state = outer.state;
        Evaluator list = compile(each.list(), outer);
        RegisterScope scope = outer.with(List.of(each.element()));
        Register element = scope.get(each.element());
        Evaluator filter = compile(each.filter(), scope);
        Evaluator result = compile(each.result(), scope);
        return () -> {
            AnyValue source = list.evaluate();
            if (source == Values.NO_VALUE) {
                return source;
            }
            List<AnyValue> results = new ArrayList<>();
            long charged = 0;
            for (AnyValue value : elements(source)) {
                state.guard.check();
                element.set(value);
                if (isTrue(filter.evaluate())) {
                    AnyValue mapped = result.evaluate();
                    long bytes = Long.BYTES + mapped.estimatedHeapUsage();
                    state.charge(bytes);
                    charged += bytes;
                    results.add(mapped);
                }
            }
            state.release(charged);
            return VirtualValues.fromList(results);
        };
    }

    private static Evaluator reduce(Term.Reduce reduce, RegisterScope outer) {
        ExecutionState state = outer.state;
        Evaluator initial = compile(reduce.initial(), outer);
        Evaluator list = compile(reduce.list(), outer);
        RegisterScope scope = outer.with(List.of(reduce.accumulator(), reduce.element()));
        Register accumulator = scope.get(reduce.accumulator());
        Register element = scope.get(reduce.element());
        Evaluator step = compile(reduce.step(), scope);
        return () -> {
            AnyValue source = list.evaluate();
            if (source == Values.NO_VALUE) {
                return source;
            }
            AnyValue result = initial.evaluate();
            for (AnyValue value : elements(source)) {
                state.guard.check();
                accumulator.set(result);
                element.set(value);
                result = step.evaluate();
                // An accumulator can double at each step; asking for its size ends that at the transaction's limit.
                long bytes = result.estimatedHeapUsage();
                state.charge(bytes);
                state.release(bytes);
            }
            return result;
        };
    }

    /** Cypher reads a single value as a list of one. */
    private static Iterable<AnyValue> elements(AnyValue value) {
        return value instanceof SequenceValue sequence ? sequence : List.of(value);
    }

    /** Reads a property once for each value of its register, however often an inner loop asks. */
    private static final class PropertyReader implements Evaluator {
        private final Register register;
        private final int key;
        private long version;
        private AnyValue value = Values.NO_VALUE;

        PropertyReader(Register register, int key) {
            this.register = register;
            this.key = key;
        }

        @Override
        public AnyValue evaluate() {
            if (version != register.version) {
                EntityCursor entity = register.entity();
                value = entity == null ? Values.NO_VALUE : entity.property(key);
                version = register.version;
            }
            return value;
        }
    }
}
