package dev.runline.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LintIT {
    @TempDir
    Path root;

    @Test
    void exitStatusTellsFindingsFromTrouble() throws Exception {
        var runline = new Runline(root);
        runline.write("test/runline.toml", "name = 's'\n");
        runline.write("test/a.ll", "; RUN: opt %s | FileCheck %s\n; CHECK: a\n");
        assertThat(runline.run("lint")).isEqualTo(new Runline.Ran(0, "", ""));
        runline.write("test/b.ll", "; RUN: opt %s | FileCheck %s\n; CHEKC: a\n");
        assertThat(runline.run("lint"))
                .isEqualTo(new Runline.Ran(
                        1, "test/b.ll:2:3: no RUN line uses the prefix 'CHEKC'; did you mean 'CHECK'?\n", ""));
        Runline.Ran missing = runline.run("lint", "absent.ll");
        assertThat(missing.status()).isEqualTo(2);
        assertThat(missing.err()).contains("absent.ll", "No such file");
    }

    @Test
    void aLitSuiteDefinesWhatItsConfigurationCouldOnAnyMachine() throws Exception {
        Runline.required("/usr/lib/llvm-22/bin/lit");
        var runline = new Runline(root);
        runline.write("test/lit.cfg.py", """
                import lit.formats
                config.name = "s"
                config.suffixes = [".ll"]
                config.test_format = lit.formats.ShTest()
                config.substitutions.append(("%check", "FileCheck %s --check-prefix=" + lit_config.params["prefix"]))
                if lit_config.params.get("gpu"):
                    config.available_features.add("cuda")  # and one day "opencl"
                    config.available_features.add("sm-" + lit_config.params["gpu"])
                """);
        runline.write(
                "test/a.ll",
                "; RUN: true | %check\n; REQUIRES: cuda, sm-90, system-aix, opencl\n; XFAIL: darwin\n; MINE-NOT: a\n");
        assertThat(runline.run("lint", "-Dprefix=MINE").out().lines())
                .containsExactly(
                        "test/a.ll:2:26: nothing in the suite defines the feature 'system-aix'",
                        "test/a.ll:2:38: nothing in the suite defines the feature 'opencl'",
                        "test/a.ll:3:10: nothing in the suite defines the feature 'darwin'; for a target, write 'target={{.*darwin.*}}'");
    }

    @Test
    void findsTheFaultsOfTheCorpusAndLittleElse() throws Exception {
        Path passes = Runline.required("../shared/corpus/passes");
        assertThat(new Runline(root).run("lint", passes.toString()).out().lines())
                .map(finding -> finding.substring(passes.toString().length() + 1, finding.indexOf(": ")))
                .containsExactly(
                        "InstCombine/cast-int-fcmp-eq-0.ll:268:3",
                        "InstCombine/cast-set.ll:13:3",
                        "InstCombine/cast-set.ll:24:3",
                        "SimplifyCFG/dce-cond-after-folding-terminator.ll:41:5");
    }
}
