package dev.runline.cli.options;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.run.Listener;
import dev.runline.reports.results.JsonResults;
import dev.runline.reports.results.ResultDb;
import dev.runline.reports.results.TimeTrace;
import dev.runline.reports.results.XunitResults;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The result files that a run writes. */
public final class ResultOptions {
    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the results as lit's JSON.")
    public @Nullable Path json;

    @Option(names = "--xunit-xml-output", paramLabel = "FILE", description = "Write the results as xUnit XML.")
    @Nullable
    Path xunit;

    @Option(names = "--resultdb-output", paramLabel = "FILE", description = "Write the results for LUCI's ResultDB.")
    @Nullable
    Path resultDb;

    @Option(names = "--time-trace-output", paramLabel = "FILE", description = "Write a trace for Chrome's viewer.")
    @Nullable
    Path trace;

    @Option(
            names = "--use-unique-output-file-name",
            description = "Put random characters in each result file's name, so that no earlier one is lost.")
    boolean unique;

    @Option(names = "--report-failures-only", description = "Put only failures in the JSON and XML.")
    boolean onlyFailures;

    @Option(names = "--skip-test-time-recording", description = "Do not save the times that order the next run.")
    boolean skipTimes;

    List<Listener> listeners(Map<String, String> facts, RunlineInvocation invocation) {
        var listeners = new ArrayList<Listener>();
        if (json != null) {
            listeners.add(new JsonResults(place(json, invocation), facts, onlyFailures));
        }
        if (xunit != null) {
            listeners.add(new XunitResults(place(xunit, invocation), onlyFailures));
        }
        if (resultDb != null) {
            listeners.add(new ResultDb(place(resultDb, invocation)));
        }
        if (trace != null) {
            listeners.add(new TimeTrace(place(trace, invocation)));
        }
        return listeners;
    }

    private Path place(Path given, RunlineInvocation invocation) {
        Path file = invocation.directory().resolve(given);
        if (!unique) {
            return file;
        }
        String stem = Language.stem(file);
        String suffix = String.valueOf(file.getFileName()).substring(stem.length());
        return file.resolveSibling(stem + "." + Long.toUnsignedString(new Random().nextLong(), 36) + suffix);
    }
}
