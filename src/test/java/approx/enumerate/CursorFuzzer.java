package approx.enumerate;

import approx.call.Call;
import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Operation;
import approx.oracle.ApproxException;
import approx.oracle.Guard;
import approx.oracle.MemoryGraph;
import approx.support.Calls;
import approx.support.RandomMemoryGraphs;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.neo4j.kernel.impl.util.ValueUtils;
import org.neo4j.values.storable.Values;

/**
 * Jazzer's target for cursors. The input is tried as a whole string, and as the fields under a valid checksum. It also
 * edits a real cursor behind its digests, and the stream is resumed from there.
 */
public final class CursorFuzzer {
    private static final List<String> QUERIES = List.of(
            "q(x, y) := edge(x, y)",
            "q(x, y) := A(x) and not edge(x, y)",
            "q(x) := B(x) and not (exists z: A(z) and R(z, z)) or exists>=2 z: A(z) and not edge(x, z)",
            "q() := exists x: A(x)",
            "MATCH (a)-[r:R]->(b)-[*1..2]-(c) RETURN a, r, c",
            "MATCH (a:A), ()-[r]->() RETURN DISTINCT a, r");

    private static final int ROWS_READ = 3;
    private static final MemoryGraph GRAPH = graph();
    private static final Call.Context CONTEXT = Call.Context.detached();
    private static final List<Start> STARTS = QUERIES.stream()
            .flatMap(query -> Stream.of(Start.of(query, "shuffled"), Start.of(query, "store")))
            .toList();

    /** A query, and the fields of the cursor of its first row. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Start(String query, byte[] fields) {
        static Start of(String query, String order) {
            String cursor = Calls.take(stream(query, Map.of("randomSeed", 1, "order", order)), 1)
                    .get(0)
                    .cursor();
            byte[] sealed = Base64.getUrlDecoder().decode(cursor.substring(cursor.indexOf(':') + 1));
            return new Start(query, Arrays.copyOf(sealed, sealed.length - Integer.BYTES));
        }

        /** Each three bytes are an edit: a place counted from the end, how many bytes to drop there, and a new byte. */
        String edited(byte[] input) {
            StringBuilder bytes = new StringBuilder(new String(fields, StandardCharsets.ISO_8859_1));
            for (int edit = 1; edit + 2 < input.length; edit += 3) {
                int at = bytes.length() - Byte.toUnsignedInt(input[edit]) % (bytes.length() + 1);
                bytes.delete(at, at + Byte.toUnsignedInt(input[edit + 1]) % 3);
                bytes.insert(at, (char) Byte.toUnsignedInt(input[edit + 2]));
            }
            return StreamCursor.seal(bytes.toString().getBytes(StandardCharsets.ISO_8859_1));
        }
    }

    /** A forged id bound is a long walk, which a server's time limit would end. This ends it without a clock. */
    private static final class Patience implements Guard {
        private static final Patience CURRENT = new Patience();
        private int checksLeft;

        @Override
        public void check() {
            if (checksLeft-- < 0) {
                throw new ApproxException("Out of time");
            }
        }

        @Override
        public void charge(long bytes) {
            if (bytes > 1 << 26) {
                throw new ApproxException("Out of memory");
            }
        }

        @Override
        public void release(long bytes) {}
    }

    private CursorFuzzer() {}

    private static MemoryGraph graph() {
        Random random = new Random(1);
        MemoryGraph graph = new MemoryGraph(Patience.CURRENT);
        for (int node = 0; node < 24; node++) {
            graph.addNode(RandomMemoryGraphs.pick(random, RandomMemoryGraphs.LABELS));
        }
        for (int relationship = 0; relationship < 40; relationship++) {
            graph.addRelationship(random.nextInt(24), relationship % 4 == 0 ? "S" : "R", random.nextInt(24));
        }
        graph.removeNode(5);
        return graph;
    }

    private static Enumeration stream(String query, Map<String, Object> config) {
        Patience.CURRENT.checksLeft = 50_000;
        Config checked = Config.of(Operation.ENUMERATE, ValueUtils.of(config))
                .withArgument(ConfigKey.EPS, Values.of(0.01))
                .withArgument(ConfigKey.GAMMA, Values.of(0.001));
        return new Enumeration(new Call(GRAPH, query, checked, CONTEXT), true);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        Start start = STARTS.get(input.length == 0 ? 0 : Byte.toUnsignedInt(input[0]) % STARTS.size());
        resumeOrRefuse(start.query(), new String(input, StandardCharsets.UTF_8));
        resumeOrRefuse(start.query(), StreamCursor.seal(input));
        resumeOrRefuse(start.query(), start.edited(input));
    }

    private static void resumeOrRefuse(String query, String cursor) {
        List<Enumeration.Row> rows;
        try {
            StreamCursor.parse(cursor);
            rows = Calls.take(stream(query, Map.of("after", cursor, "concurrency", 1)), ROWS_READ);
        } catch (ApproxException refused) {
            return;
        }
        // What a stream gives out must be readable, so a refusal here is a failure.
        rows.forEach(row -> StreamCursor.parse(row.cursor()));
    }
}
