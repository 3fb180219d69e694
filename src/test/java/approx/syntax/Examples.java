package approx.syntax;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/** Tables of test cases, one a line, in the resources of this package. */
final class Examples {
    private Examples() {}

    static List<String> lines(String resource) throws IOException {
        try (InputStream input = Objects.requireNonNull(Examples.class.getResourceAsStream(resource))) {
            return new String(input.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .toList();
        }
    }
}
