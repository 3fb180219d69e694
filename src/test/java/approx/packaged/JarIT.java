package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;

import approx.harness.server.Artifacts;
import approx.harness.server.Distribution;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.Test;

class JarIT {
    private static final String CAFFEINE = "approx/shaded/caffeine/";

    @Test
    void isTheOnlyJarInPlugins() throws Exception {
        try (Stream<Path> files = Files.list(Path.of("plugins"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".jar"))).containsExactly(Artifacts.plugin());
        }
    }

    @Test
    void holdsOnlyOurClassesAndRelocatedCaffeine() throws Exception {
        try (JarFile jar = new JarFile(Artifacts.plugin().toFile())) {
            List<String> files = jar.stream()
                    .filter(entry -> !entry.isDirectory())
                    .map(ZipEntry::getName)
                    .toList();
            // Nothing refers to the second class: Caffeine loads it by name.
            assertThat(files).contains(CAFFEINE + "cache/Caffeine.class", CAFFEINE + "cache/SSMW.class");
            assertThat(files.stream().filter(name -> !name.startsWith(CAFFEINE) && !isOurClass(name)))
                    .containsExactlyInAnyOrder(
                            "META-INF/MANIFEST.MF", "META-INF/LICENSE-caffeine", "approx/version.properties");
        }
    }

    private static boolean isOurClass(String name) {
        return name.endsWith(".class")
                && Files.exists(Path.of("src/main/java", name.replaceAll("(\\$.*)?\\.class$", ".java")));
    }

    @Test
    void linksOnTheServer() throws Exception {
        try (Linker linker =
                new Linker(Artifacts.plugin(), Distribution.chosen().jars())) {
            assertThat(linker.problems()).isEmpty();
        }
    }

    @Test
    void doesNotLinkOnAServerWithoutItsKernel() throws Exception {
        List<Path> rest = Distribution.chosen().jars().stream()
                .filter(jar -> !jar.getFileName().toString().startsWith("neo4j-kernel-api-"))
                .toList();
        try (Linker linker = new Linker(Artifacts.plugin(), rest)) {
            assertThat(linker.problems()).anyMatch(problem -> problem.contains("kernel/api/Read.singleNode"));
        }
    }
}
