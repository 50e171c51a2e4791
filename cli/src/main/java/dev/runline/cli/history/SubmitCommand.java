package dev.runline.cli.history;

import dev.runline.cli.options.Subcommand;
import dev.runline.cli.options.Variables;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.delivery.Destination;
import dev.runline.reports.delivery.Outbox;
import dev.runline.reports.exchange.LntWriter;
import dev.runline.reports.runs.Run;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code runline submit}. */
@Command(
        name = "submit",
        description =
                "Send runs to a runline or LNT server. One that cannot be delivered is kept, and sent the next time.",
        footer = {"", "Example:", "  runline submit --token-file ~/.runline-token http://localhost:8000 results.json"})
public final class SubmitCommand implements Subcommand {
    @Parameters(
            paramLabel = "URL RUN",
            description =
                    "The server's root or its submitRun address, then runs or result files (default: those that wait, or else latest).")
    List<String> words = new ArrayList<>();

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long to wait for the server (default: 300).")
    int timeout = 300;

    @Mixin
    TokenOptions token = new TokenOptions();

    @Mixin
    RunLabels labels = new RunLabels();

    @Mixin
    HistoryOptions where = new HistoryOptions();

    @Override
    public int run(RunlineInvocation invocation) throws IOException {
        List<String> servers =
                words.stream().filter(word -> word.contains("://")).toList();
        if (servers.size() != 1) {
            throw new BadInputException("name one server, such as http://localhost:8000");
        }
        Optional<String> secret = token.read(invocation);
        Duration limit = Duration.ofSeconds(Variables.positive("--timeout", timeout));
        var outbox = new Outbox(
                where.out,
                new Destination(
                        Destination.endpoint(servers.get(0), secret.isPresent()),
                        secret,
                        limit,
                        invocation.environment()));
        List<String> names =
                words.stream().filter(word -> !servers.contains(word)).toList();
        for (String name : names.isEmpty() && outbox.waiting().isEmpty() ? List.of("latest") : names) {
            Run run = labels.resolve(name, where);
            LntWriter.orderWarning(run).ifPresent(warning -> invocation.tell("warning: " + warning));
            outbox.add(run);
        }
        return outbox.flush(invocation.out()::println, problem -> invocation.tell("error: " + problem)) ? OK : TROUBLE;
    }
}
