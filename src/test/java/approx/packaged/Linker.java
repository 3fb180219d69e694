package approx.packaged;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Resolves every class, method and field that a jar refers to against a server's jars. The JVM does so only when a
 * line first runs, so a call on a rare path could otherwise fail on one release alone.
 */
final class Linker implements AutoCloseable {
    private final Path plugin;
    private final URLClassLoader files;
    private final Map<String, Optional<ClassNode>> classes = new HashMap<>();
    private final Set<String> problems = new TreeSet<>();

    private record Member(String signature, int access) {}

    Linker(Path plugin, List<Path> server) throws IOException {
        this.plugin = plugin;
        List<URL> urls = new ArrayList<>();
        for (Path jar : Stream.concat(Stream.of(plugin), server.stream()).toList()) {
            urls.add(jar.toUri().toURL());
        }
        files = new URLClassLoader(urls.toArray(URL[]::new), null);
    }

    Set<String> problems() throws IOException {
        try (JarFile jar = new JarFile(plugin.toFile())) {
            jar.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".class"))
                    .forEach(
                            name -> check(find(name.replaceAll("\\.class$", "")).orElseThrow()));
        }
        return problems;
    }

    private void check(ClassNode user) {
        parents(user).forEach(parent -> checkType(user, Type.getObjectType(parent)));
        user.fields.forEach(field -> checkType(user, Type.getType(field.desc)));
        for (MethodNode method : user.methods) {
            checkType(user, Type.getType(method.desc));
            method.tryCatchBlocks.stream()
                    .filter(block -> block.type != null)
                    .forEach(block -> checkType(user, Type.getObjectType(block.type)));
            method.instructions.forEach(instruction -> check(user, instruction));
        }
        if (!Modifier.isAbstract(user.access)) {
            List<Member> all = members(user.name).toList();
            all.stream()
                    .filter(needed -> Modifier.isAbstract(needed.access())
                            && all.stream()
                                    .noneMatch(it -> it.signature().equals(needed.signature())
                                            && !Modifier.isAbstract(it.access())))
                    .forEach(needed -> problems.add(user.name + " does not implement " + needed.signature()));
        }
    }

    private void check(ClassNode user, AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (instruction instanceof MethodInsnNode call) {
            checkMember(user, call.owner, call.name + call.desc, opcode == Opcodes.INVOKESTATIC, call.itf);
        } else if (instruction instanceof FieldInsnNode field) {
            boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
            checkMember(user, field.owner, field.name + field.desc, isStatic, isInterface(field.owner));
        } else if (instruction instanceof TypeInsnNode type) {
            checkType(user, Type.getObjectType(type.desc));
        } else if (instruction instanceof LdcInsnNode constant && constant.cst instanceof Type type) {
            checkType(user, type);
        } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
            checkType(user, Type.getType(lambda.desc));
            for (Object argument : lambda.bsmArgs) {
                if (argument instanceof Handle to) {
                    boolean isStatic = to.getTag() == Opcodes.H_INVOKESTATIC;
                    checkMember(user, to.getOwner(), to.getName() + to.getDesc(), isStatic, to.isInterface());
                }
            }
        }
    }

    private void checkType(ClassNode user, Type type) {
        if (type.getSort() == Type.METHOD) {
            checkType(user, type.getReturnType());
            Arrays.stream(type.getArgumentTypes()).forEach(argument -> checkType(user, argument));
        } else if (type.getSort() == Type.ARRAY) {
            checkType(user, type.getElementType());
        } else if (type.getSort() == Type.OBJECT && find(type.getInternalName()).isEmpty()) {
            problems.add(user.name + " needs the class " + type.getInternalName());
        }
    }

    private void checkMember(ClassNode user, String owner, String signature, boolean isStatic, boolean onInterface) {
        if (isJdk(owner) || owner.startsWith("[")) {
            return;
        }
        boolean found = isInterface(owner) == onInterface
                && (signature.startsWith("<init>") ? find(owner).stream().flatMap(Linker::declared) : members(owner))
                        .anyMatch(member -> member.signature().equals(signature)
                                && Modifier.isStatic(member.access()) == isStatic
                                && (owner.startsWith("approx/")
                                        || Modifier.isPublic(member.access())
                                        || Modifier.isProtected(member.access())));
        if (!found) {
            problems.add(user.name + " needs " + owner + "." + signature);
        }
    }

    private boolean isInterface(String name) {
        return find(name).filter(node -> Modifier.isInterface(node.access)).isPresent();
    }

    /** Declared and inherited. */
    private Stream<Member> members(String name) {
        return find(name).stream()
                .flatMap(node -> Stream.concat(declared(node), parents(node).flatMap(this::members)));
    }

    private static Stream<Member> declared(ClassNode node) {
        return Stream.concat(
                node.methods.stream().map(method -> new Member(method.name + method.desc, method.access)),
                node.fields.stream().map(field -> new Member(field.name + field.desc, field.access)));
    }

    private static Stream<String> parents(ClassNode node) {
        return Stream.concat(Stream.ofNullable(node.superName), node.interfaces.stream());
    }

    private static boolean isJdk(String name) {
        return name.startsWith("java/");
    }

    private Optional<ClassNode> find(String name) {
        return classes.computeIfAbsent(name, missing -> isJdk(name) ? reflect(name) : read(name));
    }

    private Optional<ClassNode> read(String name) {
        try (InputStream bytes = files.getResourceAsStream(name + ".class")) {
            if (bytes == null) {
                return Optional.empty();
            }
            ClassNode node = new ClassNode();
            new ClassReader(bytes).accept(node, ClassReader.SKIP_DEBUG);
            return Optional.of(node);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The JDK's own class files may be newer than ASM can read. */
    private static Optional<ClassNode> reflect(String name) {
        try {
            Class<?> type = Class.forName(name.replace('/', '.'), false, ClassLoader.getPlatformClassLoader());
            ClassNode node = new ClassNode();
            node.superName = type.getSuperclass() == null ? null : Type.getInternalName(type.getSuperclass());
            Arrays.stream(type.getInterfaces()).map(Type::getInternalName).forEach(node.interfaces::add);
            for (Method method : type.getDeclaredMethods()) {
                node.visitMethod(method.getModifiers(), method.getName(), Type.getMethodDescriptor(method), null, null);
            }
            Arrays.stream(type.getDeclaredFields())
                    .forEach(field -> node.visitField(
                            field.getModifiers(), field.getName(), Type.getDescriptor(field.getType()), null, null));
            return Optional.of(node);
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    @Override
    public void close() throws IOException {
        files.close();
    }
}
