package approx.value;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neo4j.cypher.operations.CypherFunctions;
import org.neo4j.values.AnyValue;

/** A server function whose name has the suffix {@code Cypher5} in the releases where Cypher 25 changed it. */
final class RenamedFunction implements UnaryOperator<AnyValue> {
    private final String name;
    private final @Nullable MethodHandle method;

    RenamedFunction(String name) {
        this.name = name;
        this.method = find(name);
    }

    private static @Nullable MethodHandle find(String name) {
        for (String spelling : List.of(name + "Cypher5", name)) {
            try {
                return MethodHandles.publicLookup()
                        .unreflect(CypherFunctions.class.getMethod(spelling, AnyValue.class))
                        .asType(MethodType.methodType(AnyValue.class, AnyValue.class));
            } catch (ReflectiveOperationException | LinkageError absent) {
                // The next spelling may be there. If none is, only a call fails.
            }
        }
        return null;
    }

    @Override
    public AnyValue apply(AnyValue argument) {
        if (method == null) {
            throw new NoSuchMethodError("CypherFunctions." + name);
        }
        try {
            return (AnyValue) method.invokeExact(argument);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            throw new IllegalStateException(checked);
        }
    }
}
