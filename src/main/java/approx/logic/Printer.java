package approx.logic;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.neo4j.values.AnyValue;
import org.neo4j.values.utils.PrettyPrinter;

/** Formulas and terms as text for people, close to the formula syntax. */
public final class Printer {
    private static final Set<String> INFIX_WORDS =
            Set.of("AND", "OR", "XOR", "IN", "CONTAINS", "STARTS WITH", "ENDS WITH");
    private static final int LONGEST_CONSTANT = 60;

    private Printer() {}

    public static String print(Formula formula) {
        if (formula instanceof Formula.And and) {
            return and.operands().stream().map(Printer::operand).collect(Collectors.joining(" and "));
        }
        if (formula instanceof Formula.Or or) {
            return or.operands().stream().map(Printer::operand).collect(Collectors.joining(" or "));
        }
        if (formula instanceof Formula.Not not) {
            if (not.operand() instanceof Formula.Same same) {
                return same.left() + " <> " + same.right();
            }
            return "not " + print(not.operand());
        }
        if (formula instanceof Formula.AtLeast atLeast) {
            return quantifier(atLeast.count(), atLeast.variables()) + ": " + print(atLeast.body());
        }
        if (formula instanceof Formula.Global global) {
            Population population = global.population();
            String far = global.anchors().isEmpty()
                    ? ""
                    : " with " + population.leader() + " further than " + global.radius() + " from "
                            + list(global.anchors());
            return quantifier(global.count(), population.variables()) + far + ": " + print(population.body());
        }
        return atom(formula);
    }

    private static String operand(Formula formula) {
        Formula inner = Skeleton.unsigned(formula);
        boolean open = inner instanceof Formula.And
                || inner instanceof Formula.Or
                || inner instanceof Formula.AtLeast
                || inner instanceof Formula.Global;
        return open ? "(" + print(formula) + ")" : print(formula);
    }

    private static String quantifier(long count, List<Var> variables) {
        return (count == 1 ? "exists " : "exists>=" + count + " ") + list(variables);
    }

    private static String atom(Formula atom) {
        if (atom instanceof Formula.HasLabel label) {
            return label.label() + "(" + label.node() + ")";
        }
        if (atom instanceof Formula.Edge edge) {
            return link(edge.from(), edge.relationship().name(), edge.types(), edge.directed(), edge.to());
        }
        if (atom instanceof Formula.Adjacent adjacent) {
            return link(adjacent.from(), "", adjacent.types(), adjacent.directed(), adjacent.to());
        }
        if (atom instanceof Formula.Same same) {
            return same.left() + " = " + same.right();
        }
        if (atom instanceof Formula.Within within) {
            String over = within.types().isEmpty() ? "" : " over " + String.join("|", within.types());
            return "dist(" + within.from() + ", " + within.to() + over + ") <= " + within.distance();
        }
        if (atom instanceof Formula.Sphere sphere) {
            return "sph(" + shortened(sphere.type().toString()) + ", " + list(sphere.centres()) + ")";
        }
        return atom instanceof Formula.Test test ? print(test.term()) : String.valueOf(atom.equals(Formula.TRUE));
    }

    private static String link(Var from, String name, List<String> types, boolean directed, Var to) {
        String inside = name + (types.isEmpty() ? "" : ":" + String.join("|", types));
        return "(" + from + ")-" + (inside.isEmpty() ? "" : "[" + inside + "]") + (directed ? "->(" : "-(") + to + ")";
    }

    public static String print(Term term) {
        if (term instanceof Term.Constant constant) {
            return constant(constant.value());
        }
        if (term instanceof Term.Variable variable) {
            return variable.variable().name();
        }
        if (term instanceof Term.Property property) {
            return property.entity() + "." + property.key();
        }
        if (term instanceof Term.Apply call) {
            return call(call.operator().symbol(), call.arguments());
        }
        if (term instanceof Term.Conditional choice) {
            return "CASE WHEN " + print(choice.condition()) + " THEN " + print(choice.then()) + " ELSE "
                    + print(choice.otherwise()) + " END";
        }
        if (term instanceof Term.PathOf path) {
            return "path(" + list(path.nodes()) + ")";
        }
        if (term instanceof Term.Each each) {
            return "[" + each.element() + " IN " + print(each.list()) + " WHERE " + print(each.filter()) + " | "
                    + print(each.result()) + "]";
        }
        if (term instanceof Term.Reduce fold) {
            return "reduce(" + fold.accumulator() + " = " + print(fold.initial()) + ", " + fold.element() + " IN "
                    + print(fold.list()) + " | " + print(fold.step()) + ")";
        }
        if (term instanceof Term.Holds holds) {
            return "(" + print(holds.formula()) + ")";
        }
        if (term instanceof Term.Count count) {
            return "count(" + list(count.variables()) + ": " + print(count.body()) + ")";
        }
        return "[" + terms(FormulaTraversal.operands(term)) + "]";
    }

    private static String call(String symbol, List<Term> arguments) {
        if (isInfix(symbol, arguments)) {
            return argument(arguments.get(0)) + " " + symbol + " " + argument(arguments.get(1));
        }
        if (arguments.size() == 1 && symbol.startsWith("IS ")) {
            return argument(arguments.get(0)) + " " + symbol;
        }
        return symbol + "(" + terms(arguments) + ")";
    }

    private static boolean isInfix(String symbol, List<Term> arguments) {
        return arguments.size() == 2 && (INFIX_WORDS.contains(symbol) || !Character.isLetter(symbol.charAt(0)));
    }

    private static String argument(Term term) {
        return term instanceof Term.Apply call && isInfix(call.operator().symbol(), call.arguments())
                ? "(" + print(term) + ")"
                : print(term);
    }

    private static String constant(AnyValue value) {
        PrettyPrinter printer = new PrettyPrinter();
        value.writeTo(printer);
        return shortened(printer.value());
    }

    private static String shortened(String text) {
        return text.length() <= LONGEST_CONSTANT ? text : text.substring(0, LONGEST_CONSTANT) + "...";
    }

    private static String terms(List<Term> terms) {
        return terms.stream().map(Printer::print).collect(Collectors.joining(", "));
    }

    private static String list(List<Var> variables) {
        return variables.stream().map(Var::name).collect(Collectors.joining(", "));
    }
}
