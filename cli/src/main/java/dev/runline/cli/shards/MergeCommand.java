package dev.runline.cli.shards;

import java.util.ArrayList;
import dev.runline.harness.console.Console;
import dev.runline.harness.console.Display;
import java.util.EnumMap;
import dev.runline.harness.run.Event;
import java.util.List;
import dev.runline.reports.results.Merge;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import java.nio.file.Path;
import dev.runline.reports.results.ResultFile;
import dev.runline.cli.options.Subcommand;
import dev.runline.harness.run.Summary;
import dev.runline.harness.console.Terminal;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import picocli.CommandLine.Command;

/** {@code runline merge}. */
@Command(
        name = "merge",
        description = "Join the result files of a run's shards. A missing, repeated or foreign shard is refused.",
        footer = {"", "The exit status is the whole run's: 1 if any test failed.", "", "Example:", "  runline merge shard-*.json -o results.json"})
public final class MergeCommand implements Subcommand {
    @Parameters(paramLabel = "FILE", arity = "1..*", description = "What each shard wrote with -o.")
    List<Path> files = new ArrayList<>();

    @Option(names = {"-o", "--output"}, paramLabel = "FILE", required = true, description = "The joined results, as lit's JSON.")
    Path output = Path.of("");

    @Override
    public int run() {
        ResultFile merged = Merge.of(files);
        merged.write(output);
        var verdicts = new EnumMap<Verdict, List<TestName>>(Verdict.class);
        merged.tests().forEach(test -> verdicts.computeIfAbsent(test.verdict(), key -> new ArrayList<>()).add(test.name()));
        var summary = new Summary(verdicts, merged.elapsed(), Summary.Ending.COMPLETE);
        new Console(Terminal.standard(), Display.PLAIN).on(new Event.RunFinished(summary));
        return summary.hasFailures() ? FAILED : OK;
    }
}
