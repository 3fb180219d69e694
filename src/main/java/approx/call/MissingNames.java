package approx.call;

import approx.delegate.ReadOnlyQuery;
import approx.logic.Formula;
import approx.logic.FormulaTraversal;
import approx.logic.Query;
import approx.logic.Term;
import approx.oracle.Graph;
import approx.oracle.TokenKind;
import approx.value.Suggestions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Warns of the labels, types and property keys in a query that the database lacks: most are typing errors. */
public final class MissingNames {
    private final Set<Name> names = new LinkedHashSet<>();

    private record Name(TokenKind kind, String text) {}

    private MissingNames() {}

    public static List<String> of(Graph graph, Query query) {
        MissingNames used = new MissingNames();
        for (Query.Branch branch : query.branches()) {
            graph.guard().check();
            FormulaTraversal.walk(branch.body(), used::visit, used::visit);
            branch.projections().forEach(term -> FormulaTraversal.walk(term, used::visit, used::visit));
        }
        return used.warnings(graph);
    }

    /** Keys are left out: the text does not tell those of a node from those of a map. */
    public static List<String> of(Graph graph, ReadOnlyQuery query) {
        MissingNames used = new MissingNames();
        query.labels().forEach(label -> used.names.add(new Name(TokenKind.LABEL, label)));
        query.types().forEach(type -> used.names.add(new Name(TokenKind.RELATIONSHIP_TYPE, type)));
        return used.warnings(graph);
    }

    private List<String> warnings(Graph graph) {
        List<String> warnings = new ArrayList<>();
        for (Name name : names) {
            // A restricted role is told of the names that it may see, not of those that exist.
            boolean exists = graph.countsAreExact()
                    ? graph.token(name.kind(), name.text()) != Graph.NO_TOKEN
                    : graph.tokenNames(name.kind()).contains(name.text());
            if (!exists) {
                warnings.add("The database has no "
                        + name.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " " + name.text() + "."
                        + Suggestions.didYouMean(name.text(), graph.tokenNames(name.kind())));
            }
        }
        return warnings;
    }

    private void visit(Formula formula) {
        if (formula instanceof Formula.HasLabel label) {
            names.add(new Name(TokenKind.LABEL, label.label()));
        } else if (formula instanceof Formula.Edge edge) {
            edge.types().forEach(type -> names.add(new Name(TokenKind.RELATIONSHIP_TYPE, type)));
        } else if (formula instanceof Formula.Adjacent adjacent) {
            adjacent.types().forEach(type -> names.add(new Name(TokenKind.RELATIONSHIP_TYPE, type)));
        }
    }

    private void visit(Term term) {
        if (term instanceof Term.Property property) {
            names.add(new Name(TokenKind.PROPERTY_KEY, property.key()));
        }
    }
}
