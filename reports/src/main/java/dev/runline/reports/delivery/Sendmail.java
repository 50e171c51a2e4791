package dev.runline.reports.delivery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.process.Environment;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.alarms.AlarmText;
import jakarta.mail.MessagingException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;

/** A program with sendmail's command line, as Postfix, Exim and msmtp have. */
public final class Sendmail implements MailTransport {
    /** EX_TEMPFAIL of sysexits.h. */
    private static final int TRY_LATER = 75;

    private final Path program;
    private final boolean namesSender;
    private final Environment environment;
    private final Duration limit;

    /** Without {@code namesSender}, bounces go to the user who runs it. */
    public Sendmail(String name, boolean namesSender, Path folder, Environment environment, Duration limit) {
        // cron's PATH lacks the folders where sendmail is.
        String path = environment.get("PATH").orElse("/bin:/usr/bin") + ":/usr/sbin:/usr/lib";
        this.program = (name.contains("/")
                        ? Optional.of(folder.resolve(name))
                                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                        : environment.with("PATH", path).which(name, folder))
                .orElseThrow(() -> new BadInputException("there is no program '" + AlarmText.oneLine(name)
                        + "' to send the mail; give its path, or use --smtp"));
        this.namesSender = namesSender;
        this.environment = environment;
        this.limit = limit;
    }

    @Override
    public String qualify(String localName) {
        return localName;
    }

    @Override
    public Optional<Miss> send(MimeMessage message, List<InternetAddress> recipients)
            throws IOException, MessagingException {
        var words = new ArrayList<>(List.of(program.toString(), "-i"));
        if (namesSender) {
            words.addAll(List.of("-f", ((InternetAddress) message.getFrom()[0]).getAddress()));
        }
        words.add("--");
        recipients.forEach(recipient -> words.add(recipient.getAddress()));
        var bytes = new ByteArrayOutputStream();
        message.writeTo(bytes);
        // Files and not pipes, and no sandbox: sendmail may leave a child behind that does the delivery.
        Path folder = Files.createTempDirectory("runline-mail");
        try {
            Path input = Files.writeString(
                    folder.resolve("in"), bytes.toString(ISO_8859_1).replace("\r\n", "\n"), ISO_8859_1);
            Path output = folder.resolve("out");
            var builder = new ProcessBuilder(words)
                    .redirectInput(input.toFile())
                    .redirectOutput(output.toFile())
                    .redirectErrorStream(true);
            builder.environment().clear();
            builder.environment().putAll(environment.variables());
            OptionalInt status = await(builder.start());
            if (status.isEmpty()) {
                return Optional.of(new Miss("it did not end within " + Decimals.limit(limit), recipients, false));
            } else if (status.getAsInt() == 0) {
                return Optional.empty();
            }
            boolean isPassing =
                    status.getAsInt() == TRY_LATER || Exit.of(status.getAsInt()).wasToldToStop();
            String reason = "it " + Exit.of(status.getAsInt()).describe(Utf8.decode(Files.readAllBytes(output)));
            return Optional.of(new Miss(reason, isPassing ? recipients : List.of(), !isPassing));
        } finally {
            FileTrees.delete(folder);
        }
    }

    private OptionalInt await(Process process) {
        try {
            if (process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS)) {
                return OptionalInt.of(process.exitValue());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        return OptionalInt.empty();
    }

    @Override
    public String toString() {
        return program.toString();
    }
}
