package dev.runline.cli.setup;

import static java.util.Objects.requireNonNull;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Terminal;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline init}. */
@Command(
        name = "init",
        description =
                "Start a sample project, or add sample suites for a C compiler to a project of yours. Overwrites nothing.",
        footer = {
            "",
            "Examples:",
            "  runline init mycc-tests && cd mycc-tests && runline check",
            "  runline init --compiler build/mycc"
        })
public final class InitCommand implements Subcommand {

    private static final List<String> OTHER_SUITES =
            List.of("lit.cfg", "lit.cfg.py", "lit.site.cfg", "lit.site.cfg.py", "site.exp", "dg.exp");

    @Parameters(arity = "0..1", paramLabel = "DIR", description = "Where to make it (default: the working folder).")
    Path folder = Path.of("");

    @Option(
            names = "--compiler",
            paramLabel = "PROGRAM",
            description = "Make the sample for this C compiler, a name or a path (default in an existing project: cc).")
    @Nullable
    String compiler;

    @Option(
            names = {"--junit", "--maven"},
            description = "Add a pom.xml and a JUnit class, which only a new project gets unasked.")
    boolean junit;

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        String tests = placeFor(Sample.TESTS, "runline-tests");
        String programs = placeFor(Sample.PROGRAMS, "runline-programs");
        var sample = new Sample(tests, programs);
        boolean isProject = compiler == null && isUnused(folder);
        if (isProject) {
            sample.addProject();
        } else {
            addSuites(sample, invocation);
        }
        // The sample's tests need the sample's settings, so a suite that is there gets none of them.
        for (String suite : List.of(tests, programs)) {
            if (isSuite(suite)) {
                sample.files()
                        .keySet()
                        .removeIf(name -> name.startsWith(suite + "/") && !name.endsWith(SettingsFile.NAME));
            }
        }
        refuseObstacles(sample.files().keySet());
        Terminal terminal = invocation.out();
        if (!isProject && compiler == null && !isSuite(tests)) {
            terminal.println(
                    "The sample tests cc. Put your own compiler in its place in the two suites' runline.toml.");
        }
        sample.files().forEach((name, text) -> {
            Path file = folder.resolve(name);
            boolean isMade = create(file, text);
            terminal.println(isMade ? "made " + file : "kept " + file + ", which was there already");
            if (!isMade && name.equals(SettingsFile.NAME)) {
                terminal.print("The nightly finds the suites if it has:\n" + text.indent(2));
            }
        });
        terminal.println(
                "\nNext: " + (folder.toString().isEmpty() ? "" : "cd " + ShellQuoting.quote(folder.toString()) + " && ")
                        + "runline check" + (tests.equals(Sample.TESTS) ? "" : " " + tests));
        return OK;
    }

    private void addSuites(Sample sample, RunlineInvocation invocation) throws IOException {
        String program = Objects.requireNonNullElse(compiler, "cc");
        int slash = program.lastIndexOf('/');
        String name = program.substring(slash + 1);
        if (!name.matches("\\w[\\w.+-]*")) {
            throw new BadInputException(
                    "--compiler must be one program, such as build/mycc; its flags go into the runline.toml files afterwards");
        }
        Path tools = Path.of(program.substring(0, slash + 1));
        Path suite = invocation.resolve(folder).resolve(Sample.TESTS);
        sample.addSuitesFor(
                name,
                slash < 0
                        ? Optional.empty()
                        : Optional.of(tools.isAbsolute() ? tools : suite.relativize(invocation.resolve(tools))));
        if (junit) {
            sample.addMaven();
        }
    }

    /** A runline.toml in a folder of the project's would make tests of whatever is in it. */
    private String placeFor(String usual, String other) throws IOException {
        for (String name : List.of(usual, other)) {
            for (String marker : OTHER_SUITES) {
                Path file = folder.resolve(name).resolve(marker);
                if (Files.exists(file)) {
                    throw BadInputException.in(
                            file,
                            "a runline.toml would take this suite's place; 'runline check' runs it as it is, or name another DIR");
                }
            }
            if (isSuite(name) || isUnused(folder.resolve(name))) {
                return name;
            }
        }
        throw BadInputException.in(
                folder.resolve(other), "this folder is in use, and so is " + usual + "; name another DIR");
    }

    private boolean isSuite(String name) {
        return Files.exists(folder.resolve(name).resolve(SettingsFile.NAME));
    }

    /** Hidden files, as in a fresh repository, do not make a project. */
    private static boolean isUnused(Path place) throws IOException {
        return !Files.isDirectory(place)
                || FileTrees.names(place.toAbsolutePath()).stream().allMatch(name -> name.startsWith("."));
    }

    /** Before anything is written, so that a refusal leaves no half of a project. */
    private void refuseObstacles(Set<String> names) {
        for (String name : names) {
            for (Path above = folder.resolve(name).getParent(); above != null; above = above.getParent()) {
                if (Files.exists(above, LinkOption.NOFOLLOW_LINKS) && !Files.isDirectory(above)) {
                    throw BadInputException.in(
                            above, "the sample needs a folder here; move this file, or name another DIR");
                }
            }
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
