package approx.aggregate.query;

import approx.delegate.Separability;
import approx.syntax.tree.SyntaxNode;

/** The query's text shows that no sample can answer it. */
public final class UnfitShapeException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Separability.Inseparable obstacle;

    /** @param reason completes a sentence that starts with the part */
    public UnfitShapeException(SyntaxNode part, String reason) {
        super(reason, null, false, false);
        this.obstacle = new Separability.Inseparable(part, reason);
    }

    public static UnfitShapeException ofColumn(SyntaxNode part, String reason, String column) {
        return new UnfitShapeException(part, reason + ", so the column " + column + " cannot be estimated");
    }

    public Separability.Inseparable obstacle() {
        return obstacle;
    }
}
