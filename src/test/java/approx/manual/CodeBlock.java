package approx.manual;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A fenced or indented block of a page of the manual.
 *
 * @param language empty for an indented block
 * @param failsWith what a comment {@code <!-- fails: text -->} before the block says that its error holds
 */
record CodeBlock(Path page, long line, String language, String text, Optional<String> failsWith) {
    private static final Pattern BLOCK = Pattern.compile("(?m)(?:^<!-- fails: (?<fails>.*) -->\n+)?"
            + "(?:^ *```(?<language>\\w*)\n(?<fenced>(?s:.*?))^ *```$|(?<=\n\n)(?<indented>(?: {4}.*\n)+))");

    static List<CodeBlock> ofTheManual() throws IOException {
        List<CodeBlock> blocks = new ArrayList<>();
        for (String folder : List.of("", "docs")) {
            try (Stream<Path> files = Files.list(Path.of(folder))) {
                for (Path page : files.filter(file -> file.toString().endsWith(".md"))
                        .sorted()
                        .toList()) {
                    blocks.addAll(of(page));
                }
            }
        }
        return blocks;
    }

    private static List<CodeBlock> of(Path page) throws IOException {
        String text = String.join("\n", Files.readAllLines(page)) + "\n";
        List<CodeBlock> blocks = new ArrayList<>();
        for (Matcher block = BLOCK.matcher(text); block.find(); ) {
            boolean fenced = block.group("fenced") != null;
            blocks.add(new CodeBlock(
                    page,
                    text.substring(0, block.start()).lines().count() + 1,
                    fenced ? block.group("language") : "",
                    block.group(fenced ? "fenced" : "indented"),
                    Optional.ofNullable(block.group("fails"))));
        }
        return blocks;
    }

    @Override
    public String toString() {
        return page + ":" + line;
    }
}
