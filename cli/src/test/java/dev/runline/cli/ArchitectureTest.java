package dev.runline.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.runline");

    @Test
    void modulesDependOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("cli")
                .definedBy("dev.runline.cli..")
                .layer("reports")
                .definedBy("dev.runline.reports..")
                .layer("harness")
                .definedBy("dev.runline.harness..")
                .layer("compiler")
                .definedBy("dev.runline.compiler..")
                .whereLayer("cli")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("reports")
                .mayOnlyBeAccessedByLayers("cli")
                .whereLayer("harness")
                .mayOnlyBeAccessedByLayers("cli", "reports")
                .whereLayer("compiler")
                .mayOnlyBeAccessedByLayers("cli")
                .check(CODE);
    }

    /** Each stands only on those before it. */
    private static final List<String> HARNESS = List.of(
            "support",
            "tool",
            "process",
            "filecheck",
            "shell",
            "fragment",
            "suite",
            "program",
            "run",
            "triage",
            "console",
            "junit");

    @Test
    void theHarnessHasTwelvePackagesThatStandInOrder() {
        assertThat(CODE.stream()
                        .map(JavaClass::getPackageName)
                        .filter(name -> name.startsWith("dev.runline.harness"))
                        .map(name -> name.split("\\.", -1)[3])
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(HARNESS)
                .hasSize(12);
        for (int i = 1; i < HARNESS.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(harness(HARNESS.subList(0, i)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(harness(HARNESS.subList(i, i + 1)))
                    .check(CODE);
        }
    }

    private static String[] harness(List<String> packages) {
        return packages.stream()
                .map(name -> "dev.runline.harness." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void onlyTheListOfKindsKnowsAKindOfSuite() {
        String[] kinds =
                harness(List.of("suite.toml", "suite.lit", "suite.googletest", "suite.dejagnu", "suite.runtest"));
        noClasses()
                .that()
                .resideOutsideOfPackages(kinds)
                // The doctor reports on Python, and the search for unaimed suites is for runline.toml files.
                .and()
                .haveNameNotMatching(".*\\.(SuiteKinds|DoctorCommand|UnaimedSuites)(\\$.*)?")
                .should()
                // These two are settings that the user gives, whatever the suite turns out to be.
                .dependOnClassesThat(
                        resideInAnyPackage(kinds).and(not(nameMatching(".*\\.(LitOptions|SuiteSettings)"))))
                .check(CODE);
    }

    @Test
    void onlyTheEdgesReadTheEnvironmentAndStreamsOfTheProcess() {
        noClasses()
                .that()
                // These run in a process of their own, which they stand for.
                .resideOutsideOfPackages("dev.runline.compiler..", "dev.runline.harness.process.worker")
                // The cache is the process's: native code is loaded from it once.
                .and()
                .haveNameNotMatching(".*\\.(RunlineInvocation|Main|Cache)")
                .should()
                .accessTargetWhere(
                        target(owner(type(System.class))).and(target(nameMatching("getenv|in|out|err|exit|console"))))
                .check(CODE);
    }

    @Test
    void noClassNameStandsTwiceInAModule() {
        assertThat(CODE.stream()
                        .filter(type ->
                                type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                        .map(type -> type.getPackageName().split("\\.", -1)[2] + " " + type.getSimpleName()))
                .doesNotHaveDuplicates();
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.runline.(**)").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void onlyTheCompilerKnowsLlvmAndOnlyTheAdapterKnowsJunit() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.runline.compiler..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .check(CODE);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.runline.harness.junit")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.junit..", "org.opentest4j..")
                .check(CODE);
    }

    @Test
    void classesAreNamedForTheirJob() {
        classes().should().haveNameNotMatching(".*(Manager|Helper|Impl|Utils?)").check(CODE);
    }

    @Test
    void everyPackageButTheThreeOfTheApiSaysThatItIsInternal() throws IOException {
        var offered = new ArrayList<String>();
        for (String name :
                CODE.stream().map(JavaClass::getPackageName).collect(Collectors.toCollection(TreeSet::new))) {
            Path info = Runline.ROOT.resolve(
                    name.split("\\.", -1)[2] + "/src/main/java/" + name.replace('.', '/') + "/package-info.java");
            assertThat(info).content().contains("@NullMarked");
            if (!Files.readString(info).toLowerCase(Locale.ROOT).contains("internal")) {
                offered.add(name);
            }
        }
        assertThat(offered).hasSize(3).contains("dev.runline.harness.junit", "dev.runline.harness.tool");
    }
}
