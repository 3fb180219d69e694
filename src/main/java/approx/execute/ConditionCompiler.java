package approx.execute;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Term;
import approx.neighbourhood.NeighbourhoodType;
import approx.oracle.Direction;
import approx.oracle.NodeCursor;
import approx.oracle.Selection;
import approx.oracle.TokenKind;
import java.util.List;
import org.neo4j.values.storable.Values;

/** Turns a formula whose free variables are all bound into a check. */
final class ConditionCompiler {
    private ConditionCompiler() {}

    static Condition[] compile(List<Formula> formulas, RegisterScope scope) {
        return formulas.stream().map(formula -> compile(formula, scope)).toArray(Condition[]::new);
    }

    static Condition compile(Formula formula, RegisterScope scope) {
        scope.state.guard.check();
        if (formula instanceof Formula.Not not) {
            return negation(not.operand(), scope);
        }
        if (formula instanceof Formula.And and) {
            Condition[] operands = compile(and.operands(), scope);
            return () -> Condition.all(operands);
        }
        if (formula instanceof Formula.Or or) {
            return any(compile(or.operands(), scope));
        }
        if (formula instanceof Formula.AtLeast atLeast) {
            Pipeline witnesses = PlanCompiler.quantifier(atLeast.variables(), atLeast.body(), scope);
            long count = atLeast.count();
            Condition check = () -> witnesses.count(count) >= count;
            return FormulaTraversal.free(atLeast).isEmpty() ? once(check, scope.state) : check;
        }
        return atom(formula, scope);
    }

    private static Condition negation(Formula operand, RegisterScope scope) {
        if (operand instanceof Formula.Same same) {
            Register left = scope.get(same.left());
            Register right = scope.get(same.right());
            return () -> left.id != right.id;
        }
        Condition condition = compile(operand, scope);
        return () -> !condition.holds();
    }

    private static Condition any(Condition[] operands) {
        return () -> {
            for (Condition operand : operands) {
                if (operand.holds()) {
                    return true;
                }
            }
            return false;
        };
    }

    private static Condition once(Condition sentence, ExecutionState state) {
        Evaluator value = TermCompiler.once(() -> Values.booleanValue(sentence.holds()), state);
        return () -> TermCompiler.isTrue(value.evaluate());
    }

    private static Condition atom(Formula formula, RegisterScope scope) {
        if (formula instanceof Formula.HasLabel label) {
            Register register = scope.get(label.node());
            int token = scope.state.graph.token(TokenKind.LABEL, label.label());
            return () -> {
                NodeCursor node = register.node();
                return node != null && node.hasLabel(token);
            };
        }
        if (formula instanceof Formula.Same same) {
            Register left = scope.get(same.left());
            Register right = scope.get(same.right());
            return () -> left.id == right.id;
        }
        if (formula instanceof Formula.Test test) {
            return test(test.term(), scope);
        }
        if (formula instanceof Formula.Edge edge) {
            return givesAValue(new EndsStep(scope, edge, List.of()));
        }
        if (formula instanceof Formula.Adjacent adjacent) {
            return givesAValue(new ConnectStep(
                    scope.state,
                    scope.get(adjacent.from()),
                    scope.get(adjacent.to()),
                    PlanCompiler.selection(scope, adjacent.types(), adjacent.directed(), true),
                    PlanCompiler.anyRelationship(scope.state)));
        }
        if (formula instanceof Formula.Within within) {
            return within(within, scope);
        }
        if (formula instanceof Formula.Sphere sphere) {
            return sphere(sphere, scope);
        }
        if (formula instanceof Formula.Global global) {
            Register[] anchors = scope.get(global.anchors());
            long[] nodes = new long[anchors.length];
            GlobalCounts globals = scope.state.globals;
            return () -> globals.holds(global, locations(anchors, nodes));
        }
        boolean value = ((Formula.Constant) formula).value();
        return () -> value;
    }

    private static Condition test(Term term, RegisterScope scope) {
        Evaluator value = TermCompiler.compile(term, scope);
        return () -> TermCompiler.isTrue(value.evaluate());
    }

    private static Condition givesAValue(Step step) {
        return () -> {
            step.open();
            return step.advance();
        };
    }

    private static Condition sphere(Formula.Sphere sphere, RegisterScope scope) {
        NeighbourhoodType.Recogniser recogniser = sphere.type().recogniser(scope.state.graph);
        scope.state.onClose(recogniser::close);
        Register[] centres = scope.get(sphere.centres());
        long[] nodes = new long[centres.length];
        return () -> recogniser.matches(locations(centres, nodes));
    }

    private static long[] locations(Register[] registers, long[] into) {
        for (int i = 0; i < registers.length; i++) {
            into[i] = registers[i].location();
        }
        return into;
    }

    /** Searches half the way from each end. The half around the end that was bound first is kept while it stays. */
    private static Condition within(Formula.Within within, RegisterScope scope) {
        Register from = scope.get(within.from());
        Register to = scope.get(within.to());
        Register anchor = from.order <= to.order ? from : to;
        Register other = from.order <= to.order ? to : from;
        Selection selection = Selection.of(scope.state.graph, within.types(), Direction.BOTH);
        BreadthFirstSearch aroundAnchor = new BreadthFirstSearch(scope.state, selection);
        BreadthFirstSearch aroundOther = new BreadthFirstSearch(scope.state, selection);
        int nearHalf = within.distance() / 2;
        return new Condition() {
            private long anchorVersion;

            @Override
            public boolean holds() {
                if (anchorVersion != anchor.version) {
                    aroundAnchor.start(anchor.location(), within.distance() - nearHalf);
                    while (aroundAnchor.next() >= 0) {
                        scope.state.guard.check();
                    }
                    anchorVersion = anchor.version;
                }
                aroundOther.start(other.location(), nearHalf);
                for (long node = aroundOther.next(); node >= 0; node = aroundOther.next()) {
                    if (aroundAnchor.hasFound(node)) {
                        return true;
                    }
                }
                return false;
            }
        };
    }
}
