package dev.runline.cli;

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
