package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;

import approx.harness.server.Distribution;
import approx.harness.server.Home;
import approx.harness.server.Server;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The importer writes records by code of its own, and each release has its own. Screening relies on what they hold. */
class ImportedStoreIT {
    @Test
    void everyChainStartsWithItsLength(@TempDir Path folder) throws Exception {
        try (Server server = Fixtures.people(Distribution.chosen(), "imported")
                .plugin(Fixtures.pluginOf(CeilingCheck.class, folder))
                .set(Home.UNRESTRICTED, "approx.*,test.*")
                .start()) {
            assertThat(server.row("RETURN test.ceilingsThatAreDegrees()", Map.of())
                            .get(0)
                            .asLong())
                    .isEqualTo(Fixtures.PEOPLE);
        }
    }
}
