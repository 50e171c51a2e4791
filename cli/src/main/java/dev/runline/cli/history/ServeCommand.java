package dev.runline.cli.history;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Terminal;
import dev.runline.reports.server.Access;
import dev.runline.reports.server.WebServer;
import java.util.concurrent.Semaphore;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code runline serve}. */
@Command(
        name = "serve",
        description = "Show the history's pages live, and take runs by LNT's protocol.",
        footer = {"", "Example:", "  runline serve --port 8000 --token-file ~/.runline-token"})
public final class ServeCommand implements Subcommand {
    @Option(names = "--host", paramLabel = "ADDRESS", description = "Where to listen (default: 127.0.0.1).")
    String host = "127.0.0.1";

    @Option(names = "--port", paramLabel = "N", description = "The port; 0 takes a free one (default: 8000).")
    int port = 8000;

    @Mixin
    TokenOptions token = new TokenOptions();

    @Option(
            names = "--allow-anonymous-submit",
            description = "Let submitRun take runs without the token, as 'lnt submit' sends them.")
    boolean anonymous;

    @Option(names = "--max-body", paramLabel = "MB", description = "Refuse a larger submission (default: 64).")
    int megabytes = 64;

    @Mixin
    HistoryOptions where = new HistoryOptions();

    @Override
    public int run(RunlineInvocation invocation) {
        if (port < 0 || port > 65535 || megabytes < 1 || megabytes > 1024 || host.isBlank()) {
            throw new BadInputException(
                    "--port must be from 0 to 65535, --max-body from 1 to 1024, and --host an address");
        }
        Terminal terminal = invocation.out();
        var access = new Access(token.read(invocation), anonymous, megabytes << 20);
        var stopped = new Semaphore(0);
        invocation.cancellation().onCancel(stopped::release);
        try (var server = new WebServer(where.file(), host, port, access, terminal::println)) {
            server.warmUp();
            terminal.println("Serving " + Places.show(where.file()) + " at http://"
                    + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/");
            if (anonymous) {
                terminal.println("Anyone who can reach this port may submit runs.");
            } else if (access.token().isEmpty()) {
                terminal.println("Submissions are refused, since there is no token; see --token-file.");
            }
            stopped.acquireUninterruptibly();
        }
        return OK;
    }
}
