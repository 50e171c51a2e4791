package dev.runline.cli.nightly;

import dev.runline.cli.history.TokenOptions;
import dev.runline.cli.tree.NightlySettings;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.delivery.Destination;
import dev.runline.reports.delivery.MailTransport;
import dev.runline.reports.delivery.Mailer;
import dev.runline.reports.delivery.Sendmail;
import dev.runline.reports.delivery.SmtpServer;
import java.nio.file.Path;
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
            description = "Mail the summary to this address or local name.")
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

    @Option(
            names = "--sendmail",
            paramLabel = "PROGRAM",
            description = "Hand the mail to this program, such as sendmail or msmtp, and not to a server.")
    @Nullable
    String sendmail;

    @Option(
            names = "--mail-on-change",
            negatable = true,
            description = "Send no mail after a night on which nothing changed.")
    @Nullable
    Boolean onChange;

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
        return Optional.of(new Destination(endpoint, secret, limit, invocation.environment()));
    }

    Optional<Mailer> mailer(NightlySettings settings, Duration limit, RunlineInvocation invocation) {
        List<String> recipients = settings.strings(to, "mail_to");
        if (recipients.isEmpty()) {
            return Optional.empty();
        }
        Optional<String> sender = settings.string(from, "mail_from");
        // An option for one way overrides a setting for the other.
        Optional<String> program =
                smtp == null && sendmail == null ? configuredProgram(settings) : Optional.ofNullable(sendmail);
        Optional<String> host = sendmail == null ? settings.string(smtp, "smtp") : Optional.ofNullable(smtp);
        if (program.isPresent() && host.isPresent()) {
            throw new BadInputException("the mail goes through either 'sendmail' or 'smtp'; give only one");
        }
        MailTransport transport = program.isPresent()
                ? new Sendmail(
                        program.get(),
                        sender.isPresent(),
                        invocation.directory(),
                        invocation.environment().without(TokenOptions.VARIABLE).without(PASSWORD),
                        limit)
                : new SmtpServer(host.orElse("localhost"), login(settings, invocation), limit);
        return Optional.of(new Mailer(transport, sender.orElse("runline@" + Mailer.thisHost()), recipients));
    }

    boolean mailsOnlyOnChange(NightlySettings settings) {
        return Optional.ofNullable(onChange)
                .or(() -> settings.first(table -> table.bool("mail_on_change")))
                .orElse(false);
    }

    /** A path starts from the settings' file, and a bare name is looked for. */
    private static Optional<String> configuredProgram(NightlySettings settings) {
        return settings.string(null, "sendmail")
                .flatMap(name ->
                        name.contains("/") ? settings.path(null, "sendmail").map(Path::toString) : Optional.of(name));
    }

    private Optional<Mailer.Login> login(NightlySettings settings, RunlineInvocation invocation) {
        return settings.string(user, "smtp_user")
                .map(name -> new Mailer.Login(
                        name,
                        invocation
                                .variable(PASSWORD)
                                .orElseThrow(() -> new BadInputException(
                                        "the mail server's user needs a password in " + PASSWORD))));
    }
}
