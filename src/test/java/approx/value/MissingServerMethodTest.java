package approx.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/** The functions on a server that has renamed some of the methods behind them. */
class MissingServerMethodTest {
    private static final String SERVER_CLASS = "org.neo4j.cypher.operations.CypherFunctions";

    @Test
    void aMissingMethodDisablesOnlyItsFunction() throws Exception {
        ClassLoader server = new RenamingLoader(Map.of("abs", "absolute", "toString", "print"));

        assertThat(apply(server, "SIGN")).isEqualTo(Values.longValue(-1));
        assertThatThrownBy(() -> apply(server, "ABS")).hasMessageContaining("cannot compute abs()");
        assertThatThrownBy(() -> apply(server, "TO_STRING")).hasMessageContaining("cannot compute toString()");
    }

    @Test
    void toStringIsFoundUnderItsLaterName() throws Exception {
        ClassLoader server = new RenamingLoader(Map.of("toString", "toStringCypher5"));

        assertThat(apply(server, "TO_STRING")).isEqualTo(Values.stringValue("-7"));
    }

    @SuppressWarnings("NullAway") // These functions read no entities.
    private static AnyValue apply(ClassLoader server, String constant) throws ReflectiveOperationException {
        Operator function = (Operator) server.loadClass(ScalarFunction.class.getName())
                .getField(constant)
                .get(null);
        return function.apply(new AnyValue[] {Values.longValue(-7)}, null);
    }

    /** Loads the functions afresh, against a copy of the server's class with other method names. */
    private static final class RenamingLoader extends ClassLoader {
        private final Map<String, String> renames;

        RenamingLoader(Map<String, String> renames) {
            super(MissingServerMethodTest.class.getClassLoader());
            this.renames = renames;
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.equals(SERVER_CLASS)
                    && !name.matches(".*\\.(ScalarFunction|RenamedFunction|OperatorErrors|ValueLimits)")) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            return loaded == null ? findClass(name) : loaded;
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
                byte[] bytes = name.equals(SERVER_CLASS) ? renamed(file) : file.readAllBytes();
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException unreadable) {
                throw new ClassNotFoundException(name, unreadable);
            }
        }

        private byte[] renamed(InputStream file) throws IOException {
            ClassNode node = new ClassNode();
            new ClassReader(file).accept(node, 0);
            node.methods.forEach(method -> method.name = renames.getOrDefault(method.name, method.name));
            ClassWriter writer = new ClassWriter(0);
            node.accept(writer);
            return writer.toByteArray();
        }
    }
}
