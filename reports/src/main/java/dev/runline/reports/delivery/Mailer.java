package dev.runline.reports.delivery;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.pages.Digest;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.IOException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;

/** Sends a summary through an SMTP server, as text and as HTML. */
public final class Mailer {
    private static final Pattern SERVER =
            Pattern.compile("(?:(smtp|smtps|starttls)://)?([\\w.-]+|\\[[\\p{XDigit}:]+])(?::(\\d{1,5}))?/?");

    private final Properties settings = new Properties();
    private final String server;
    private final InternetAddress from;
    private final InternetAddress[] to;
    private final Optional<Login> login;

    public record Login(String user, String password) {
        @Override
        public String toString() {
            return user;
        }
    }

    /** Checks the addresses now, so that a slip is known before the night's work and not after it. */
    public Mailer(String server, String from, List<String> to, Optional<Login> login, Duration limit) {
        Matcher parts = SERVER.matcher(server);
        if (!parts.matches() || (parts.group(3) != null && Integer.parseInt(parts.group(3)) > 65535)) {
            throw new BadInputException("the mail server must be HOST[:PORT], perhaps after smtps:// or starttls://");
        }
        this.server = server;
        this.from = addresses(from)[0];
        this.to = addresses(String.join(",", to));
        this.login = login;
        String scheme = Objects.requireNonNullElse(parts.group(1), "smtp");
        boolean isLocal = Set.of("localhost", "127.0.0.1", "[::1]").contains(parts.group(2));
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
        // Or the message's id would be made from a look-up of this host's name.
        settings.setProperty("mail.from", this.from.getAddress());
    }

    public void send(Digest digest) {
        try {
            var text = new MimeBodyPart();
            text.setText(digest.text(), "UTF-8");
            var html = new MimeBodyPart();
            html.setText(digest.html(), "UTF-8", "html");
            var message = new MimeMessage(Session.getInstance(settings));
            message.setFrom(from);
            message.setRecipients(Message.RecipientType.TO, to);
            message.setSubject(digest.subject(), "UTF-8");
            message.setHeader("Auto-Submitted", "auto-generated");
            message.setContent(new MimeMultipart("alternative", text, html));
            if (login.isPresent()) {
                Transport.send(message, login.get().user(), login.get().password());
            } else {
                Transport.send(message);
            }
        } catch (MessagingException e) {
            throw new BadInputException(
                    "cannot send the mail through " + server + ": " + AlarmText.oneLine(reason(e)), e);
        }
    }

    /** The library's own message is only the stage, such as "Invalid Addresses"; the cause is at the end of the chain. */
    private static String reason(MessagingException failure) {
        Throwable cause = failure;
        boolean isOfCertificate = false;
        while (cause.getCause() != null) {
            cause = cause.getCause();
            isOfCertificate |= cause instanceof CertificateException;
        }
        String text = String.valueOf(cause.getMessage()).strip();
        if (isOfCertificate) {
            return "its certificate is not trusted (" + text + ")";
        } else if (failure instanceof AuthenticationFailedException) {
            return "it refused the login (" + text + ")";
        } else if (cause instanceof SMTPAddressFailedException refusal) {
            return "it refused " + refusal.getAddress() + " (" + text + ")";
        }
        return cause instanceof UnknownHostException ? "there is no such host" : text;
    }

    private void set(String key, Object value) {
        settings.setProperty("mail.smtp." + key, value.toString());
    }

    private static InternetAddress[] addresses(String text) {
        try {
            InternetAddress[] addresses = InternetAddress.parse(text, true);
            if (addresses.length == 0 || !AlarmText.oneLine(text).equals(text)) {
                throw new AddressException("it must be one line with an address");
            }
            for (InternetAddress address : addresses) {
                address.validate();
                // Encodes a name that is not ASCII.
                address.setPersonal(address.getPersonal(), "UTF-8");
            }
            return addresses;
        } catch (AddressException | IOException e) {
            throw new BadInputException(
                    "'" + AlarmText.oneLine(text) + "' is not a mail address: " + e.getMessage(), e);
        }
    }
}
