package approx.execute;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Var;
import approx.oracle.Direction;
import approx.oracle.Selection;
import approx.plan.Conjuncts;
import approx.plan.Move;
import approx.plan.Plan;
import approx.plan.Planner;
import approx.plan.Statistics;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Turns a plan into steps on one graph's cursors. */
final class PlanCompiler {
    private PlanCompiler() {}

    /** A pipeline over the tuples of new variables that satisfy a body. */
    static Pipeline quantifier(List<Var> variables, Formula body, RegisterScope outer) {
        ExecutionState state = outer.state;
        Plan plan = new Planner(Statistics.of(state.graph), state.guard, outer.variables(), body)
                .plan(List.of(), variables);
        return compile(plan, outer.with(plan.variables()));
    }

    /** @param scope has registers for all that the plan binds */
    static Pipeline compile(Plan plan, RegisterScope scope) {
        Set<Var> bound = new HashSet<>(scope.variables());
        plan.variables().forEach(bound::remove);
        Step[] steps = new Step[plan.stages.size()];
        for (int i = 0; i < steps.length; i++) {
            scope.state.guard.check();
            Plan.Stage stage = plan.stages.get(i);
            steps[i] = step(stage, scope, bound);
            steps[i].filters = ConditionCompiler.compile(stage.filters(), scope);
            if (steps[i] instanceof ExpandStep expand) {
                classifyFilters(expand, stage.filters(), scope);
            }
            bound.addAll(stage.move().binds());
        }
        return new Pipeline(ConditionCompiler.compile(plan.preconditions, scope), steps, scope.state);
    }

    private static Step step(Plan.Stage stage, RegisterScope scope, Set<Var> bound) {
        ExecutionState state = scope.state;
        Move move = stage.move();
        if (move instanceof Move.Lead lead) {
            return new LeadStep(scope.get(lead.variable()));
        }
        if (move instanceof Move.Expand expand) {
            Formula.Edge edge = expand.edge();
            return new ExpandStep(
                    state,
                    scope.get(expand.origin()),
                    selection(scope, edge.types(), edge.directed(), expand.forward()),
                    stage.fanOut(),
                    scope.get(edge.relationship()),
                    scope.get(expand.reached()));
        }
        if (move instanceof Move.Connect connect) {
            Formula.Edge edge = connect.edge();
            return new ConnectStep(
                    state,
                    scope.get(edge.from()),
                    scope.get(edge.to()),
                    selection(scope, edge.types(), edge.directed(), true),
                    scope.get(edge.relationship()));
        }
        if (move instanceof Move.Ends ends) {
            return new EndsStep(scope, ends.edge(), ends.open());
        }
        if (move instanceof Move.Copy copy) {
            return copy(scope.get(copy.from()), scope.get(copy.to()));
        }
        if (move instanceof Move.Neighbours neighbours) {
            return neighbours(neighbours, stage.fanOut(), scope);
        }
        if (move instanceof Move.Surroundings around) {
            Selection selection = Selection.of(state.graph, around.types(), Direction.BOTH);
            return new SurroundingsStep(
                    state, scope.get(around.centre()), around.distance(), selection, scope.get(around.reached()));
        }
        if (move instanceof Move.Project project) {
            Pipeline[] alternatives = project.alternatives().stream()
                    .map(plan -> compile(plan, scope.with(without(plan.variables(), project.variables()))))
                    .toArray(Pipeline[]::new);
            return new ProjectStep(state, alternatives, scope.get(project.variables()));
        }
        Move.Scan scan = (Move.Scan) move;
        return new ScanStep(scope, bound, scan.variable(), scan.conditions());
    }

    private static List<Var> without(List<Var> variables, Collection<Var> removed) {
        return variables.stream()
                .filter(variable -> !removed.contains(variable))
                .toList();
    }

    private static Step copy(Register from, Register to) {
        return new OnceStep(
                () -> {
                    to.set(from.id);
                    return true;
                },
                to);
    }

    private static Step neighbours(Move.Neighbours move, double fanOut, RegisterScope scope) {
        Selection selection =
                selection(scope, move.adjacent().types(), move.adjacent().directed(), move.forward());
        return new ExpandStep(
                scope.state, scope.get(move.origin()), selection, fanOut, null, scope.get(move.reached()));
    }

    static Register anyRelationship(ExecutionState state) {
        return new Register(Var.relationship(-1, "any"), state);
    }

    static Selection selection(RegisterScope scope, List<String> types, boolean directed, boolean forward) {
        return Selection.of(scope.state.graph, types, Conjuncts.direction(directed, forward));
    }

    private static void classifyFilters(ExpandStep step, List<Formula> filters, RegisterScope scope) {
        Set<Var> own = Set.of(step.relationship.variable, step.reached.variable);
        List<Condition> ownFilters = new ArrayList<>();
        List<Condition> joinFilters = new ArrayList<>();
        List<Var> excluded = new ArrayList<>();
        for (int i = 0; i < filters.size(); i++) {
            Formula filter = filters.get(i);
            // A test that is written after a join may rely on it not to fail, so it stays behind it.
            if (excluded.size() == joinFilters.size() && own.containsAll(FormulaTraversal.free(filter))) {
                ownFilters.add(step.filters[i]);
                continue;
            }
            joinFilters.add(step.filters[i]);
            if (filter instanceof Formula.Not not && not.operand() instanceof Formula.Same same) {
                excluded.add(own.contains(same.left()) ? same.right() : same.left());
            }
        }
        step.ownFilters = ownFilters.toArray(Condition.NONE);
        step.joinFilters = joinFilters.toArray(Condition.NONE);
        step.excluded = excluded.size() == joinFilters.size() ? scope.get(excluded) : null;
    }
}
