package dev.runline.reports.delivery;

import jakarta.mail.MessagingException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A way to hand a mail over. Its {@code toString} names it in messages. */
public sealed interface MailTransport permits SmtpServer, Sendmail {
    /**
     * A mail that did not reach everyone.
     *
     * @param later those for whom another try may succeed
     * @param isFinalForSome whether any other was refused for good
     */
    record Miss(String reason, List<InternetAddress> later, boolean isFinalForSome) {}

    /** The address for a name without a host, such as {@code root}. */
    String qualify(String localName);

    /** Empty if it was taken for all. */
    Optional<Miss> send(MimeMessage message, List<InternetAddress> recipients) throws IOException, MessagingException;
}
