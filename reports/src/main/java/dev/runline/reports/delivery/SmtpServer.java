package dev.runline.reports.delivery;

import dev.runline.harness.support.text.BadInputException;
import jakarta.mail.Address;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;

/** A mail server, perhaps with TLS and a login. */
public final class SmtpServer implements MailTransport {
    private static final Pattern SERVER =
            Pattern.compile("(?:(smtp|smtps|starttls)://)?([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?/?");

    /** Replies from here on are final; those from 400 mean "later". */
    private static final int FINAL_REPLY = 500;

    private final Properties settings = new Properties();
    private final String server;
    private final boolean isLocal;
    private final Optional<Mailer.Login> login;

    public SmtpServer(String server, Optional<Mailer.Login> login, Duration limit) {
        Matcher parts = SERVER.matcher(server);
        if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 65535)) {
            throw new BadInputException("the mail server must be HOST[:PORT], perhaps after smtps:// or starttls://");
        }
        this.server = server;
        this.login = login;
        String scheme = Objects.requireNonNullElse(parts.group(1), "smtp");
        isLocal = Set.of("localhost", "127.0.0.1", "[::1]").contains(parts.group(2));
        // A password never crosses a network in the clear.
        boolean upgrade = scheme.equals("starttls") || (scheme.equals("smtp") && login.isPresent() && !isLocal);
        set("host", parts.group(2));
        set(
                "port",
                Objects.requireNonNullElse(
                        parts.group(3), scheme.equals("smtps") ? "465" : scheme.equals("starttls") ? "587" : "25"));
        set("ssl.enable", scheme.equals("smtps"));
        set("ssl.checkserveridentity", true);
        set("starttls.enable", upgrade);
        set("starttls.required", upgrade);
        set("auth", login.isPresent());
        set("sendpartial", true);
        List.of("connectiontimeout", "timeout").forEach(key -> set(key, Math.min(Integer.MAX_VALUE, limit.toMillis())));
    }

    @Override
    public String qualify(String localName) {
        return localName + "@" + (isLocal ? "localhost" : Mailer.thisHost());
    }

    @Override
    public Optional<Miss> send(MimeMessage message, List<InternetAddress> recipients) {
        boolean isTaken = false;
        try (Transport transport = Session.getInstance(settings).getTransport("smtp")) {
            transport.connect(
                    login.map(Mailer.Login::user).orElse(null),
                    login.map(Mailer.Login::password).orElse(null));
            transport.sendMessage(message, recipients.toArray(Address[]::new));
            isTaken = true;
            return Optional.empty();
        } catch (MessagingException e) {
            // A goodbye that fails takes nothing back.
            return isTaken ? Optional.empty() : Optional.of(miss(e, recipients));
        }
    }

    /** Only the server's word is final. A connection, a certificate or a login can be mended. */
    private static Miss miss(MessagingException failure, List<InternetAddress> recipients) {
        var later = new ArrayList<>(recipients);
        if (failure instanceof SendFailedException partly && partly.getValidSentAddresses() != null) {
            later.removeAll(List.of(partly.getValidSentAddresses()));
        }
        int unsent = later.size();
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SMTPAddressFailedException refusal && refusal.getReturnCode() >= FINAL_REPLY) {
                later.remove(refusal.getAddress());
            } else if (cause instanceof SMTPSendFailedException refusal && refusal.getReturnCode() >= FINAL_REPLY) {
                later.clear();
            }
        }
        return new Miss(reason(failure), later, later.size() < unsent);
    }

    /** The library's own message is only the stage, such as "Invalid Addresses"; the cause is at the end of the chain. */
    private static String reason(MessagingException failure) {
        Throwable cause = failure;
        boolean isOfCertificate = false;
        var refusals = new ArrayList<String>();
        while (cause.getCause() != null) {
            cause = cause.getCause();
            isOfCertificate |= cause instanceof CertificateException;
            if (cause instanceof SMTPAddressFailedException refusal) {
                refusals.add(refusal.getAddress() + " ("
                        + String.valueOf(refusal.getMessage()).strip() + ")");
            }
        }
        String text = String.valueOf(cause.getMessage()).strip();
        if (isOfCertificate) {
            return "its certificate is not trusted (" + text + ")";
        } else if (failure instanceof AuthenticationFailedException) {
            return "it refused the login (" + text + ")";
        } else if (!refusals.isEmpty()) {
            return "it refused " + String.join(", ", refusals);
        }
        return cause instanceof UnknownHostException ? "there is no such host" : text;
    }

    private void set(String key, Object value) {
        settings.setProperty("mail.smtp." + key, value.toString());
    }

    @Override
    public String toString() {
        return server;
    }
}
