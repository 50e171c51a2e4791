package dev.runline.cli.main;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.harness.run.Version;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsIT {
    @TempDir
    Path folder;

    @Test
    void everyCommandHasHelpWithAnExample() throws Exception {
        var runline = new Runline(folder);
        String overview = runline.run("--help").out();
        for (String name : Commands.all().getSubcommands().keySet()) {
            assertThat(overview).contains("  " + name + " ");
            var help = new Runline(folder).inThisJvm().run(name, "--help");
            assertThat(help.out()).as(name).containsPattern("(?s)Example.*runline " + name);
            assertThat(help.status()).isZero();
        }
        assertThat(runline.run("--version").out()).contains("runline " + Version.text(), "LLVM 20.1.7");
        assertThat(runline.run("help", "--help")).isEqualTo(new Runline.Ran(0, overview, ""));
        assertThat(runline.run("chekc").err()).contains("did you mean 'check'?");
    }

    @Test
    void bashCompletesCommandsAndOptions() throws Exception {
        var runline = new Runline(folder);
        runline.write("completion", runline.run("completion").out());
        String complete =
                "source completion; COMP_WORDS=(runline $0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); COMP_LINE=\"runline $0\";"
                        + " _complete_runline 2>/dev/null; echo ${COMPREPLY[*]}";
        assertThat(runline.other("bash", "-c", complete, "nigh").out().strip()).isEqualTo("nightly");
        assertThat(runline.other("bash", "-c", complete, "check --xunit").out().strip())
                .isEqualTo("--xunit-xml-output");
    }

    @Test
    void theDoctorSaysWhatItFoundAndHowToGetTheRest() throws Exception {
        var runline = new Runline(folder);
        assertThat(runline.run("doctor").out())
                .containsPattern("found +fork server")
                .containsPattern("found +gcc +gcc")
                .containsPattern("(found|missing) +counters");
        Path broken = runline.write("bin/g++", "#!/bin/sh\necho no licence >&2; exit 1");
        assertThat(runline.with("RUNLINE_LIT", "nowhere")
                        .with("PATH", broken.getParent() + ":" + System.getenv("PATH"))
                        .with("RUNLINE_JAVA_OPTS", "-Drunline.native=none")
                        .run("doctor")
                        .out())
                .containsPattern("missing +g\\+\\+ .* does not run here: no licence")
                .containsPattern("missing +lit +no lit package at .*nowhere")
                .containsPattern("missing +native parts .*install gcc");
    }

    @Test
    void toolRunsJavaToolsAndBundledOnesAlike() throws Exception {
        var runline = new Runline(folder);
        runline.write("a b.ll", "; CHECK: ret i32 3\ndefine i32 @main() {\n  %x = add i32 1, 2\n  ret i32 %x\n}\n");
        assertThat(runline.run("tool", "opt", "-instcombine", "-S", "a b.ll", "-o", "out.ll")
                        .status())
                .isZero();
        assertThat(runline.run("tool", "FileCheck", "a b.ll", "--input-file", "out.ll")
                        .status())
                .isZero();
        assertThat(runline.run("tool", "lli", "out.ll").status()).isEqualTo(3);
        assertThat(runline.run("tool", "not", "lli", "out.ll").status()).isZero();
        assertThat(runline.run("tool", "filecheck").err()).contains("did you mean 'FileCheck'?");
    }
}
