package approx.plan;

import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Seek;
import approx.value.Comparison;
import approx.value.Logic;
import approx.value.ScalarFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.CoordinateReferenceSystem;
import org.neo4j.values.storable.NumberValue;
import org.neo4j.values.storable.PointValue;
import org.neo4j.values.storable.Values;

/**
 * A conjunct that a point index can answer: {@code point.withinBBox(v.key, first, second)}, or
 * {@code point.distance(v.key, first) < second}. Neither operand uses the variable.
 */
public record SpatialTest(String key, boolean box, Term first, Term second) {
    private static final double DATE_LINE = 180;

    public static @Nullable SpatialTest of(Formula conjunct, Var variable) {
        if (!(conjunct instanceof Formula.Test test) || !(test.term() instanceof Term.Apply apply)) {
            return null;
        }
        List<Term> sides = apply.arguments();
        if (apply.operator() == Comparison.LESS || apply.operator() == Comparison.LESS_OR_EQUAL) {
            return near(sides.get(0), sides.get(1), variable);
        }
        if (apply.operator() == Comparison.GREATER || apply.operator() == Comparison.GREATER_OR_EQUAL) {
            return near(sides.get(1), sides.get(0), variable);
        }
        return apply.operator() == Logic.PREDICATE
                        && sides.get(0) instanceof Term.Apply within
                        && within.operator() == ScalarFunction.POINT_WITHIN_BBOX
                ? on(
                        variable,
                        within.arguments().get(0),
                        true,
                        within.arguments().get(1),
                        within.arguments().get(2))
                : null;
    }

    private static @Nullable SpatialTest near(Term distance, Term bound, Var variable) {
        if (!(distance instanceof Term.Apply call) || call.operator() != ScalarFunction.POINT_DISTANCE) {
            return null;
        }
        Term left = call.arguments().get(0);
        Term right = call.arguments().get(1);
        SpatialTest test = on(variable, left, false, right, bound);
        return test != null ? test : on(variable, right, false, left, bound);
    }

    private static @Nullable SpatialTest on(Var variable, Term subject, boolean box, Term first, Term second) {
        return subject instanceof Term.Property property
                        && property.entity().equals(variable)
                        && !FormulaTraversal.free(first).contains(variable)
                        && !FormulaTraversal.free(second).contains(variable)
                ? new SpatialTest(property.key(), box, first, second)
                : null;
    }

    /** Seeks of which every match meets one, or null if these values of the operands give none. */
    public @Nullable List<Seek> seeks(int token, AnyValue firstValue, AnyValue secondValue) {
        if (firstValue == Values.NO_VALUE || secondValue == Values.NO_VALUE) {
            return List.of();
        }
        if (!(firstValue instanceof PointValue point)) {
            return null;
        }
        if (box) {
            return secondValue instanceof PointValue upper ? boxes(token, point, upper) : null;
        }
        return secondValue instanceof NumberValue bound
                        && bound.doubleValue() >= 0
                        && bound.doubleValue() < Float.MAX_VALUE
                ? List.of(new Seek.Near(token, point, bound.doubleValue()))
                : null;
    }

    private static @Nullable List<Seek> boxes(int token, PointValue lower, PointValue upper) {
        CoordinateReferenceSystem system = lower.getCoordinateReferenceSystem();
        if (system != upper.getCoordinateReferenceSystem()) {
            return null;
        }
        double[] from = lower.coordinate().clone();
        double[] to = upper.coordinate().clone();
        for (int axis = system.isGeographic() ? 1 : 0; axis < from.length; axis++) {
            if (from[axis] > to[axis]) {
                return null;
            }
        }
        if (from[0] <= to[0]) {
            return List.of(new Seek.Box(token, lower, upper));
        }
        from[0] = -DATE_LINE;
        to[0] = DATE_LINE;
        return List.of(
                new Seek.Box(token, lower, Values.pointValue(system, to)),
                new Seek.Box(token, Values.pointValue(system, from), upper));
    }
}
