package dev.runline.cli.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Version;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code runline init}. */
@Command(
        name = "init",
        description = "Start a sample project: RUN-line tests, a whole program and a JUnit class. Overwrites nothing.",
        footer = {"", "Example:", "  runline init mycc-tests && cd mycc-tests && runline check"})
public final class InitCommand implements Subcommand {
    private static final List<String> FILES = List.of(
            ".gitignore",
            "README.md",
            "pom.xml",
            "src/test/java/sample/RegressionTest.java",
            "test/runline.toml",
            "test/fold.ll",
            "test/sort.test",
            "test-suite/runline.toml",
            "test-suite/SingleSource/primes.c",
            "test-suite/SingleSource/primes.reference_output");
    private static final List<String> OTHER_SUITES =
            List.of("lit.cfg", "lit.cfg.py", "lit.site.cfg", "lit.site.cfg.py", "site.exp", "dg.exp");

    @Parameters(arity = "0..1", paramLabel = "DIR", description = "Where to make it (default: the working folder).")
    Path folder = Path.of("");

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        refuseObstacles();
        Terminal terminal = invocation.out();
        for (String name : FILES) {
            Path file = folder.resolve(name);
            terminal.println(
                    create(file, template(name)) ? "made " + file : "kept " + file + ", which was there already");
        }
        terminal.println(
                "\nNext: " + (folder.toString().isEmpty() ? "" : "cd " + ShellQuoting.quote(folder.toString()) + " && ")
                        + "runline check");
        return OK;
    }

    /** Before anything is written, so that a refusal leaves no half of a project. */
    private void refuseObstacles() {
        for (String name : FILES) {
            for (Path above = folder.resolve(name).getParent(); above != null; above = above.getParent()) {
                if (Files.exists(above, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(above)) {
                    throw BadInputException.in(
                            above, "the sample needs a folder here; move this file, or name another DIR");
                }
            }
        }
        for (String suite : List.of("test", "test-suite")) {
            for (String name : OTHER_SUITES) {
                Path marker = folder.resolve(suite).resolve(name);
                if (Files.exists(marker)) {
                    throw BadInputException.in(
                            marker,
                            "a runline.toml would take this suite's place; 'runline check' runs it as it is, or name another DIR");
                }
            }
        }
    }

    /** Maven leaves a .gitignore out of the jar, so no template's name starts with a dot. */
    private static String template(String name) throws IOException {
        try (InputStream in = requireNonNull(InitCommand.class.getResourceAsStream(
                "sample/" + name.replaceFirst("^\\.|.*/java/sample/", "") + ".in"))) {
            return new String(in.readAllBytes(), UTF_8).replace("@VERSION@", Version.text());
        }
    }

    private static boolean create(Path file, String text) {
        try {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
            return true;
        } catch (FileAlreadyExistsException kept) {
            return false;
        } catch (IOException e) {
            throw BadInputException.in(file, "write", e);
        }
    }
}
