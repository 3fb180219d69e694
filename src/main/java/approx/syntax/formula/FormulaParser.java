package approx.syntax.formula;

import approx.logic.Formula;
import approx.logic.Formulas;
import approx.logic.Query;
import approx.logic.Term;
import approx.logic.Var;
import approx.oracle.Guard;
import approx.syntax.formula.FormulaTokens.Kind;
import approx.syntax.formula.FormulaTokens.Token;
import approx.syntax.text.ParsedQuery;
import approx.syntax.text.QueryLimits;
import approx.syntax.text.QueryText;
import approx.value.Comparison;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.neo4j.values.virtual.MapValue;

/**
 * Reads a first-order formula by recursive descent.
 *
 * <pre>{@code
 * query       = name "(" [variables] ")" ":=" equivalence
 * equivalence = implication {"<->" implication}
 * implication = disjunction {"->" disjunction}          (groups to the right)
 * disjunction = conjunction {"or" conjunction}
 * conjunction = unary {"and" unary}
 * unary       = "not" unary | "(" equivalence ")" | quantifier variables ":" equivalence | atom
 * quantifier  = "forall" | "exists" [comparison count]
 * }</pre>
 */
public final class FormulaParser {
    /** The most atoms of a formula that is written out. */
    static final int MAX_SIZE = 20_000;

    private static final long MAX_COUNT = 1_000_000_000_000_000_000L;

    private final QueryText query;
    private final Guard guard;
    private final FormulaTokens tokens;
    private final FormulaScope scope;
    private final FormulaAtoms atoms;
    private int depth;

    private record ParsedFormula(QueryText text, List<Var> head, FormulaTemplate body) implements ParsedQuery {
        @Override
        public Query translate(MapValue params, Clock statementClock, Guard guard) {
            Formula formula = body.fill(new FormulaArguments(text, params, guard));
            List<Term> projections = head.stream().<Term>map(Term.Variable::new).toList();
            return new Query(
                    head.isEmpty() ? Query.Form.SENTENCE : Query.Form.ROWS,
                    head.stream().map(Var::name).toList(),
                    List.of(new Query.Branch(head, formula, projections)),
                    OptionalLong.empty());
        }

        @Override
        public boolean readsClock() {
            return false;
        }
    }

    private FormulaParser(QueryText query, Guard guard) {
        this.query = query;
        this.guard = guard;
        this.tokens = new FormulaTokens(query);
        this.scope = new FormulaScope(tokens);
        this.atoms = new FormulaAtoms(tokens, scope, new FormulaArguments(query, MapValue.EMPTY, guard));
    }

    public static ParsedQuery parse(QueryText query, Guard guard) {
        return new FormulaParser(query, guard).formula();
    }

    private ParsedQuery formula() {
        tokens.takeName("a head such as q(x, y)");
        tokens.expect("(", "'('");
        List<Var> head = tokens.peek().is(")") ? List.of() : scope.bind();
        tokens.expect(")", "',' or ')'");
        tokens.expect(":=", "':='");
        FormulaTemplate body = equivalence();
        if (tokens.peek().kind() != Kind.END) {
            throw tokens.expected("and, or, ->, <-> or the end of the formula");
        }
        return new ParsedFormula(query, head, body);
    }

    private FormulaTemplate equivalence() {
        Token start = tokens.peek();
        return equivalent(chain("<->", this::implication), start);
    }

    /** The connective is associative, and a balanced grouping makes a chain quadratic instead of exponential. */
    private FormulaTemplate equivalent(List<FormulaTemplate> operands, Token start) {
        if (operands.size() == 1) {
            return limited(operands.get(0), start);
        }
        FormulaTemplate left = equivalent(operands.subList(0, operands.size() / 2), start);
        FormulaTemplate right = equivalent(operands.subList(operands.size() / 2, operands.size()), start);
        FormulaTemplate both = new FormulaTemplate(2 * (left.size() + right.size()), arguments -> {
            Formula first = left.fill(arguments);
            Formula second = right.fill(arguments);
            return Formulas.or(Formulas.and(first, second), Formulas.and(Formulas.not(first), Formulas.not(second)));
        });
        return limited(both, start);
    }

    private FormulaTemplate limited(FormulaTemplate template, Token start) {
        if (template.size() > MAX_SIZE) {
            throw tokens.error(
                    start,
                    "Written out, this formula has more than the limit of " + MAX_SIZE + " atoms. Each <-> and"
                            + " exists= doubles what is inside it: use fewer of them, or split the formula.");
        }
        return template;
    }

    private FormulaTemplate implication() {
        List<FormulaTemplate> operands = chain("->", this::disjunction);
        operands.subList(0, operands.size() - 1).replaceAll(FormulaTemplate::negated);
        return join(operands, Formulas::or);
    }

    private FormulaTemplate disjunction() {
        return join(chain("or", this::conjunction), Formulas::or);
    }

    private FormulaTemplate conjunction() {
        return join(chain("and", this::unary), Formulas::and);
    }

    private List<FormulaTemplate> chain(String connective, Supplier<FormulaTemplate> operand) {
        List<FormulaTemplate> operands = new ArrayList<>();
        do {
            operands.add(operand.get());
        } while (tokens.takeIf(connective));
        return operands;
    }

    private static FormulaTemplate join(List<FormulaTemplate> operands, Function<List<Formula>, Formula> connective) {
        if (operands.size() == 1) {
            return operands.get(0);
        }
        return new FormulaTemplate(
                operands.stream().mapToLong(FormulaTemplate::size).sum(), arguments -> {
                    List<Formula> filled = new ArrayList<>();
                    for (FormulaTemplate operand : operands) {
                        filled.add(operand.fill(arguments));
                    }
                    return connective.apply(filled);
                });
    }

    private FormulaTemplate unary() {
        guard.check();
        Token first = tokens.peek();
        if (!first.is("not") && !first.is("(") && !first.is("exists") && !first.is("forall")) {
            return atoms.read();
        }
        tokens.take();
        // A bracket or quantifier after "not" is a level already.
        boolean nests = !first.is("not") || tokens.peek().is("not");
        if (nests && ++depth > QueryLimits.NESTING) {
            throw query.nestedTooDeeply(first.start());
        }
        FormulaTemplate inner;
        if (first.is("not")) {
            inner = unary().negated();
        } else if (first.is("(")) {
            inner = equivalence();
            tokens.expect(")", "and, or, ->, <-> or ')'");
        } else {
            inner = first.is("forall") ? quantified(true) : counted();
        }
        depth -= nests ? 1 : 0;
        return inner;
    }

    private FormulaTemplate quantified(boolean universal) {
        List<Var> variables = scope.bind();
        FormulaTemplate body = body(variables);
        FormulaTemplate witness = universal ? body.negated() : body;
        FormulaTemplate some =
                new FormulaTemplate(body.size(), arguments -> Formulas.exists(variables, witness.fill(arguments)));
        return universal ? some.negated() : some;
    }

    private FormulaTemplate counted() {
        Optional<Comparison> written = atoms.comparison();
        if (written.isEmpty()) {
            return quantified(false);
        }
        Comparison comparison = written.get();
        Function<FormulaArguments, Long> count = atoms.wholeNumber("A count", MAX_COUNT);
        List<Var> variables = scope.bind();
        FormulaTemplate body = body(variables);
        boolean twoSided = comparison == Comparison.EQUAL || comparison == Comparison.NOT_EQUAL;
        return new FormulaTemplate(twoSided ? 2 * body.size() : body.size(), arguments -> {
            Formula filled = body.fill(arguments);
            return FormulaTemplate.compare(
                    least -> Formulas.atLeast(least, variables, filled), comparison, count.apply(arguments));
        });
    }

    private FormulaTemplate body(List<Var> variables) {
        tokens.expect(":", "',' or ':' after a quantifier's variable");
        FormulaTemplate body = equivalence();
        scope.unbind(variables);
        return body;
    }
}
