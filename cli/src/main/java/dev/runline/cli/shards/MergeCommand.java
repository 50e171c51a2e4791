package dev.runline.cli.shards;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.console.Console;
import dev.runline.harness.console.Display;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Summary;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.reports.results.Merge;
import dev.runline.reports.results.ResultFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline merge}. */
@Command(
        name = "merge",
        description = "Join the result files of a run's shards. A missing, repeated or foreign shard is refused.",
        footer = {
            "",
            "The exit status is the whole run's: 1 if any test failed.",
            "",
            "Example:",
            "  runline merge shard-*.json -o results.json"
        })
public final class MergeCommand implements Subcommand {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "What each shard wrote with -o.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "The joined results, as lit's JSON.")
    Path output = Path.of("");

    @Override
    public int run(RunlineInvocation invocation) {
        ResultFile merged = Merge.of(files);
        merged.write(output);
        var codes = new TreeMap<ResultCode, List<TestName>>();
        merged.tests().stream()
                .filter(test -> !test.isSubResult())
                .forEach(test -> codes.computeIfAbsent(test.code(), key -> new ArrayList<>())
                        .add(test.name()));
        var summary = new Summary(codes, merged.elapsed(), Summary.Ending.COMPLETE);
        new Console(invocation.out(), Display.PLAIN, invocation.directory()).on(new Event.RunFinished(summary));
        return summary.hasFailures() ? FAILED : OK;
    }
}
