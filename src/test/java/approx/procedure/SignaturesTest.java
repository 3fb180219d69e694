package approx.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import approx.call.Config;
import approx.call.ConfigKey;
import approx.call.Operation;
import approx.support.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.neo4j.internal.kernel.api.procs.ProcedureSignature;
import org.neo4j.kernel.api.QueryLanguage;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.api.procedure.ProcedureView;
import org.neo4j.values.virtual.MapValue;

/** Programs are written against these names. A line of the snapshot may be added to, but nothing in it may go. */
class SignaturesTest {
    private static final String OURS = " YIELD * WHERE name STARTS WITH 'approx.' ";

    static List<String> snapshot() {
        TestDatabase database = TestDatabase.empty();
        List<String> lines = new ArrayList<>();
        database.run("SHOW PROCEDURES" + OURS + "RETURN mode + ' ' + signature AS line ORDER BY line")
                .forEach(row -> lines.add((String) row.get("line")));
        database.run("SHOW FUNCTIONS" + OURS + "RETURN signature AS line ORDER BY line")
                .forEach(row -> lines.add((String) row.get("line")));
        for (ConfigKey<?> key : ConfigKey.ALL) {
            lines.add(key.name() + " = " + (key.fallback() == null ? "none" : key.fallback()) + ": "
                    + key.range().description() + "; "
                    + Arrays.stream(Operation.values()).filter(key::isTakenBy).toList());
        }
        Config count = Config.of(Operation.COUNT, MapValue.EMPTY);
        lines.add("relativeError without lambda = " + count.relativeError().orElseThrow());
        lines.add("maxProbes = " + count.maxProbes(0) + " or " + count.maxProbes(300_000_000) + " of 300000000");
        lines.add("lambda of approx.types = " + count.typesLambda());
        lines.add("closeness = " + count.closeness() + ", of approx.test "
                + Config.of(Operation.TEST, MapValue.EMPTY).closeness());
        return lines;
    }

    @Test
    void signaturesKeysAndDefaultsMatchTheSnapshot() throws IOException {
        assertThat(snapshot())
                .isEqualTo(Files.readAllLines(Path.of("src/test/resources/approx/procedure/signatures.txt")));
    }

    @Test
    void everyArgumentAndColumnIsDescribed() {
        List<Map<String, Object>> parts = TestDatabase.empty()
                .run("SHOW PROCEDURES" + OURS
                        + "RETURN name, description, argumentDescription + returnDescription AS parts");
        assertThat(parts).hasSize(11).allSatisfy(row -> {
            assertThat((String) row.get("description")).isNotBlank();
            assertThat((List<?>) row.get("parts"))
                    .allSatisfy(part -> assertThat((String) ((Map<?, ?>) part).get("description"))
                            .isNotBlank());
        });
    }

    /** The parallel runtime has no transaction to inject, and leaves a query with such a call to another runtime. */
    @Test
    void whateverReadsTheDatabaseIsMarkedAsNotThreadSafe() {
        ProcedureView all = TestDatabase.empty()
                .api()
                .getDependencyResolver()
                .resolveDependency(GlobalProcedures.class)
                .getCurrentView();
        assertThat(all.getAllProcedures(QueryLanguage.CYPHER_5)
                        .filter(it -> it.name().toString().startsWith("approx.")))
                .isNotEmpty()
                .noneMatch(ProcedureSignature::threadSafe);
        assertThat(all.getAllNonAggregatingFunctions(QueryLanguage.CYPHER_5)
                        .filter(it -> it.threadSafe())
                        .map(it -> it.name().toString())
                        .filter(name -> name.startsWith("approx.")))
                .containsExactly("approx.version");
    }

    @Test
    void theManualListsEveryKey() throws IOException {
        String manual = Files.readString(Path.of("docs/procedures.md"));
        assertThat(ConfigKey.ALL).allMatch(key -> manual.contains("`" + key.name() + "`"));
    }
}
