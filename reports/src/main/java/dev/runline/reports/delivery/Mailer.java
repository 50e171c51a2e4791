package dev.runline.reports.delivery;

import dev.runline.harness.process.Host;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.pages.Digest;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;

/** Sends a summary, as text and as HTML. */
public final class Mailer {
    private static final Pattern LOCAL_NAME = Pattern.compile("\\w[\\w.+-]*");

    private final MailTransport transport;
    private final InternetAddress from;
    private final List<InternetAddress> to;

    public record Login(String user, String password) {
        @Override
        public String toString() {
            return user;
        }
    }

    /** Through an SMTP server. */
    public Mailer(String server, String from, List<String> to, Optional<Login> login, Duration limit) {
        this(new SmtpServer(server, login, limit), from, to);
    }

    /** Checks the addresses now, so that a slip is known before the night's work and not after it. */
    public Mailer(MailTransport transport, String from, List<String> to) {
        this.transport = transport;
        this.from = addresses(from).get(0);
        this.to = addresses(String.join(",", to));
    }

    /** This machine's name, as an address can hold it. */
    public static String thisHost() {
        return Host.name().replaceAll("[^A-Za-z0-9.-]", "-");
    }

    /** Tries once; a {@link MailOutbox} tries again. */
    public void send(Digest digest) {
        try {
            Optional<MailTransport.Miss> miss = transport.send(compose(digest), to);
            if (miss.isPresent()) {
                throw new BadInputException(problem(miss.get().reason()));
            }
        } catch (IOException | MessagingException e) {
            throw new BadInputException(problem(String.valueOf(e.getMessage())), e);
        }
    }

    MailTransport transport() {
        return transport;
    }

    List<InternetAddress> recipients() {
        return to;
    }

    String problem(String reason) {
        return AlarmText.oneLine("cannot send the mail through " + transport + ": " + reason);
    }

    MimeMessage compose(Digest digest) throws MessagingException {
        var text = new MimeBodyPart();
        text.setText(digest.text(), "UTF-8");
        var html = new MimeBodyPart();
        html.setText(digest.html(), "UTF-8", "html");
        var message = new MimeMessage(session());
        message.setFrom(from);
        message.setRecipients(Message.RecipientType.TO, to.toArray(InternetAddress[]::new));
        message.setSubject(digest.subject(), "UTF-8");
        message.setHeader("Auto-Submitted", "auto-generated");
        message.setContent(new MimeMultipart("alternative", text, html));
        message.saveChanges();
        return message;
    }

    Session session() {
        var settings = new Properties();
        // Or the message's id would be made from a look-up of this host's name.
        settings.setProperty(
                "mail.from", from.getAddress() + (from.getAddress().contains("@") ? "" : "@" + thisHost()));
        return Session.getInstance(settings);
    }

    private List<InternetAddress> addresses(String text) {
        try {
            InternetAddress[] addresses = InternetAddress.parse(text, true);
            if (addresses.length == 0 || !AlarmText.oneLine(text).equals(text)) {
                throw new AddressException("it must be one line with an address");
            }
            for (InternetAddress address : addresses) {
                if (LOCAL_NAME.matcher(address.getAddress()).matches()) {
                    address.setAddress(transport.qualify(address.getAddress()));
                } else {
                    address.validate();
                }
                // Encodes a name that is not ASCII.
                address.setPersonal(address.getPersonal(), "UTF-8");
            }
            return List.of(addresses);
        } catch (AddressException | IOException e) {
            throw new BadInputException(
                    "'" + AlarmText.oneLine(text) + "' is not a mail address: " + e.getMessage(), e);
        }
    }
}
