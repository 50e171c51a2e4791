package dev.runline.cli.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.ir.IrModule;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A project with a suite for reduced tests, in which commands run in this JVM. */
abstract class ReduceFixture {
    Path folder = Path.of("");
    Runline files = new Runline(folder);
    Cancellation cancellation = new Cancellation();

    @BeforeEach
    void makeProject(@TempDir Path temporary) throws IOException {
        folder = Files.createDirectory(temporary.resolve("my work"));
        files = new Runline(folder);
        files.write("test/runline.toml", "name = 't'\nsuffixes = ['.ll', '.c', '.t']\nembedded = true\n");
        Files.createDirectory(folder.resolve("bad"));
        Files.createDirectory(folder.resolve("good"));
    }

    RunlineInvocation invocation(OutputStream out, OutputStream err) {
        return new RunlineInvocation(
                List.of(),
                folder,
                new Environment(System.getenv()),
                new Terminal(out),
                new Terminal(err),
                cancellation);
    }

    Runline.Ran run(Subcommand command, String... arguments) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        ArgumentParser.parse(command, List.of(arguments));
        int status = command.runSafely(invocation(out, err));
        return new Runline.Ran(status, Utf8.decode(out.toByteArray()), Utf8.decode(err.toByteArray()));
    }

    Runline.Ran reduce(String input, String output, String... more) {
        return run(
                new ReduceCommand(),
                Stream.concat(Stream.of(input, "--path=bad", "-j2", "-o", output), Stream.of(more))
                        .toArray(String[]::new));
    }

    /** What it printed of the fault, by name. */
    Map<String, String> reduced(String input, String output, String... more) {
        Runline.Ran ran = reduce(input, output, more);
        assertThat(ran.status()).as(ran.all()).isZero();
        return Pattern.compile("(?m)^([a-z]+): +(.*)")
                .matcher(ran.out())
                .results()
                .collect(Collectors.toMap(line -> line.group(1), line -> line.group(2), (first, second) -> first));
    }

    String read(String file) throws IOException {
        return Files.readString(folder.resolve(file));
    }

    int instructions(String file) throws IOException {
        return IrModule.parse(read(file)).instructionCount();
    }

    void assertVerdict(String verdict, String test, String tools) {
        cancellation = new Cancellation();
        Runline.Ran ran = run(new CheckCommand(), "-a", "--path", tools, test);
        assertThat(ran.out()).as(ran.all()).contains(verdict + ": t :: ");
    }

    void assertTellsTheToolsApart(String test) {
        assertVerdict("FAIL", test, "bad");
        assertVerdict("PASS", test, "good");
    }
}
