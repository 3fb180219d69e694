package approx.packaged;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import approx.harness.server.Distribution;
import approx.harness.server.Home;
import approx.harness.server.Server;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SandboxIT {
    @Test
    void withoutItsSettingTheServerStartsAndACallNamesTheSetting() throws Exception {
        try (Server server = Fixtures.empty(Distribution.chosen(), "sandbox")
                .set(Home.UNRESTRICTED, "")
                .start()) {
            assertThat(server.number("CREATE (n) RETURN count(n)", Map.of())).isOne();
            assertThatThrownBy(() -> server.rows("CALL approx.count('MATCH (n) RETURN n')", Map.of()))
                    .hasMessageContaining(Home.UNRESTRICTED);
            assertThatThrownBy(() -> server.rows("MATCH (n) RETURN approx.typeOf([n], 1)", Map.of()))
                    .hasMessageContaining(Home.UNRESTRICTED);
        }
    }
}
