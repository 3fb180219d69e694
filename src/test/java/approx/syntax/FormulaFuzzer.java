package approx.syntax;

import approx.logic.FormulaTraversal;
import approx.logic.Query;
import approx.neighbourhood.NeighbourhoodType;
import approx.neighbourhood.View;
import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.syntax.formula.FormulaParser;
import approx.syntax.text.QueryText;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.MapValue;
import org.neo4j.values.virtual.MapValueBuilder;
import org.neo4j.values.virtual.VirtualValues;

/** Jazzer's target for formulas. The input is tried as a whole query, and as the body under a valid head. */
public final class FormulaFuzzer {
    private static final MapValue PARAMS = params();

    private FormulaFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, StandardCharsets.UTF_8);
        translateOrRefuse(text);
        translateOrRefuse("q(x, y) := " + text);
    }

    private static void translateOrRefuse(String text) {
        Query query;
        try {
            query = FormulaParser.parse(QueryText.of(text), Guard.NONE)
                    .translate(PARAMS, Clock.systemUTC(), Guard.NONE);
        } catch (ApproxException refused) {
            return;
        }
        Query.Branch branch = query.branches().get(0);
        if (!branch.variables().containsAll(FormulaTraversal.free(branch.body()))) {
            throw new AssertionError("A variable escaped its quantifier");
        }
    }

    /** Valid types come as parameters, which takes the fuzzer past their checksums. */
    private static MapValue params() {
        MemoryGraph graph = new MemoryGraph();
        long[] apart = {graph.addNode("A"), graph.addNode()};
        MapValueBuilder params = new MapValueBuilder();
        params.add("t", Values.of(typeOf(graph, apart[0])));
        params.add("u", Values.of(typeOf(graph, apart)));
        params.add("k", Values.of(2));
        params.add("m", Values.of(Long.MAX_VALUE));
        params.add("f", Values.of(Double.NaN));
        params.add("n", Values.NO_VALUE);
        params.add("l", VirtualValues.list(Values.of(1), Values.NO_VALUE));
        params.add("e", MapValue.EMPTY);
        return params.build();
    }

    private static String typeOf(MemoryGraph graph, long... centres) {
        return NeighbourhoodType.of(graph, centres, 1, View.EVERYTHING).toString();
    }
}
