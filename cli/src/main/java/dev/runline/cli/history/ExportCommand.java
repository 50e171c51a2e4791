package dev.runline.cli.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.exchange.LntWriter;
import dev.runline.reports.exchange.SampleRows;
import dev.runline.reports.history.History;
import dev.runline.reports.history.RunNames;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.runs.Run;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline export}. */
@Command(
        name = "export",
        description = "Write runs as an LNT report (format 2) or as CSV with a row for each sample.",
        footer = {"", "Example:", "  runline export --all -o samples.csv"})
public final class ExportCommand implements Subcommand {
    enum Format {
        LNT,
        CSV
    }

    @Parameters(paramLabel = "RUN", description = "Runs or result files (default: latest). An LNT report holds one.")
    List<String> names = new ArrayList<>();

    @Option(names = "--all", description = "Every run, or every run of --machine, as CSV.")
    boolean all;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "lnt or csv (default: csv for --all or a FILE.csv, else lnt).")
    @Nullable
    Format format;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write to FILE and not to stdout.")
    @Nullable
    Path output;

    @Mixin
    RunLabels labels = new RunLabels();

    @Mixin
    HistoryOptions where = new HistoryOptions();

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        boolean csv = format == null
                ? all || String.valueOf(output).toLowerCase(Locale.ROOT).endsWith(".csv")
                : format == Format.CSV;
        if (!csv && (all || names.size() > 1)) {
            throw new BadInputException("an LNT report holds one run; name one, or use --format csv");
        } else if (all && !names.isEmpty()) {
            throw new BadInputException("name runs or give --all, not both");
        } else if (output != null && where.exists() && Files.exists(output) && Files.isSameFile(output, where.file())) {
            throw BadInputException.in(output, "this is the history itself; name another file");
        }
        if (all) {
            try (History history = where.existing()) {
                List<String> machines = labels.machine == null ? history.machines() : List.of(labels.machine);
                List<StoredRun> runs = machines.stream()
                        .flatMap(machine -> RunNames.runsOf(history, Optional.of(machine)).stream())
                        .toList();
                write(invocation, runs.stream().map(history::load).iterator(), true);
            }
        } else {
            write(
                    invocation,
                    (names.isEmpty() ? List.of("latest") : names)
                            .stream()
                                    .map(name -> labels.resolve(name, where))
                                    .toList()
                                    .iterator(),
                    csv);
        }
        return OK;
    }

    private void write(RunlineInvocation invocation, Iterator<Run> runs, boolean csv) throws IOException {
        try (AtomicFile file = output == null ? null : new AtomicFile(output)) {
            var out = new BufferedWriter(
                    new OutputStreamWriter(file == null ? invocation.out().out() : file.stream(), UTF_8));
            if (csv) {
                SampleRows.write(runs, out);
            } else {
                Run run = runs.next();
                LntWriter.orderWarning(run).ifPresent(warning -> invocation.tell("warning: " + warning));
                out.write(LntWriter.write(run));
            }
            out.flush();
            if (file != null) {
                file.commit();
            }
        }
    }
}
