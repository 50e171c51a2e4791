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
    void anOldJavaIsTroubleAndNotAFailedTest() throws Exception {
        var runline = new Runline(folder);
        runline.write("old/bin/java", "#!/bin/sh\necho 'openjdk version \"11.0.2\"' >&2; test \"$1\" = -version");
        var ran = runline.with("JAVA_HOME", folder.resolve("old").toString()).run("check");
        assertThat(ran.err()).startsWith("runline: Java 17 or later is needed");
        assertThat(ran.status()).isEqualTo(2);
    }
}
