package dev.runline.cli.history;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Terminal;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.history.History;
import dev.runline.reports.history.RunNames;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.pages.Addresses;
import dev.runline.reports.pages.StaticSite;
import dev.runline.reports.runs.Times;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code runline report}. */
@Command(
        name = "report",
        description =
                "Write the history as pages that work offline from a folder. Pages that are up to date are left alone.",
        footer = {"", "Example:", "  runline report --web-dir /var/www/nightly"})
public final class ReportCommand implements Subcommand {
    @Option(names = "--web-dir", paramLabel = "DIR", description = "Where the pages go, if not beside the history.")
    @Nullable
    Path web;

    @Option(
            names = "--compare",
            arity = "2",
            paramLabel = "RUN",
            description = "Also write the page that compares two runs.")
    List<String> pairs = new ArrayList<>();

    @Option(names = "--force", description = "Write every page again.")
    boolean force;

    @Option(names = "--list", description = "Only list the runs.")
    boolean list;

    @Mixin
    HistoryOptions where = new HistoryOptions();

    @Override
    public int run(RunlineInvocation invocation) {
        Terminal terminal = invocation.out();
        try (History history = where.existing()) {
            if (list) {
                terminal.print(AlarmText.section(
                        "Runs",
                        List.of("run", "machine", "commit", "started (UTC)", "tests", "failures", ""),
                        history.machines().stream()
                                .flatMap(machine -> history.runs(machine).stream())
                                .map(run -> Stream.of(
                                                run.id(),
                                                run.machine(),
                                                run.shortCommit(),
                                                Times.show(run.start()),
                                                run.tests(),
                                                run.failures(),
                                                run.trouble())
                                        .map(Object::toString)
                                        .toList())
                                .toList(),
                        Integer.MAX_VALUE));
                return OK;
            }
            List<StoredRun> compared = pairs.stream()
                    .map(name -> RunNames.find(history, name, Optional.empty()))
                    .toList();
            Path root = Objects.requireNonNullElse(web, where.out);
            var site = new StaticSite(history, root, terminal::println);
            int written = site.update(force);
            terminal.println(
                    "Report: " + Places.show(root.resolve(Addresses.INDEX)) + " (pages written: " + written + ")");
            for (int i = 0; i < compared.size(); i += 2) {
                terminal.println("Comparison: " + Places.show(site.compare(compared.get(i), compared.get(i + 1))));
            }
            return OK;
        }
    }
}
