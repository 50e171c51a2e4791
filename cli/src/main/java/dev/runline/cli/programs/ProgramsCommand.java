package dev.runline.cli.programs;

import dev.runline.cli.options.AffectedOptions;
import dev.runline.cli.options.RunOptions;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.build.JobSlots;
import dev.runline.harness.program.discovery.ProgramDiscovery;
import dev.runline.harness.program.trial.Analysis;
import dev.runline.harness.program.trial.BuildListener;
import dev.runline.harness.program.trial.ProgramRunContext;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Terminal;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.custom.CustomReport;
import dev.runline.reports.results.TestRecord;
import dev.runline.reports.table.TableFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline programs}. */
@Command(
        name = "programs",
        description = "Build whole programs by several methods, compare their output, and time them.",
        footer = {
            "",
            "Examples:",
            "  runline programs --test nightly --samples 5",
            "  runline programs --methods llc,jit --size small ../llvm-test-suite/MultiSource"
        })
public final class ProgramsCommand implements Subcommand {
    private static final Path USUAL_SUITE = Path.of("test-suite");

    @Parameters(paramLabel = "PATH", description = "Source files or folders (default: test-suite).")
    public List<Path> paths = new ArrayList<>();

    @Mixin
    public ProgramOptions programs = new ProgramOptions();

    @Option(
            names = "--test",
            paramLabel = "NAME",
            description = "Make the report of TEST.NAME.toml. Shipped: nightly, libcalls, instcount, passes.")
    public @Nullable String test;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description =
                    "The report's format: txt (the default), csv, html or tex. Alone, it makes the nightly report.")
    @Nullable
    String format;

    @Option(
            names = "--jmh-results",
            paramLabel = "FILE",
            description = "Add the benchmarks in JMH's JSON file to the results.")
    List<Path> jmhResults = new ArrayList<>();

    @Mixin
    public RunOptions run = new RunOptions();

    @Mixin
    AffectedOptions affected = new AffectedOptions();

    /** For a command that runs this one and goes on with what it built and found. */
    public BuildListener builds = BuildListener.NONE;

    public List<Listener> listeners = new ArrayList<>();

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        boolean onlyJmh = !jmhResults.isEmpty() && !Files.exists(invocation.resolve(USUAL_SUITE));
        List<Path> targets = paths.isEmpty() && !onlyJmh ? List.of(USUAL_SUITE) : paths;
        TableFormat shown =
                format == null ? TableFormat.TXT : ProgramOptions.choice("--format", format, TableFormat.values());
        Optional<CustomReport> report = Optional.ofNullable(test == null && format != null ? "nightly" : test)
                .map(name -> CustomReport.find(
                        name.endsWith(".toml")
                                ? invocation.resolve(Path.of(name)).toString()
                                : name,
                        reportFolders(targets, invocation)));
        affected.validate(run);
        Workspace workspace = run.workspace(new Overrides(run.timeout(), Set.of()), invocation);
        var context = new ProgramRunContext(
                programs.choices(report.isPresent() && !report.get().needsMethods(), invocation),
                new JobSlots(run.jobs(invocation)),
                report.map(Analysis.class::cast),
                builds);
        if (affected.enabled
                && (report.isPresent() || context.choices().tools().options().compileOnly())) {
            throw new BadInputException("--affected leaves out builds and runs, whose figures "
                    + (report.isPresent() ? "a report" : "--compile-only") + " is meant to give; use one or the other");
        }
        var suites = new ArrayList<>(new ProgramDiscovery(workspace, context).find(targets));
        jmhResults.forEach(file -> suites.add(RecordedCase.ofJmh(file, workspace)));
        var results = new ArrayList<TestRecord>();
        Listener collector = event -> {
            if (report.isPresent() && event instanceof Event.TestFinished finished) {
                results.addAll(TestRecord.of(finished));
            }
        };
        Terminal progress = shown == TableFormat.TXT ? invocation.out() : invocation.err();
        var all = new ArrayList<>(listeners);
        all.add(collector);
        int status = run.run(
                suites,
                workspace,
                all,
                progress,
                times -> affected.executor(workspace, suites, times, Optional.empty()));
        if (report.isPresent()) {
            String table = shown.render(report.get().table(results));
            Path file = workspace.out().resolve("report." + report.get().name() + "." + shown.word());
            invocation.out().print(shown == TableFormat.TXT ? "\n" + table : table);
            try {
                AtomicFile.write(file, Utf8.encode(table));
            } catch (IOException e) {
                throw BadInputException.in(file, "write", e);
            }
            progress.println("\nReport: " + Places.show(file));
        }
        return status;
    }

    /** From each path up to the root of its suite, and then the working folder. */
    private static List<Path> reportFolders(List<Path> targets, RunlineInvocation invocation) {
        var folders = new ArrayList<Path>();
        targets.stream()
                .map(invocation::resolve)
                .filter(Files::exists)
                .forEach(target -> folders.addAll(ProgramDiscovery.foldersUpToRoot(target)));
        folders.add(invocation.directory());
        return folders;
    }
}
