package dev.runline.cli.setup;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Limits;
import dev.runline.harness.process.NativeParts;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.suite.lit.LitKind;
import dev.runline.harness.suite.lit.LitOptions;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Diagnostics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;

/** {@code runline doctor}. */
@CommandLine.Command(
        name = "doctor",
        description = "Say what runline finds on this machine, and how to get what it does not.",
        footer = {"", "Example:", "  runline doctor"})
public final class DoctorCommand implements Subcommand {
    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        return new Examination(invocation).run();
    }

    private record Examination(RunlineInvocation invocation) {

        private interface Probe {
            /** What was found. Throws with the cause otherwise. */
            String look() throws IOException;
        }

        int run() throws IOException {
            Path scratch = Files.createTempDirectory("runline-doctor");
            try {
                report("Java", () -> Runtime.version() + " at " + System.getProperty("java.home"), "");
                report("cache", () -> Cache.root().toString(), "");
                report("embedded LLVM", this::embedded, "suites with tools of their own still run");
                report("native parts", () -> nativeParts().toString(), "install gcc and build runline again");
                report("fork server", this::forkServer, "tools are spawned instead, which is slower");
                report(
                        "counters",
                        this::counters,
                        "instruction counts need a CPU that shows its counters, and kernel.perf_event_paranoid of 2 or less");
                report("gcc", () -> version("gcc"), "install gcc, for the native method and for linking");
                report("g++", () -> version("g++"), "install g++, for C++ programs");
                report("f2c", this::f2c, "install f2c and libf2c2-dev, for Fortran programs");
                report("bash", () -> version("bash"), "install bash, for scripts beyond the built-in shell");
                report("lit", () -> lit(scratch), "only lit suites need it");
                report("git", () -> version("git"), "install git, for nightly runs of a repository");
                report("Slurm", () -> version("sbatch"), "install and configure slurm-client, for --executor slurm");
            } finally {
                FileTrees.delete(scratch);
            }
            return OK;
        }

        private void report(String what, Probe probe, String cure) {
            String name = what + " ".repeat(15 - what.length());
            try {
                invocation.out().println("found    " + name + probe.look());
            } catch (IOException | BadInputException e) {
                invocation.out().println("missing  " + name + e.getMessage() + (cure.isEmpty() ? "" : "; " + cure));
            }
        }

        private Path find(String program) throws IOException {
            return invocation
                    .environment()
                    .which(program, invocation.directory())
                    .orElseThrow(() -> new IOException("not on PATH"));
        }

        private String version(String program) throws IOException {
            Path file = find(program);
            return askVersion(file) + " at " + file;
        }

        private String askVersion(Path program) throws IOException {
            Query answer = Query.run(command(program, "--version"));
            if (!answer.exit().succeeded()) {
                throw new IOException(program + " does not run here: " + firstLine(answer.errors()));
            }
            return firstLine(answer.output());
        }

        private String firstLine(String text) {
            return text.lines().findFirst().orElse("").strip();
        }

        private Command command(Path file, String... arguments) {
            return Command.of(file, List.of(arguments), Path.of("/"), invocation.environment());
        }

        private String embedded() throws IOException {
            var compiler = new BundledCompiler();
            askVersion(compiler.bin().resolve("llc"));
            return compiler.version() + " for " + compiler.triple() + " at " + compiler.bin();
        }

        private Path nativeParts() throws IOException {
            return NativeParts.folder()
                    .orElseThrow(() -> new IOException(NativeParts.absence().orElse("")));
        }

        private String forkServer() throws IOException {
            nativeParts();
            try (Processes processes = Processes.start(1)) {
                if (!processes.canFork(command(new BundledCompiler().bin().resolve("llc")))) {
                    throw new IOException("it could not stop the embedded llc before main (is LD_PRELOAD set?)");
                }
            }
            return "works with the embedded llc";
        }

        private String counters() throws IOException {
            nativeParts();
            Exit exit = Query.run(command(find("true")).limitedBy(Limits.NONE.countingInstructions()))
                    .exit();
            if (exit.usage().filter(usage -> usage.instructions().isPresent()).isEmpty()) {
                throw new IOException("the kernel gives none");
            }
            return "instructions are counted";
        }

        private String f2c() throws IOException {
            Path f2c = find("f2c");
            if (!Files.exists(f2c.resolveSibling("../include/f2c.h")) && !Files.exists(f2c.resolveSibling("f2c.h"))) {
                throw new IOException(f2c + " has no f2c.h");
            }
            return f2c.toString();
        }

        private String lit(Path scratch) {
            var quiet = new Diagnostics(message -> {}, Diagnostics.Level.ERROR);
            var workspace = new Workspace(invocation, scratch, Overrides.NONE, List.of(), Optional::empty, quiet);
            try (var suites = new LitKind(workspace, LitOptions.DEFAULT)) {
                return suites.describe();
            }
        }
    }
}
