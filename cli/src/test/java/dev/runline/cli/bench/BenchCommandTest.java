package dev.runline.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.cli.SleepingCompiler;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
    @TempDir
    Path folder;

    private SleepingCompiler project;

    @BeforeEach
    void makeProject() throws Exception {
        project = new SleepingCompiler(folder.resolve("my cc"));
    }

    private Runline.Ran bench(int status, String... arguments) {
        Runline.Ran ran = project.run(new BenchCommand(), arguments);
        assertThat(ran.status()).as(ran.all()).isEqualTo(status);
        return ran;
    }

    private static List<String> changes(Runline.Ran ran) {
        return JsonText.parse(ran.out()).get("changes").items().stream()
                .map(change -> change.get("metric").text() + " "
                        + change.get("verdict").text())
                .filter(change -> !change.contains("instructions"))
                .toList();
    }

    @Test
    void revisionsAreBuiltOutsideTheTreeAndAgainWithoutLeftovers() throws Exception {
        project.commit("-DNAP=1");
        project.commit("-DNAP=15");
        project.compiler("mycc.sh", "not committed");
        String builds = "--build-dir=" + folder.resolve("builds");

        Runline.Ran ran = bench(1, "HEAD~1", "HEAD", builds, "--json", "--fail-on-regression");
        assertThat(changes(ran)).containsExactly("mine.exec_time regressed");
        assertThat(ran.out()).contains("-DNAP=15", "wall");
        assertThat(ran.err()).contains("Timing: 1 of 1 decided").doesNotContain("no command named");
        assertThat(project.git("status", "--porcelain")).isEqualTo(" M mycc.sh\n");
        assertThat(bench(0, "HEAD", "HEAD", builds).out()).contains("same binary");
        assertThat(bench(2, "HEAD", "HEAD", builds, "--build=echo no luck; false")
                        .err())
                .contains("does not build", "  no luck");
    }

    @Test
    void aPrintedNameIsBuiltByTheRevisionsToolsWhenTheSuiteNamesThem() throws Exception {
        project.files().write("runline.toml", "[nightly]\nbuild = 'mkdir bin; cp mycc.sh bin/mycc'\n");
        project.files().write("test-suite/runline.toml", """
                name = "p"
                path = ["../bin"]
                program.methods = ["mine"]
                methods.mine.build = "mycc %sources -o %exe"
                """);
        project.commit("-DNAP=0");
        project.commit("-DNAP=0 -DPAD=900");
        project.compiler("bin/mycc", "-DNAP=0");
        String builds = "--build-dir=" + folder.resolve("builds");
        assertThat(changes(bench(0, "HEAD~1", "HEAD", "p :: nap", builds, "--metric=text_size", "--json")))
                .containsExactly("mine.text_size regressed");
    }

    @Test
    void foldersAreComparedByAnyMetric() throws Exception {
        project.files().write("old/mycc", "#!/bin/sh\ncp ../quick \"$3\"\n");
        project.files()
                .write("new/mycc", "#!/bin/sh\ni=0; while [ $i -lt 10000 ]; do i=$((i+1)); done; cp ../quick \"$3\"\n");
        project.files().write("quick", "#!/bin/sh\nprintf a\n");
        assertThat(changes(bench(0, "old", "new", "--metric=compile_time", "--json")))
                .containsExactly("mine.compile_time regressed");
        assertThat(bench(2, "old", "new", "--metric=speed").err()).contains("no program has 'speed'", "compile_time");
    }

    @Test
    void twoMethodsShareTheMetricsNameAndAWrongOneIsNotTimed() throws Exception {
        project.files().write("test-suite/runline.toml", """
                embedded = false
                [methods.small]
                build = "gcc -DNAP=0 %sources -o %exe"
                [methods.large]
                build = "gcc -DNAP=0 -DPAD=900 %sources -o %exe"
                [methods.wrong]
                build = "gcc -DNAP=0 -DWRONG=1 %sources -o %exe"
                """);
        assertThat(changes(bench(0, "large", "small", "--metric=text_size", "--json")))
                .containsExactly("text_size improved");
        JsonNode wrong = JsonText.parse(bench(1, "small", "wrong", "--json").out());
        assertThat(wrong.get("newly_failing").items()).hasSize(1);
        assertThat(wrong.get("compared").integer()).hasValue(0);
        assertThat(bench(2, "small", "lrage").err())
                .contains("is no method, folder of tools or git revision", "'large'");
        assertThat(bench(2, "small", "test-suite").err()).contains("has no executable");
    }

    @Test
    void oneFileIsNotTheSameBinaryIfItRunsOnEachSidesOwnTools() throws Exception {
        project.files().write("hosted", "#!/bin/sh\nexec myvm\n");
        for (String side : List.of("old", "new")) {
            project.files().write(side + "/mycc", "#!/bin/sh\ncp ../hosted \"$3\"\n");
            project.files().write(side + "/myvm", "#!/bin/sh\nprintf a # " + side + "\n");
        }
        assertThat(bench(0, "old", "new", "--budget=0.001").out())
                .contains("cannot tell")
                .doesNotContain("same binary");
    }

    @Test
    void aGateDoesNotPassOnEqualWrappersOrOnToolsThatWereNeverUsed() throws Exception {
        project.files().write("test-suite/runline.toml", """
            embedded = false
            [methods.mine]
            build = "gcc -DNAP=0 %sources -o %exe"
            run = "myvm %exe"
            [methods.plain]
            build = "gcc -DNAP=0 %sources -o %exe"
            """);
        for (String side : List.of("old", "new")) {
            project.files().write(side + "/myvm", "#!/bin/sh\nexec \"${0%/*}/engine\" \"$@\"\n");
            project.files().write(side + "/engine", "#!/bin/sh\nexec \"$@\" # " + side + "\n");
        }
        Runline.Ran ran = bench(2, "old", "new", "--methods=mine,plain", "--budget=0.001", "--fail-on-regression");
        assertThat(ran.out())
                .containsPattern("mine.exec_time .*cannot tell")
                .containsPattern("plain.exec_time .*same binary")
                .contains("the budget ended");
        assertThat(ran.err()).contains("no program that was timed was decided");
        assertThat(bench(2, "old", "new", "--methods=plain", "--fail-on-regression")
                        .err())
                .contains("no command named a tool of old or new");
    }

    @Test
    void aProgramThatGoesWrongInATimedRunFails() throws Exception {
        project.files().write("right", "#!/bin/sh\nprintf a\n");
        project.files().write("tiring", "#!/bin/sh\necho >>\"$RUNS\"; [ $(wc -l <\"$RUNS\") -lt 4 ] && printf a\n");
        project.files().write("old/mycc", "#!/bin/sh\ncp ../right \"$3\"\n");
        project.files().write("new/mycc", "#!/bin/sh\ncp ../tiring \"$3\"\n");
        project.variables().put("RUNS", folder.resolve("runs").toString());
        Runline.Ran ran = bench(1, "old", "new");
        assertThat(ran.out()).contains("1 newly failing");
        assertThat(ran.err()).contains("p :: nap: B, mine: a later run differs from the first");
    }

    @Test
    void sidesThatAreEachTheirOwnOracleMustAgree() throws Exception {
        Files.delete(folder.resolve("my cc/test-suite/nap.reference_output"));
        String gcc = project.files().other("sh", "-c", "command -v gcc").out().strip();
        project.files().write("old/gcc", "#!/bin/sh\nexec " + gcc + " -DNAP=0 \"$@\"\n");
        project.files().write("new/gcc", "#!/bin/sh\nexec " + gcc + " -DNAP=0 -DWRONG=1 \"$@\"\n");
        assertThat(bench(1, "old", "new", "--methods=native", "--budget=0.000001")
                        .err())
                .contains("its output differs from the other side's");
    }
}
