package approx.logic;

import approx.neighbourhood.View;
import approx.oracle.ReadSet;
import approx.oracle.TokenKind;
import approx.value.EntityFunction;
import approx.value.LabelTest;
import approx.value.Operator;
import approx.value.Subscript;
import java.util.List;
import org.neo4j.values.storable.TextValue;

/** Finds what a query reads. In doubt it names too much. */
public final class ReadSets {
    private final ReadSet reads = new ReadSet();

    private ReadSets() {}

    public static ReadSet of(Query query) {
        ReadSets found = new ReadSets();
        for (Query.Branch branch : query.branches()) {
            found.bind(branch.variables(), branch.body());
            FormulaTraversal.walk(branch.body(), found::visit, found::visit);
            branch.projections().forEach(term -> FormulaTraversal.walk(term, found::visit, found::visit));
        }
        return found.reads;
    }

    private void visit(Formula formula) {
        if (formula instanceof Formula.HasLabel label) {
            reads.add(TokenKind.LABEL, label.label());
        } else if (formula instanceof Formula.Edge edge) {
            follow(edge.types());
        } else if (formula instanceof Formula.Adjacent adjacent) {
            follow(adjacent.types());
        } else if (formula instanceof Formula.Within within) {
            follow(within.types());
        } else if (formula instanceof Formula.Sphere sphere) {
            View view = sphere.type().view();
            follow(view.relationshipTypes());
            List<String> labels = view.labels();
            if (labels == null) {
                reads.addAll(TokenKind.LABEL);
            } else {
                labels.forEach(label -> reads.add(TokenKind.LABEL, label));
            }
        } else if (formula instanceof Formula.AtLeast quantifier) {
            bind(quantifier.variables(), quantifier.body());
        }
    }

    private void visit(Term term) {
        if (term instanceof Term.Property property) {
            reads.add(TokenKind.PROPERTY_KEY, property.key());
        } else if (term instanceof Term.Count count) {
            bind(count.variables(), count.body());
        } else if (term instanceof Term.Apply apply && apply.operator().readsEntities()) {
            visit(apply.operator(), apply.arguments());
        }
    }

    private void visit(Operator operator, List<Term> arguments) {
        if (operator instanceof LabelTest test) {
            test.name().ifPresentOrElse(name -> reads.add(TokenKind.LABEL, name), () -> reads.addAll(TokenKind.LABEL));
        } else if (operator == EntityFunction.LABELS) {
            reads.addAll(TokenKind.LABEL);
        } else if (operator == Subscript.LOOKUP
                && arguments.get(1) instanceof Term.Constant key
                && key.value() instanceof TextValue name) {
            reads.add(TokenKind.PROPERTY_KEY, name.stringValue());
        } else if (operator != EntityFunction.TYPE
                && operator != EntityFunction.START_NODE
                && operator != EntityFunction.END_NODE) {
            reads.addAll(TokenKind.PROPERTY_KEY);
        }
    }

    private void follow(List<String> types) {
        if (types.isEmpty()) {
            reads.addAll(TokenKind.RELATIONSHIP_TYPE);
        }
        types.forEach(type -> reads.add(TokenKind.RELATIONSHIP_TYPE, type));
    }

    private void bind(List<Var> variables, Formula body) {
        if (variables.stream().anyMatch(variable -> variable.isNode() && !needsLabelOrRelationship(variable, body))) {
            reads.addEveryNode();
        }
    }

    private static boolean needsLabelOrRelationship(Var node, Formula formula) {
        if (formula instanceof Formula.And and) {
            return and.operands().stream().anyMatch(operand -> needsLabelOrRelationship(node, operand));
        }
        if (formula instanceof Formula.Or or) {
            return or.operands().stream().allMatch(operand -> needsLabelOrRelationship(node, operand));
        }
        if (formula instanceof Formula.AtLeast quantifier) {
            return needsLabelOrRelationship(node, quantifier.body());
        }
        return (formula instanceof Formula.HasLabel
                        || formula instanceof Formula.Edge
                        || formula instanceof Formula.Adjacent)
                && FormulaTraversal.free(formula).contains(node);
    }
}
