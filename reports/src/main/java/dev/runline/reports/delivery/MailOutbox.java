package dev.runline.reports.delivery;

import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.text.Places;
import dev.runline.reports.alarms.AlarmText;
import dev.runline.reports.pages.Digest;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The mails that wait. A mail is on disk before it is sent, and stays until each recipient has it or was refused. */
public final class MailOutbox {
    /** In the file alone: those who are still to get the mail. */
    private static final String PENDING = "X-Runline-Pending";

    private static final Duration MAX_WAIT = Duration.ofDays(7);

    private final Path folder;
    private final Mailer mailer;
    private final boolean onlyOnChange;

    /** It is there from before a run is recorded until its mail is saved. */
    private final Path owed;

    private boolean missedOne;

    /** The caller holds the nightly's lock on {@code out}. */
    public MailOutbox(Path out, Mailer mailer, boolean onlyOnChange) {
        this.folder = out.resolve("outbox").resolve("mail");
        this.owed = folder.resolveSibling("mail-owed");
        this.mailer = mailer;
        this.onlyOnChange = onlyOnChange;
    }

    /** Before a run is recorded. If the night then ends without its mail, its news is none the next night, which mails anyway. */
    public void expectRun() throws IOException {
        missedOne = Files.exists(owed);
        AtomicFile.write(owed, new byte[0]);
    }

    /** Sends what waits, oldest first, and then the summary if it is wanted. Returns whether all were taken. */
    public boolean send(Digest digest, boolean hasNews, Consumer<String> receipts, Consumer<String> problems)
            throws IOException {
        List<Path> earlier = Files.isDirectory(folder)
                ? FileTrees.names(folder).stream()
                        .filter(name -> name.endsWith(".eml"))
                        .map(folder::resolve)
                        .toList()
                : List.of();
        Path newest = folder.resolve(
                String.format(Locale.ROOT, "%015d-%s.eml", System.currentTimeMillis(), UUID.randomUUID()));
        boolean isWanted = hasNews || missedOne || !onlyOnChange;
        if (isWanted) {
            try {
                save(newest, mailer.compose(digest), mailer.recipients());
            } catch (MessagingException e) {
                throw new IOException(e);
            } catch (IOException e) {
                // A full disk must not keep the mail from going out.
                mailer.send(digest);
                receipts.accept("Mailed the summary.");
                return true;
            }
        }
        Files.deleteIfExists(owed);
        boolean allTaken = true;
        for (Path file : earlier) {
            allTaken &= deliver(file, () -> receipts.accept("Mailed a summary that was waiting."), problems);
        }
        if (isWanted) {
            allTaken &= deliver(newest, () -> receipts.accept("Mailed the summary."), problems);
        } else {
            receipts.accept("Nothing has changed, so the summary is not mailed.");
        }
        return allTaken;
    }

    private boolean deliver(Path file, Runnable receipt, Consumer<String> problems) throws IOException {
        Path refused = Path.of(file + ".refused");
        try {
            var message = new MimeMessage(mailer.session(), new ByteArrayInputStream(Files.readAllBytes(file)));
            String pending = message.getHeader(PENDING, ",");
            if (pending == null || message.getSentDate() == null || message.getFrom() == null) {
                throw new MessagingException("it lacks a header that runline wrote");
            }
            message.removeHeader(PENDING);
            Optional<MailTransport.Miss> miss =
                    mailer.transport().send(message, List.of(InternetAddress.parse(pending)));
            if (miss.isEmpty()) {
                Files.delete(file);
                receipt.run();
                return true;
            }
            String problem = mailer.problem(miss.get().reason());
            if (!miss.get().later().isEmpty()
                    && message.getSentDate().toInstant().plus(MAX_WAIT).isAfter(Instant.now())) {
                save(file, message, miss.get().later());
                problems.accept(problem + "; " + Places.show(file) + " is kept, and is sent the next time"
                        + (miss.get().isFinalForSome()
                                ? " to " + list(miss.get().later())
                                : ""));
                return false;
            }
            problems.accept(problem + "; the mail is kept as " + Places.show(refused));
        } catch (MessagingException e) {
            problems.accept(AlarmText.oneLine(Places.show(refused) + " cannot be sent: " + e.getMessage()));
        }
        Files.move(file, refused, StandardCopyOption.REPLACE_EXISTING);
        return false;
    }

    private static void save(Path file, MimeMessage message, List<InternetAddress> pending)
            throws IOException, MessagingException {
        message.setHeader(PENDING, list(pending));
        var bytes = new ByteArrayOutputStream();
        message.writeTo(bytes);
        AtomicFile.write(file, bytes.toByteArray());
    }

    private static String list(List<InternetAddress> addresses) {
        return addresses.stream().map(InternetAddress::getAddress).collect(Collectors.joining(", "));
    }
}
