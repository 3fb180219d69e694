package approx.syntax;

import static approx.syntax.Translations.translate;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.oracle.ApproxException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefusalsTest {
    static List<String> refusals() throws IOException {
        return Examples.lines("refusals.txt");
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void givesThePlaceTheCauseAndARewrite(String example) {
        String[] parts = example.split(" ⇒ ", -1);
        int place = parts[0].indexOf('§');

        assertThatThrownBy(() -> translate(parts[0].replace("§", "")))
                .isInstanceOf(ApproxException.class)
                .hasMessageContaining("(line 1, column " + (place + 1) + ")")
                .hasMessageContainingAll(Arrays.copyOfRange(parts, 1, parts.length));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " \n", ";", "// nothing", "CYPHER 5"})
    void saysThatThereIsNoQuery(String text) {
        assertThatThrownBy(() -> translate(text))
                .isInstanceOf(ApproxException.class)
                .hasMessageContaining("empty");
    }
}
