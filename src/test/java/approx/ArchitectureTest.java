package approx;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameStartingWith;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import approx.oracle.Graph;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.neo4j.internal.kernel.api.procs.ProcedureCallContext;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

class ArchitectureTest {
    /** From the top down. A package may use those below it. */
    private static final List<String> LAYERS =
            Stream.of("""
            procedure
            run aggregate schema
            explain enumerate count sample member rule types degrees
            intersect estimate call delegate syntax tester screening candidate execute plan
            logic value neighbourhood sampling store oracle""".split("\\s+")).map(name -> "approx." + name + "..").toList();

    /** All of Neo4j but its public API, its values, its errors and its parser. */
    private static final DescribedPredicate<JavaClass> KERNEL = resideInAnyPackage("org.neo4j..")
            .and(not(resideInAnyPackage(
                    "org.neo4j.graphdb..",
                    "org.neo4j.procedure",
                    "org.neo4j.values..",
                    "org.neo4j.exceptions",
                    "org.neo4j.kernel.api.exceptions",
                    "org.neo4j.cypher..")));

    private static final JavaClasses PLUGIN = new ClassFileImporter()
            .importUrl(Graph.class.getProtectionDomain().getCodeSource().getLocation());

    @Test
    void everyClassIsInALayer() {
        classes().should().resideInAnyPackage(LAYERS.toArray(String[]::new)).check(PLUGIN);
    }

    @Test
    void importsPointDownwards() {
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS.get(layer))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.subList(0, layer).toArray(String[]::new))
                    .check(PLUGIN);
        }
    }

    @Test
    void noPackagesOrSubpackagesFormACycle() {
        slices().matching("approx.(**)").should().beFreeOfCycles().check(PLUGIN);
    }

    @Test
    void noTwoClassesShareAName() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src"))) {
            assertThat(files.map(file -> file.getFileName().toString())
                            .filter(name -> name.endsWith(".java") && !name.equals("package-info.java")))
                    .doesNotHaveDuplicates();
        }
    }

    /** Neo4j itself uses the procedures' classes. */
    @Test
    void onlyWhatAnotherPackageNeedsIsPublic() throws IOException {
        Set<String> imported = importedClasses();
        assertThat(PLUGIN.stream()
                        .filter(type -> type.isTopLevelClass() && isPublic(type))
                        .filter(type -> !type.getPackageName().equals("approx.procedure"))
                        .filter(type ->
                                !imported.contains(type.getName()) && !isUsedElsewhere(type) && !isHandedOn(type))
                        .map(JavaClass::getName))
                .as("public classes that no other package uses")
                .isEmpty();
    }

    private static boolean isUsedElsewhere(JavaClass type) {
        return PLUGIN.stream()
                .filter(it -> it.isAssignableTo(type.getName()) || it.getName().startsWith(type.getName() + "$"))
                .flatMap(it -> it.getDirectDependenciesToSelf().stream())
                .anyMatch(use -> !use.getOriginClass().getPackage().equals(type.getPackage()));
    }

    /** Whether a member that another package uses takes or gives it. */
    private static boolean isHandedOn(JavaClass type) {
        return PLUGIN.stream()
                .filter(user -> !user.getPackage().equals(type.getPackage()))
                .flatMap(user -> user.getAccessesFromSelf().stream())
                .flatMap(access -> access.getTarget().resolveMember().stream())
                .anyMatch(member -> member.getAllInvolvedRawTypes().contains(type));
    }

    /** The sources also show uses by other packages' tests, and of constants, which the compiler copies. */
    private static Set<String> importedClasses() throws IOException {
        Set<String> imported = new HashSet<>();
        Pattern statement = Pattern.compile("import (?:static )?(approx[a-z.]*[A-Z]\\w*)");
        try (Stream<Path> files = Files.walk(Path.of("src"))) {
            for (Path file : files.filter(it -> it.toString().endsWith(".java")).toList()) {
                statement.matcher(Files.readString(file)).results().forEach(match -> imported.add(match.group(1)));
            }
        }
        return imported;
    }

    private static boolean isPublic(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC);
    }

    @Test
    void onlyOnePackageHandsCypherToNeo4j() {
        noClasses()
                .that()
                .resideOutsideOfPackage("approx.delegate")
                .should()
                .callMethodWhere(
                        target(nameStartingWith("execute")).and(target(owner(resideInAnyPackage("org.neo4j..")))))
                .check(PLUGIN);
    }

    @Test
    void theTestersPartsPointDownwards() {
        List<String> parts =
                List.of("approx.tester", "approx.tester.certificate", "approx.tester.stars", "approx.tester.evidence");
        for (int part = 1; part < parts.size(); part++) {
            noClasses()
                    .that()
                    .resideInAPackage(parts.get(part))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(parts.subList(0, part).toArray(String[]::new))
                    .check(PLUGIN);
        }
    }

    @Test
    void onlyTheStoreUsesTheKernel() {
        noClasses()
                .that()
                .resideOutsideOfPackages("approx.store..", "approx.procedure..")
                .should()
                .dependOnClassesThat(KERNEL)
                .check(PLUGIN);
    }

    @Test
    void proceduresNameOnlyTheKernelTypesThatAreInjected() {
        noClasses()
                .that()
                .resideInAPackage("approx.procedure..")
                .should()
                .dependOnClassesThat(KERNEL.and(not(
                        belongToAnyOf(KernelTransaction.class, ProcedureCallContext.class, GraphDatabaseAPI.class))))
                .check(PLUGIN);
    }
}
