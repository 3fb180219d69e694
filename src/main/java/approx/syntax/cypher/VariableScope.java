package approx.syntax.cypher;

import approx.logic.Term;
import approx.syntax.tree.Refusals;
import approx.syntax.tree.SyntaxNode;
import approx.value.Suggestions;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * What the names at one place of a Cypher query stand for.
 *
 * @param variables how many node and relationship variables, named or not, are bound around that place
 * @param counts the values of the calls of {@code count()} in an item that groups
 */
record VariableScope(Translation translation, Map<String, Term> names, int variables, Map<SyntaxNode, Term> counts) {
    static VariableScope empty(Translation translation) {
        return new VariableScope(translation, Map.of(), 0, Map.of());
    }

    Optional<Term> find(String name) {
        return Optional.ofNullable(names.get(name));
    }

    Term resolve(SyntaxNode variable) {
        return resolve(variable.name(), variable);
    }

    Term resolve(String name, SyntaxNode where) {
        Term term = find(name)
                .orElseThrow(() -> where.error("The variable " + name
                        + " is not defined. Name it in a MATCH, or quote it if it is a string."
                        + (name.length() > 2 ? Suggestions.didYouMean(name, names.keySet()) : "")));
        translation.spendOnCopy(term, where);
        return term;
    }

    VariableScope with(SyntaxNode variable, Term term) {
        return with(Map.of(variable.name(), term), 0);
    }

    VariableScope with(Map<String, Term> more, int moreVariables) {
        if (more.isEmpty()) {
            return new VariableScope(translation, names, variables + moreVariables, counts);
        }
        Map<String, Term> all = new HashMap<>(names);
        all.putAll(more);
        return new VariableScope(translation, all, variables + moreVariables, counts);
    }

    VariableScope withCounts(Map<SyntaxNode, Term> values) {
        return new VariableScope(translation, names, variables, values);
    }

    /** The value of an aggregating call, which is refused unless it is a count for each node. */
    Term aggregate(SyntaxNode call) {
        return Optional.ofNullable(counts.get(call)).orElseThrow(() -> Refusals.aggregation(call));
    }
}
