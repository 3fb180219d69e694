package approx.value;

/** An operator that a query calls by name. */
public interface NamedFunction extends Operator {
    int fewestArguments();

    int mostArguments();
}
