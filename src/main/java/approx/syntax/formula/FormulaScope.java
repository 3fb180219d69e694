package approx.syntax.formula;

import approx.logic.Var;
import approx.syntax.formula.FormulaTokens.Token;
import approx.syntax.text.QueryLimits;
import approx.value.Suggestions;
import java.util.ArrayList;
import java.util.List;

/** Reads the variables of a formula. Each binding makes a new one, so a name may hide an outer one. */
final class FormulaScope {
    private final FormulaTokens tokens;
    private final List<Var> visible = new ArrayList<>();
    private int nextId;

    FormulaScope(FormulaTokens tokens) {
        this.tokens = tokens;
    }

    /** Reads names with commas between them, and brings them into scope. */
    List<Var> bind() {
        List<Var> bound = new ArrayList<>();
        do {
            Token name = tokens.takeName("a variable");
            if (bound.stream().anyMatch(variable -> variable.name().equals(name.text()))) {
                throw tokens.error(name, "The variable " + name.text() + " is listed twice. Rename one of them.");
            }
            if (visible.size() + bound.size() == QueryLimits.VARIABLES) {
                throw tokens.error(
                        name,
                        "The formula has more than the limit of " + QueryLimits.VARIABLES + " variables. Use fewer.");
            }
            bound.add(Var.node(nextId++, name.text()));
        } while (tokens.takeIf(","));
        visible.addAll(bound);
        return List.copyOf(bound);
    }

    /** Ends the scope of the variables that were bound last. */
    void unbind(List<Var> bound) {
        visible.subList(visible.size() - bound.size(), visible.size()).clear();
    }

    /** Reads a name, and returns the innermost variable that has it. */
    Var use() {
        Token name = tokens.takeName("a variable");
        for (int i = visible.size() - 1; i >= 0; i--) {
            if (visible.get(i).name().equals(name.text())) {
                return visible.get(i);
            }
        }
        if (name.isWord("null")) {
            throw tokens.error(
                    name,
                    "A formula has no null: a comparison with a missing property is false. To say that x.p is"
                            + " missing, write not x.p = x.p.");
        }
        List<String> names = visible.stream().map(Var::name).toList();
        throw tokens.error(
                name,
                "The variable " + name.text() + " is not defined. List it in the head, or bind it with exists or"
                        + " forall." + (name.text().length() > 2 ? Suggestions.didYouMean(name.text(), names) : ""));
    }
}
