package approx.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.support.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.neo4j.graphdb.Result;
import org.neo4j.graphdb.Transaction;

/** Runs the statements of the README and the docs. {@code ExamplesTest} runs those of cypher-examples. */
@Tag("slow")
class ManualTest {
    private static final Path RESOURCES = Path.of("src/test/resources/approx/manual");
    private static final Pattern STARTS_AS_CYPHER = Pattern.compile(
            "\\s*(CALL|CREATE|CYPHER|EXPLAIN|MATCH|MERGE|OPTIONAL|PROFILE|RETURN|SHOW|TERMINATE|UNWIND|WITH)\\s");
    private static final Pattern FORMULA = Pattern.compile("\\s*\\w+\\([\\w, ]*\\) :=.*");
    private static final Pattern COMMITS = Pattern.compile("IN TRANSACTIONS|(CREATE|DROP) (\\w+ )?(INDEX|CONSTRAINT)");

    private static TestDatabase database;
    private static Map<String, Object> parameters;

    @BeforeAll
    static void createGraph() throws IOException {
        database = TestDatabase.empty();
        statements(Files.readString(RESOURCES.resolve("graph.cypher"))).forEach(database::run);
        parameters = database.row(Files.readString(RESOURCES.resolve("parameters.cypher")), Map.of());
    }

    /** A statement ends with a semicolon at the end of a line, or before the comment that ends it. */
    private static List<String> statements(String script) {
        return Stream.of(script.split("(?m); *(//.*)?$"))
                .filter(statement -> !statement.replaceAll("(?m)^ *//.*", "").isBlank())
                .toList();
    }

    static Stream<CodeBlock> cypher() throws IOException {
        return CodeBlock.ofTheManual().stream()
                .filter(block -> block.language().equals("cypher")
                        || (block.language().isEmpty()
                                && STARTS_AS_CYPHER.matcher(block.text()).lookingAt()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cypher")
    void aStatementRunsAndFindsSomething(CodeBlock block) {
        if (block.failsWith().isPresent()) {
            assertThatThrownBy(() -> run(block))
                    .as("%s", block)
                    .hasMessageContaining(block.failsWith().get());
        } else {
            run(block);
        }
    }

    /** A block's writes are rolled back, unless it commits them itself. */
    private static void run(CodeBlock block) {
        if (COMMITS.matcher(block.text()).find()) {
            statements(block.text()).forEach(statement -> database.run(statement, parameters));
            return;
        }
        try (Transaction transaction = database.api().beginTx()) {
            for (String statement : statements(block.text())) {
                try (Result result = transaction.execute(statement, parameters)) {
                    List<Map<String, Object>> rows = result.stream().toList();
                    assertThat(!rows.isEmpty() || result.getQueryStatistics().containsUpdates())
                            .as("%s gives a row or writes, on the graph in %s:%n%s", block, RESOURCES, statement)
                            .isTrue();
                }
            }
        }
    }

    static Stream<String> formulas() throws IOException {
        return CodeBlock.ofTheManual().stream()
                .flatMap(block -> block.text().lines())
                .filter(FORMULA.asMatchPredicate());
    }

    @ParameterizedTest
    @MethodSource("formulas")
    void aFormulaIsUnderstood(String formula) {
        assertThat(database.run("CALL approx.explain($formula)", Map.of("formula", formula)))
                .hasSize(1);
    }

    @Test
    void theSparkPageQuotesTheJob() throws IOException {
        StringBuilder source = new StringBuilder();
        try (Stream<Path> files = Files.walk(Path.of("spark-example/src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                source.append(Files.readString(file));
            }
        }
        assertThat(CodeBlock.ofTheManual().stream()
                        .filter(block -> block.page().endsWith("spark.md")
                                && block.language().equals("java")))
                .isNotEmpty()
                .allSatisfy(block -> assertThat(source).containsIgnoringWhitespaces(block.text()));
    }
}
