package approx.syntax.formula;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Term;
import approx.logic.Var;
import approx.neighbourhood.NeighbourhoodType;
import approx.syntax.formula.FormulaArguments.Argument;
import approx.syntax.formula.FormulaTokens.Kind;
import approx.syntax.formula.FormulaTokens.Token;
import approx.syntax.text.QueryLimits;
import approx.value.Comparison;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.neo4j.values.storable.Values;

/** Reads the atoms of a formula. With one variable, {@code edge}, {@code dist} and {@code sph} are labels. */
final class FormulaAtoms {
    private static final String AN_ATOM = "a condition such as Person(x), KNOWS(x, y), x = y or x.age > 30";

    private final FormulaTokens tokens;
    private final FormulaScope scope;

    /** Has no parameters: it checks literals as they are read. */
    private final FormulaArguments literals;

    FormulaAtoms(FormulaTokens tokens, FormulaScope scope, FormulaArguments literals) {
        this.tokens = tokens;
        this.scope = scope;
        this.literals = literals;
    }

    FormulaTemplate read() {
        Token first = tokens.peek();
        Token second = tokens.peek(1);
        if (first.isName() && second.is("(")) {
            return predicate();
        }
        if (first.isName() && !second.is(".")) {
            return equality();
        }
        if ((first.is("true") || first.is("false")) && comparisonOf(second).isEmpty()) {
            return FormulaTemplate.of(Formulas.of(tokens.take().is("true")));
        }
        return valueComparison();
    }

    /** Reads one of the six comparisons, if one is next. */
    Optional<Comparison> comparison() {
        Optional<Comparison> comparison = comparisonOf(tokens.peek());
        if (comparison.isPresent()) {
            tokens.take();
        }
        return comparison;
    }

    private static Optional<Comparison> comparisonOf(Token token) {
        return Arrays.stream(Comparison.values())
                .filter(comparison -> token.is(comparison.symbol()))
                .findFirst();
    }

    /** Reads a count or a distance. */
    Function<FormulaArguments, Long> wholeNumber(String role, long largest) {
        Argument argument = Argument.read(tokens, "a number or a $parameter");
        return early(argument, arguments -> arguments.wholeNumber(argument, role, largest));
    }

    /** Evaluates a literal now, once, and leaves a parameter for the translation. */
    private <T> Function<FormulaArguments, T> early(Argument argument, Function<FormulaArguments, T> evaluation) {
        if (argument.isParameter()) {
            return evaluation;
        }
        T value = evaluation.apply(literals);
        return arguments -> value;
    }

    private FormulaTemplate predicate() {
        Token name = tokens.take();
        tokens.take();
        if (name.isWord("sph") && !(tokens.peek().isName() && tokens.peek(1).is(")"))) {
            return sphere();
        }
        List<Var> variables = variables();
        Var first = variables.get(0);
        if (variables.size() == 1) {
            return FormulaTemplate.of(new Formula.HasLabel(first, name.text()));
        }
        if (variables.size() > 2) {
            throw tokens.error(
                    name,
                    name.text() + " has " + variables.size() + " variables, but a label takes one and a relationship"
                            + " type two. Model a wider relation as a node with a relationship to each member.");
        }
        Var second = variables.get(1);
        if (name.isWord("dist")) {
            return distance(first, second);
        }
        return FormulaTemplate.of(
                name.isWord("edge")
                        ? new Formula.Adjacent(first, second, List.of(), false)
                        : new Formula.Adjacent(first, second, List.of(name.text()), true));
    }

    private List<Var> variables() {
        List<Var> variables = new ArrayList<>();
        do {
            variables.add(scope.use());
        } while (tokens.takeIf(","));
        tokens.expect(")", "',' or ')'");
        return List.copyOf(variables);
    }

    private FormulaTemplate sphere() {
        Argument argument = Argument.read(tokens, "a type, as a string or a $parameter");
        tokens.expect(",", "',' and a variable for each centre");
        List<Var> centres = variables();
        Function<FormulaArguments, NeighbourhoodType> type =
                early(argument, arguments -> arguments.type(argument, centres.size()));
        // Each pair of centres in different components becomes an atom.
        long size = 1 + (long) centres.size() * (centres.size() - 1) / 2;
        return new FormulaTemplate(size, arguments -> Formulas.sphere(type.apply(arguments), centres));
    }

    private FormulaTemplate distance(Var from, Var to) {
        Comparison comparison = comparison()
                .orElseThrow(() -> tokens.expected(
                        "a comparison, as in dist(x, y) <= 3",
                        " For a relationship type of that name, put it in backticks."));
        Function<FormulaArguments, Long> bound = wholeNumber("A distance", QueryLimits.PATH_LENGTH);
        return new FormulaTemplate(
                2,
                arguments -> FormulaTemplate.compare(
                        least -> Formulas.not(within(from, to, (int) least - 1)), comparison, bound.apply(arguments)));
    }

    private static Formula within(Var from, Var to, int distance) {
        if (distance < 0) {
            return Formula.FALSE;
        }
        return distance == 0 || from.equals(to)
                ? Formulas.same(from, to)
                : new Formula.Within(from, to, distance, List.of());
    }

    private FormulaTemplate equality() {
        if (!tokens.peek(1).is("=") && !tokens.peek(1).is("<>")) {
            tokens.take();
            throw tokens.expected("'(', '.', '=' or '<>' after a name", " Write " + AN_ATOM + ".");
        }
        Var left = scope.use();
        boolean equal = tokens.take().is("=");
        if (!tokens.peek().isName() || tokens.peek(1).is(".")) {
            throw tokens.error(
                    tokens.peek(),
                    "The node " + left.name() + " can only be compared with another variable. To compare a property,"
                            + " write it as in " + left.name() + ".name.");
        }
        Formula same = Formulas.same(left, scope.use());
        return FormulaTemplate.of(equal ? same : Formulas.not(same));
    }

    private FormulaTemplate valueComparison() {
        Function<FormulaArguments, Term> left = operand(AN_ATOM);
        Comparison comparison = comparison()
                .orElseThrow(() -> tokens.expected(
                        "one of = <> < <= > >=",
                        tokens.peek().kind() == Kind.WORD ? " For other operators, write the query in Cypher." : ""));
        Function<FormulaArguments, Term> right = operand("a property, number, string, true, false or $parameter");
        return new FormulaTemplate(1, arguments -> test(left.apply(arguments), comparison, right.apply(arguments)));
    }

    private Function<FormulaArguments, Term> operand(String expectation) {
        if (tokens.peek().isName()) {
            Var node = scope.use();
            tokens.expect(".", "'.' and a property key, as a node cannot be compared with a value");
            Term property =
                    new Term.Property(node, tokens.takeName("a property key").text());
            return arguments -> property;
        }
        Argument argument = Argument.read(tokens, expectation);
        return arguments -> new Term.Constant(arguments.value(argument));
    }

    /** Puts a property on the left, where the planner looks for it. */
    private static Formula test(Term left, Comparison comparison, Term right) {
        if (!(left instanceof Term.Constant first)) {
            return new Formula.Test(new Term.Apply(comparison, List.of(left, right)));
        }
        if (right instanceof Term.Constant second) {
            return Formulas.of(Values.TRUE.equals(comparison.compare(first.value(), second.value())));
        }
        Comparison mirrored = switch (comparison) {
            case LESS -> Comparison.GREATER;
            case LESS_OR_EQUAL -> Comparison.GREATER_OR_EQUAL;
            case GREATER -> Comparison.LESS;
            case GREATER_OR_EQUAL -> Comparison.LESS_OR_EQUAL;
            default -> comparison;
        };
        return test(right, mirrored, left);
    }
}
