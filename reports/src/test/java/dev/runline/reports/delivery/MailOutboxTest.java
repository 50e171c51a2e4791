package dev.runline.reports.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.process.Environment;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.reports.pages.Digest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MailOutboxTest {
    private static final Digest DIGEST = new Digest("1 newly failing", "naïve\n.\nend", "<p>text</p>");
    private static final Duration LIMIT = Duration.ofMinutes(1);

    private final List<String> told = new ArrayList<>();

    @TempDir
    Path folder;

    private boolean send(MailTransport transport, boolean hasNews, String... to) throws IOException {
        return begin(transport, to).send(DIGEST, hasNews, told::add, told::add);
    }

    private MailOutbox begin(MailTransport transport, String... to) throws IOException {
        var outbox = new MailOutbox(folder, new Mailer(transport, "runline@localhost", List.of(to)), true);
        outbox.expectRun();
        return outbox;
    }

    private Sendmail sendmail(int status) throws IOException {
        Path script = Files.writeString(
                folder.resolve("sendmail" + status),
                "#!/bin/sh\n{ echo \"$@\"; cat; } >> \"$0.log\"\necho 'no room'\nexit " + status + "\n");
        script.toFile().setExecutable(true);
        return new Sendmail(script.toString(), false, folder, new Environment(Map.of("PATH", "/bin:/usr/bin")), LIMIT);
    }

    private List<String> kept() throws IOException {
        return FileTrees.names(folder.resolve("outbox/mail")).stream()
                .map(name -> name.substring(name.indexOf('.')))
                .toList();
    }

    /** Talks to one client, with these replies in place of a yes. Returns those who got the mail. */
    private List<String> overSmtp(Map<String, String> replies, boolean hasNews, String... to) throws IOException {
        try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            var delivered = new FutureTask<>(() -> serve(listener, replies));
            new Thread(delivered).start();
            send(new SmtpServer("127.0.0.1:" + listener.getLocalPort(), Optional.empty(), LIMIT), hasNews, to);
            return delivered.get(1, TimeUnit.MINUTES);
        } catch (InterruptedException | ExecutionException | TimeoutException e) {
            throw new IOException(e);
        }
    }

    private static List<String> serve(ServerSocket listener, Map<String, String> replies) throws IOException {
        try (Socket client = listener.accept()) {
            var in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
            var accepted = new ArrayList<String>();
            var delivered = new ArrayList<String>();
            client.getOutputStream().write("220 ready\r\n".getBytes(UTF_8));
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                if (line.equals("DATA")) {
                    client.getOutputStream().write("354 go on\r\n".getBytes(UTF_8));
                    line = in.lines().filter("."::equals).findFirst().orElseThrow();
                }
                String reply = replies.getOrDefault(line, "250 ok");
                if (reply.startsWith("250") && line.startsWith("RCPT TO:")) {
                    accepted.add(line.substring("RCPT TO:".length()));
                } else if (reply.startsWith("250") && line.equals(".")) {
                    delivered.addAll(accepted);
                }
                client.getOutputStream().write((reply + "\r\n").getBytes(UTF_8));
            }
            return delivered;
        }
    }

    @Test
    void aMailWaitsForThoseAloneWhoWereToldLater() throws IOException {
        var replies = Map.of("RCPT TO:<grey@localhost>", "450 greylisted", "RCPT TO:<gone@localhost>", "550 unknown");
        assertThat(overSmtp(replies, true, "root", "grey", "gone")).containsExactly("<root@localhost>");
        assertThat(told)
                .singleElement()
                .asString()
                .contains("450 greylisted", "550 unknown", "next time to grey@localhost");
        assertThat(overSmtp(Map.of(), false, "root", "grey", "gone")).containsExactly("<grey@localhost>");
        assertThat(kept()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "., 451 busy, .eml",
        "., 554 spam, .eml.refused",
        "MAIL FROM:<runline@localhost>, 421 closing, .eml",
        "MAIL FROM:<runline@localhost>, 553 not you, .eml.refused",
        "RCPT TO:<root@localhost>, 452 full, .eml",
        "RCPT TO:<root@localhost>, 550 unknown, .eml.refused"
    })
    void theRepliesFirstDigitDecides(String command, String reply, String ending) throws IOException {
        assertThat(overSmtp(Map.of(command, reply), true, "root")).isEmpty();
        assertThat(told).singleElement().asString().contains(reply);
        assertThat(kept()).containsExactly(ending);
    }

    @Test
    void sendmailsLaterIsHeededAndAQuietNightAddsNoMail() throws IOException {
        assertThat(send(sendmail(75), true, "root", "Dev <dev@localhost>")).isFalse();
        assertThat(told).singleElement().asString().contains("status 75: no room", "sent the next time");
        assertThat(send(sendmail(0), false, "root")).isTrue();
        assertThat(send(sendmail(0), false, "root")).isTrue();
        assertThat(folder.resolve("sendmail0.log"))
                .content()
                .startsWith("-i -- root dev@localhost\n")
                .containsOnlyOnce("Subject: 1 newly failing\n")
                .doesNotContain("\r", "X-Runline");
        assertThat(send(sendmail(67), true, "root")).isFalse();
        assertThat(kept()).containsExactly(".eml.refused");
    }

    @Test
    void aNightThatEndedWithoutItsMailMakesTheNextOneSendEvenWithoutNews() throws IOException {
        begin(sendmail(0), "root");
        send(sendmail(0), false, "root");
        send(sendmail(0), false, "root");
        assertThat(told).containsExactly("Mailed the summary.", "Nothing has changed, so the summary is not mailed.");
    }

    @Test
    void aMailThatIsDamagedOrHasWaitedTooLongIsSetAside() throws IOException {
        Path mail = Files.createDirectories(folder.resolve("outbox/mail"));
        Files.writeString(mail.resolve("1.eml"), "");
        Files.writeString(
                mail.resolve("2.eml"),
                "Date: Mon, 1 Jan 2001 00:00:00 +0000\nFrom: a@localhost\nX-Runline-Pending: root\n\nold\n");
        assertThat(send(sendmail(75), true, "root")).isFalse();
        assertThat(kept()).containsExactlyInAnyOrder(".eml.refused", ".eml.refused", ".eml");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-oQ/tmp", "|cat", "/tmp/file", "a\nBcc: b@localhost"})
    void aLocalNameIsOnlyAName(String name) {
        assertThatThrownBy(() -> send(sendmail(0), true, name)).hasMessageContaining("is not a mail address");
    }
}
