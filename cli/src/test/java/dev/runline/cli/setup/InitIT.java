package dev.runline.cli.setup;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.harness.run.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InitIT {
    @TempDir
    Path root;

    @Test
    void theSamplePassesAsMade() throws Exception {
        assertThat(new Runline(root).run("init", "my project").status()).isZero();
        Path project = root.resolve("my project");
        var runline = new Runline(project);
        String blessed = Files.readString(project.resolve("test/fold.ll"));

        assertThat(runline.run("check", "--bless", "-o", "r.json").status()).isZero();
        assertThat(runline.verdicts("r.json")).isEqualTo(Map.of("fold.ll", "PASS", "sort.test", "PASS"));
        assertThat(project.resolve("test/fold.ll")).hasContent(blessed);
        assertThat(runline.run("lint")).isEqualTo(new Runline.Ran(0, "", ""));
        assertThat(runline.run("programs", "-o", "p.json").status()).isZero();
        assertThat(runline.verdicts("p.json")).isEqualTo(Map.of("SingleSource/primes", "PASS"));
        Runline.Ran nightly = runline.run("nightly");
        assertThat(nightly.status()).as(nightly.all()).isZero();
        assertThat(nightly.all()).contains("3 PASS");
        assertThat(project.resolve("pom.xml")).content().contains("<version>" + Version.text() + "</version>");
    }

    @Test
    void withoutTheEmbeddedCompilerOneTestStillRuns() throws Exception {
        var runline = new Runline(root);
        runline.run("init");
        assertThat(runline.run("check", "--path", "src", "-o", "r.json").status())
                .isZero();
        assertThat(runline.verdicts("r.json")).isEqualTo(Map.of("fold.ll", "UNSUPPORTED", "sort.test", "PASS"));
    }

    @Test
    void overwritesNothing() throws Exception {
        var runline = new Runline(root);
        runline.write(".gitignore", "mine");
        Files.createSymbolicLink(root.resolve("pom.xml"), root.resolve("elsewhere"));
        assertThat(runline.run("init", "--junit").out())
                .contains("kept .gitignore", "kept pom.xml", "made test/runline.toml");
        assertThat(root.resolve(".gitignore")).hasContent("mine");
        assertThat(root.resolve("elsewhere")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"test/lit.cfg.py", "test-suite"})
    void writesNothingWhereSomethingIsInTheWay(String obstacle) throws Exception {
        var runline = new Runline(root);
        runline.write(obstacle, "");
        Runline.Ran ran = runline.run("init");
        assertThat(ran.status()).isEqualTo(2);
        assertThat(ran.err()).contains(obstacle + ": ", "another DIR");
        assertThat(root.resolve(".gitignore")).doesNotExist();
    }

    @Test
    void anExistingProjectKeepsItsTestFolderAndGetsASampleForItsOwnCompiler() throws Exception {
        var runline = new Runline(root);
        runline.write("test/theirs.c", "int x;\n");
        runline.write("my build/mycc", "#!/bin/sh\necho \"$@\" >> \"$0.log\"\nexec gcc \"$@\"\n")
                .toFile()
                .setExecutable(true);
        assertThat(runline.run("init", "--compiler", "my build/mycc").out()).endsWith("runline check runline-tests\n");
        assertThat(root.toFile().list()).doesNotContain("pom.xml", "src", "README.md");
        assertThat(root.resolve("test").toFile().list()).containsExactly("theirs.c");
        assertThat(root.resolve("runline.toml")).content().contains("tests = [\"runline-tests\"]");

        runline.run("check", "-o", "r.json", "runline-tests");
        assertThat(runline.verdicts("r.json")).isEqualTo(Map.of("run.c", "PASS", "undeclared.c", "PASS"));
        assertThat(runline.run("programs").status()).isZero();
        assertThat(root.resolve("my build/mycc.log")).content().contains("run.c", "undeclared.c", "primes.c");
    }
}
