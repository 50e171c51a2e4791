package dev.runline.cli.options;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Listener;
import dev.runline.reports.results.JsonResults;
import dev.runline.reports.results.TimeTrace;
import dev.runline.reports.results.XunitResults;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

    @Option(names = "--time-trace-output", paramLabel = "FILE", description = "Write a trace for Chrome's viewer.")
    @Nullable
    Path trace;

    @Option(names = "--report-failures-only", description = "Put only failures in the JSON and XML.")
    boolean onlyFailures;

    @Option(names = "--skip-test-time-recording", description = "Do not save the times that order the next run.")
    boolean skipTimes;

    List<Listener> listeners(Map<String, String> facts, RunlineInvocation invocation) {
        var listeners = new ArrayList<Listener>();
        if (json != null) {
            listeners.add(new JsonResults(invocation.directory().resolve(json), facts, onlyFailures));
        }
        if (xunit != null) {
            listeners.add(new XunitResults(invocation.directory().resolve(xunit), onlyFailures));
        }
        if (trace != null) {
            listeners.add(new TimeTrace(invocation.directory().resolve(trace)));
        }
        return listeners;
    }
}
