package approx.neighbourhood;

import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import java.nio.charset.StandardCharsets;

/** Jazzer's target for type strings. The input is tried as a whole string, and as a body under a valid checksum. */
public final class TypeStringFuzzer {
    private TypeStringFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        parseOrRefuse(new String(input, StandardCharsets.UTF_8));
        parseOrRefuse(TypeString.seal(input));
        TypeBody body;
        try {
            body = TypeBody.decode(input);
        } catch (ApproxException refused) {
            return;
        }
        // Few bodies are canonical, so this is what lets the fuzzer test the canonical form itself.
        checkRoundTrips(new NeighbourhoodType(body.radius(), body.view(), CanonicalForm.of(body.shape(), Guard.NONE)));
    }

    private static void parseOrRefuse(String text) {
        NeighbourhoodType type;
        try {
            type = NeighbourhoodType.parse(text);
        } catch (ApproxException refused) {
            return;
        }
        require(type.toString().equals(text), "A second spelling of a type was accepted");
    }

    private static void checkRoundTrips(NeighbourhoodType type) {
        require(NeighbourhoodType.parse(type.toString()).equals(type), "A type changed when it was read back");
        MemoryGraph graph = new MemoryGraph();
        long[] centres = type.addTo(graph);
        require(
                NeighbourhoodType.of(graph, centres, type.radius(), type.view()).equals(type),
                "A copy has another type");
        try (NeighbourhoodType.Recogniser recogniser = type.recogniser(graph)) {
            require(recogniser.matches(centres), "A copy was not recognised");
        }
        for (NeighbourhoodType.Component component : type.components()) {
            NeighbourhoodType part = component.type();
            require(NeighbourhoodType.parse(part.toString()).equals(part), "A component is not canonical");
        }
    }

    private static void require(boolean condition, String failure) {
        if (!condition) {
            throw new AssertionError(failure);
        }
    }
}
