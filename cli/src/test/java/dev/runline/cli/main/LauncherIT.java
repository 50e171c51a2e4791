package dev.runline.cli.main;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LauncherIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"RUNLINE_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"})
    void theUserMayChooseTheCollector(String variable) throws Exception {
        var runline = new Runline(folder);
        runline.write("test/runline.toml", "name = 'a'");
        runline.write("test/a.ll", "; RUN: opt -S %s | grep ModuleID");
        var ran = runline.with(variable, "-XX:+UseParallelGC -Xss2m").run("check", "-v");
        assertThat(ran.status()).as(ran.all()).isZero();
    }

    @Test
    void aPythonThatStartsBesideTheJvmServesOnlyARunThatWouldChooseIt() throws Exception {
        var runline = new Runline(folder);
        runline.write("test/a.txt", "RUN: true");
        runline.write("test/lit.cfg.py", """
                import atexit, lit.formats, os
                config.test_format, config.suffixes = lit.formats.ShTest(), [".txt"]
                print("early" if os.path.isfile("/proc/self/fd/2") else "late", os.environ.get("MARK"))
                atexit.register(lambda: open("ended", "a").write("x"))
                """);
        String python = runline.other("sh", "-c", "command -v python3").out().strip();
        runline.write("venv/python3", "#!/bin/sh\nMARK=venv exec " + python + " \"$@\"");
        var chosen = new Runline(folder)
                .with("VIRTUAL_ENV", "venv")
                .with("PATH", folder.resolve("venv") + ":" + System.getenv("PATH"));
        int runs = 0;
        // Another test's run may leave its own command in between.
        for (boolean early = false; !early; runs++) {
            assertThat(runs).isLessThan(10);
            var ran = chosen.run("check");
            assertThat(ran.all()).contains(" venv\n", "Passed: 1");
            early = ran.err().contains("early");
        }
        assertThat(runline.run("check").all()).contains(" None\n", "Passed: 1");
        assertThat(folder.resolve("ended")).hasContent("x".repeat(runs + 1));
    }

    @Test
    void theWorkerThatStartsBeforeTheTestsRunsThemInTheirFolders() throws Exception {
        var runline = new Runline(folder);
        runline.write("test/runline.toml", "name = 'a'");
        runline.write("test/workers", """
                #!/bin/sh
                for file in $(grep -las "MARK=$MARK" /proc/[0-9]*/environ); do
                  grep -las WorkerMain "${file%/*}/cmdline"
                done | grep -c .
                """);
        runline.write("test/a.ll", """
                ; RUN: until %S/workers; do sleep 0.05; done
                """);
        runline.write("test/b.ll", """
                ; RUN: mkdir %t && cd %t && cp %s here.ll && opt -S here.ll | grep here.ll
                ; RUN: %S/workers | grep -x 1
                """);
        var ran = runline.with("MARK", folder.toString()).run("check", "-v", "-j1", "--order=lexical", "--timeout=60");
        assertThat(ran.status()).as(ran.all()).isZero();
    }

    @Test
    void anOldJavaIsTroubleAndNotAFailedTest() throws Exception {
        var runline = new Runline(folder);
        runline.write("old/bin/java", "#!/bin/sh\necho 'openjdk version \"11.0.2\"' >&2; test \"$1\" = -version");
        var ran = runline.with("JAVA_HOME", folder.resolve("old").toString()).run("check");
        assertThat(ran.err()).startsWith("runline: Java 17 or later is needed");
        assertThat(ran.status()).isEqualTo(2);
    }
}
