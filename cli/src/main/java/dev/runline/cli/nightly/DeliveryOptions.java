package dev.runline.cli.nightly;

import dev.runline.cli.history.TokenOptions;
import dev.runline.harness.process.Host;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.delivery.Destination;
import dev.runline.reports.delivery.Mailer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where the run is sent. Nowhere, unless one of these or the operator's settings say so. */
final class DeliveryOptions {
    static final String PASSWORD = "RUNLINE_SMTP_PASSWORD";

    @Option(
            names = {"--submit", "--submit-server", "-submit-server"},
            paramLabel = "URL",
            description = "Send the run to this runline or LNT server.")
    @Nullable
    String server;

    @Option(
            names = {"--submit-script", "-submit-script"},
            paramLabel = "PATH",
            description = "The path on that server, if it is not LNT's.")
    @Nullable
    String script;

    @Mixin
    TokenOptions token = new TokenOptions();

    @Option(
            names = {"--mail-to", "--mail"},
            paramLabel = "ADDRESS",
            description = "Mail the summary to this address.")
    List<String> to = new ArrayList<>();

    @Option(names = "--mail-from", paramLabel = "ADDRESS", description = "The sender (default: runline at this host).")
    @Nullable
    String from;

    @Option(
            names = "--smtp",
            paramLabel = "HOST[:PORT]",
            description = "The mail server, perhaps after smtps:// or starttls:// (default: localhost).")
    @Nullable
    String smtp;

    @Option(names = "--smtp-user", paramLabel = "NAME", description = "Log in with this name and $" + PASSWORD + ".")
    @Nullable
    String user;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "Where the web folder is published, for the mail's links.")
    @Nullable
    String site;

    Optional<Destination> destination(NightlySettings settings, Duration limit, RunlineInvocation invocation) {
        Optional<String> address = settings.string(server, "submit");
        if (address.isEmpty()) {
            if (script != null) {
                throw new BadInputException("-submit-script needs -submit-server; there is no default server");
            }
            return Optional.empty();
        }
        token.file = settings.path(token.file, "token_file").orElse(null);
        Optional<String> secret = token.read(invocation);
        String endpoint = script == null
                ? Destination.endpoint(address.get(), secret.isPresent())
                : Destination.root(address.get()) + "/" + script.replaceFirst("^/+", "");
        return Optional.of(new Destination(endpoint, secret, limit));
    }

    Optional<Mailer> mailer(NightlySettings settings, Duration limit, RunlineInvocation invocation) {
        List<String> recipients = settings.strings(to, "mail_to");
        if (recipients.isEmpty()) {
            return Optional.empty();
        }
        Optional<Mailer.Login> login = settings.string(user, "smtp_user")
                .map(name -> new Mailer.Login(
                        name,
                        invocation
                                .variable(PASSWORD)
                                .orElseThrow(() -> new BadInputException(
                                        "the mail server's user needs a password in " + PASSWORD))));
        String sender = settings.string(from, "mail_from")
                .orElse("runline@" + Host.name().replaceAll("[^A-Za-z0-9.-]", "-"));
        return Optional.of(
                new Mailer(settings.string(smtp, "smtp").orElse("localhost"), sender, recipients, login, limit));
    }
}
