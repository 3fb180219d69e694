package approx.procedure;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.UserFunction;

/** {@code approx.version}. It needs no access to the database, so it works before the plugin is unrestricted. */
public class VersionFunction {
    @UserFunction("approx.version")
    @Description("The version of the approx plugin.")
    public String version() {
        try (InputStream file = VersionFunction.class.getResourceAsStream("/approx/version.properties")) {
            Properties properties = new Properties();
            properties.load(Objects.requireNonNull(file, "The jar has no version file"));
            return properties.getProperty("version", "unknown");
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
