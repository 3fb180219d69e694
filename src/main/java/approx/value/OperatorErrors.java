package approx.value;

import approx.oracle.ApproxException;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.neo4j.exceptions.Neo4jException;
import org.neo4j.values.AnyValue;

/** The errors of operators, in the words of a query. */
final class OperatorErrors {
    private OperatorErrors() {}

    /** Runs server code, which must not call the guard: whatever it throws is blamed on the arguments. */
    static AnyValue explained(Operator operator, AnyValue[] arguments, Supplier<AnyValue> serverCode) {
        try {
            return serverCode.get();
        } catch (RuntimeException failure) {
            throw explain(operator, arguments, failure);
        }
    }

    static ApproxException explain(Operator operator, AnyValue[] arguments, RuntimeException failure) {
        if (failure instanceof ApproxException explained) {
            return explained;
        }
        // Only the server's own errors have messages that are meant for users.
        return failure instanceof Neo4jException
                ? new ApproxException("'" + operator.symbol() + "' failed on " + types(arguments) + ": "
                        + StringUtils.stripEnd(failure.getMessage(), ".")
                        + ". Convert the values, or leave them out with CASE.")
                : wrongTypes(operator, arguments);
    }

    static ApproxException wrongTypes(Operator operator, AnyValue... arguments) {
        return new ApproxException("'" + operator.symbol() + "' cannot take these values: " + types(arguments)
                + ". Convert them, or leave them out with CASE.");
    }

    private static String types(AnyValue[] arguments) {
        return Arrays.stream(arguments).map(AnyValue::getTypeName).collect(Collectors.joining(", ", "(", ")"));
    }
}
