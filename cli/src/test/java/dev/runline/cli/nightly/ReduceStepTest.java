package dev.runline.cli.nightly;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.cli.SleepingCompiler;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The compiler is a script that prints its input without the comments. */
class ReduceStepTest {
    private static final String CRASH = "grep -q boom \"$1\" && kill -SEGV $$\n";
    private static final String PRINT = "grep -v '#' \"$1\"";

    @TempDir
    Path folder;

    private SleepingCompiler project;
    private Path out;

    @BeforeEach
    void makeProject() throws Exception {
        project = new SleepingCompiler(folder.resolve("repo"));
        out = folder.resolve("out");
        project.files().write("test/runline.toml", "name = 't'\nsuffixes = ['.t']\nembedded = false\n");
        project.files().write("test/crash.t", "# RUN: mycc %s\nfirst\nboom\nlast\n");
        project.files().write("test/wrong.t", "# RUN: mycc %s | FileCheck %s\n# CHECK: twice\nfirst\ntwice\n");
    }

    private void commit(String script) throws Exception {
        project.files().write("mycc.sh", "#!/bin/sh\n" + script + "\n");
        project.git("add", "-A");
        project.git("commit", "--allow-empty", "-qm", "Change mycc");
    }

    private Runline.Ran night(int status, String... more) {
        Runline.Ran ran = project.run(
                new NightlyCommand(),
                Stream.concat(Stream.of(".", "--out=" + out, "--nickname=box"), Stream.of(more))
                        .toArray(String[]::new));
        assertThat(ran.status()).as(ran.all()).isEqualTo(status);
        return ran;
    }

    private JsonNode index() throws IOException {
        return JsonText.parse(Files.readString(out.resolve("results/reduce.json")));
    }

    @Test
    void theGoodCommitsToolsLetAMismatchReduceAndTheResultOutlastsTheNight() throws Exception {
        project.files()
                .write(
                        "runline.toml",
                        "[nightly]\nbuild = 'mkdir -p bin more; cp mycc.sh more/mycc'\npath = ['bin', 'more']\n");
        commit(PRINT);
        night(0, "--no-programs");
        commit(CRASH + PRINT + " | sed s/twice/thrice/");
        project.files().write("sendmail", "#!/bin/sh\ncat > '" + folder + "/mail'\n");
        Runline.Ran red = night(1, "--no-programs", "--mail-to=root", "--sendmail=./sendmail");
        assertThat(red.err()).isEmpty();
        assertThat(out.resolve("results/reduced/crash.t"))
                .content()
                .contains("RUN: mycc", "boom")
                .doesNotContain("first");
        String small = Files.readString(out.resolve("results/reduced/wrong.t"));
        assertThat(small).contains("CHECK: twice").doesNotContain("first");
        assertThat(folder.resolve("mail")).content().contains("Reduced t :: wrong.t: stage: mycc");
        assertThat(out.resolve("runline-bisect")).doesNotExist();

        String later = night(1, "--no-programs").out();
        assertThat(later).doesNotContain("reduce ok");
        assertThat(out.resolve("results/reduced")).doesNotExist();
        assertThat(later.lines()
                        .dropWhile(line -> !line.contains("Reduced t :: wrong.t"))
                        .skip(1)
                        .findFirst())
                .hasValueSatisfying(line -> assertThat(Path.of(line.strip())).hasContent(small));
    }

    @Test
    void aFirstNightReducesWhatItCanAndAProgramByTheMethodThatFailed() throws Exception {
        project.files().write("test-suite/runline.toml", """
                name = "p"
                embedded = false
                [program]
                methods = ["known", "mine"]
                xfail = ["known"]
                [methods.known]
                suffixes = [".my"]
                build = "false %sources -o %exe"
                [methods.mine]
                suffixes = [".my"]
                build = "mycc %sources -o %exe"
                """);
        Files.delete(folder.resolve("repo/test-suite/nap.c"));
        project.files().write("test-suite/nap.my", "first\nboom\n");
        commit(CRASH + PRINT + " | sed s/twice/thrice/");
        assertThat(night(1, "--no-bisect").err()).contains("warning: not reduced: 1 of 3 new failures");
        assertThat(index().get("reduced").items())
                .extracting(each -> each.get("file").text())
                .containsExactlyInAnyOrder("reduced/crash.t", "reduced/nap.my");
        assertThat(out.resolve("results/reduced/nap.my"))
                .content()
                .contains("mycc", "boom")
                .doesNotContain("first");
        assertThat(index().get("unreduced").items())
                .singleElement()
                .satisfies(each -> assertThat(each.get("reason").text()).startsWith("test/wrong.t: FileCheck failed"));
    }

    @Test
    void aReductionThatHangsCostsOnlyItsBudget() throws Exception {
        // It fails in the night's test, and from then on never ends.
        commit("test -e '" + folder + "/ran' && sleep 600\ntouch '" + folder + "/ran'; exit 1");
        Files.delete(folder.resolve("repo/test/wrong.t"));
        project.files()
                .write(
                        "runline.toml",
                        "[nightly]\nbuild = 'mkdir bin; cp mycc.sh bin/mycc'\npath = ['bin']\nreduce_budget = 0.2\n");
        project.git("commit", "-qam", "Hurry");
        assertThat(night(1, "--no-programs").all()).contains("reduce ok", "not reduced: 1 of 1", "Report: ");
        assertThat(index().get("reduced").items()).isEmpty();
    }

    @Test
    void itCanBeTurnedOffButNotByABudgetOfNothing() throws Exception {
        commit(CRASH);
        assertThat(night(2, "--reduce-budget=0").err()).contains("--reduce-budget must be more than 0");
        night(1, "--no-programs", "--no-reduce");
        project.files().write("off.toml", "[nightly]\nreduce = false\n");
        night(1, "--no-programs", "--config=off.toml", "--nickname=other");
        assertThat(out.resolve("logs/reduce.log")).doesNotExist();
        assertThat(out.resolve("index.html")).content().contains("crash.t").doesNotContain("Reduced");
    }
}
