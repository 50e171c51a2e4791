package dev.runline.cli.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code check --watch} without a terminal, in this JVM. */
@Timeout(120)
class WatchLoopTest {
    private static final String SETTINGS = "name = 's'\nsuffixes = ['.t']\npath = ['../bin']\n";

    private final BlockingQueue<String> printed = new LinkedBlockingQueue<>();
    private final Cancellation cancellation = new Cancellation();

    private CompletableFuture<Integer> watch(Path folder) {
        var command = new CheckCommand();
        ArgumentParser.parse(command, List.of("--watch", "-j1"));
        var terminal = new Terminal(new ByteArrayOutputStream() {
            @Override
            public synchronized void flush() {
                toString(UTF_8).lines().forEach(printed::add);
                reset();
            }
        });
        var invocation = new RunlineInvocation(
                List.of(), folder, new Environment(System.getenv()), terminal, terminal, cancellation);
        return CompletableFuture.supplyAsync(() -> command.runSafely(invocation));
    }

    /** The verdicts and errors up to the next wait. */
    private List<String> round() throws InterruptedException {
        var lines = new ArrayList<String>();
        for (String line = printed.take(); !line.startsWith("-- Watching"); line = printed.take()) {
            if (line.matches("[A-Z]+: s :: .*|runline: error.*")) {
                lines.add(line.replaceAll(" s ::| \\(\\d+ of \\d+\\)", ""));
            }
        }
        return lines;
    }

    /** As an editor does, so that no round can see half of it. */
    private static void save(Path folder, String name, String text) throws IOException {
        Files.move(new Runline(folder).write("draft", text), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }

    @Test
    void eachChangeRunsWhatItAffectsWithTheFailuresFirst(@TempDir Path folder) throws Exception {
        var files = new Runline(folder);
        files.write("test/runline.toml", SETTINGS);
        Path tool = files.write("bin/tool", "#!/bin/sh\necho one\n");
        files.write("test/data", "old\n");
        files.write("test/data.t", "RUN: grep old %S/data\n");
        files.write("test/tool.t", "RUN: tool | grep one\nRUN: echo stray > %S/written.txt\n");
        CompletableFuture<Integer> status = watch(folder);
        try {
            assertThat(round()).containsExactly("PASS: data.t", "PASS: tool.t");
            save(folder, "test/data", "new\n");
            assertThat(round()).containsExactly("FAIL: data.t");
            save(folder, "test/added.t", "RUN: true\n");
            assertThat(round()).containsExactly("FAIL: data.t", "PASS: added.t");
            save(folder, "test/data.t", "RUN: grep new %S/data\n");
            assertThat(round()).containsExactly("PASS: data.t");

            try (var linker = Files.newBufferedWriter(tool)) {
                linker.append("#!/bin/sh\n").flush();
                assertThat(printed.poll(600, TimeUnit.MILLISECONDS))
                        .as("a round while the tool is open")
                        .isNull();
                linker.append("echo one more\n");
            }
            assertThat(round()).containsExactly("PASS: tool.t");

            save(folder, "test/runline.toml", SETTINGS + "sufixes = []\n");
            assertThat(round()).singleElement(InstanceOfAssertFactories.STRING).contains("unknown key 'sufixes'");
            save(folder, "test/runline.toml", SETTINGS + "timeout = 100\n");
            assertThat(round()).containsExactlyInAnyOrder("PASS: added.t", "PASS: data.t", "PASS: tool.t");
        } finally {
            cancellation.cancel();
        }
        assertThat(status.get()).isZero();
    }

    @Test
    void aFolderThatIsSwappedByRenamingIsAChange(@TempDir Path folder) throws Exception {
        var files = new Runline(folder);
        files.write("test/runline.toml", SETTINGS.replace("../bin", "../build/bin"));
        files.write("build/bin/tool", "#!/bin/sh\necho one\n");
        files.write("next/bin/tool", "#!/bin/sh\necho two\n");
        files.write("test/tool.t", "RUN: tool | grep one\n");
        CompletableFuture<Integer> status = watch(folder);
        try {
            assertThat(round()).containsExactly("PASS: tool.t");
            Files.move(folder.resolve("build"), folder.resolve("last"));
            Files.move(folder.resolve("next"), folder.resolve("build"));
            assertThat(round()).containsExactly("FAIL: tool.t");
        } finally {
            cancellation.cancel();
        }
        assertThat(status.get()).isOne();
    }

    @Test
    void aMistakeAtTheStartEndsIt(@TempDir Path folder) throws Exception {
        assertThat(watch(folder).get()).isEqualTo(Subcommand.TROUBLE);
        assertThat(printed.take()).contains("did not discover any tests");
    }
}
