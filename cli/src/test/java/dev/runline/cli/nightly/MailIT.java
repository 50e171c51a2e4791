package dev.runline.cli.nightly;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.runline.cli.Runline;
import dev.runline.reports.delivery.Mailer;
import dev.runline.reports.pages.Digest;
import jakarta.mail.Multipart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mail over TLS and with a login, to a server whose certificate is for 127.0.0.1 alone. */
class MailIT {
    private static final String STORE_PASSWORD = "changeit";
    private static final String PASSWORD = "open sésame";

    private static Path store;
    private static SSLContext usual;
    private static SSLContext trusting;
    private static GreenMail mail;
    private static StartTlsFront front;

    /** GreenMail's own limit for its start is two seconds, which a busy machine can miss. */
    static ServerSetup onAFreePort(String protocol) {
        var setup = new ServerSetup(0, "127.0.0.1", protocol);
        setup.setServerStartupTimeout(Duration.ofMinutes(5).toMillis());
        return setup;
    }

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        store = folder.resolve("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        String arguments =
                " -genkeypair -keyalg EC -dname CN=mail -ext san=ip:127.0.0.1 -startdate -1d -keystore keys.p12 -storepass ";
        assertThat(new Runline(folder)
                        .other("sh", "-c", "\"$0\"" + arguments + STORE_PASSWORD, keytool)
                        .status())
                .isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), STORE_PASSWORD.toCharArray());
        KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
        own.init(keys, STORE_PASSWORD.toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(keys);
        trusting = SSLContext.getInstance("TLS");
        trusting.init(own.getKeyManagers(), trust.getTrustManagers(), null);
        usual = SSLContext.getDefault();

        System.setProperty("greenmail.tls.keystore.file", store.toString());
        System.setProperty("greenmail.tls.keystore.password", STORE_PASSWORD);
        mail = new GreenMail(new ServerSetup[] {onAFreePort("smtp"), onAFreePort("smtps")});
        mail.start();
        mail.setUser("dev@localhost", "robot", PASSWORD);
        front = new StartTlsFront(trusting, mail.getSmtp().getPort());
    }

    @BeforeEach
    void trustTheServer() throws Exception {
        SSLContext.setDefault(trusting);
        mail.purgeEmailFromAllMailboxes();
    }

    @AfterAll
    static void stop() throws IOException {
        SSLContext.setDefault(usual);
        front.close();
        mail.stop();
    }

    private static String address(String scheme, String host) {
        return scheme + "://" + host + ":"
                + (scheme.equals("smtps") ? mail.getSmtps().getPort() : front.port());
    }

    private static void send(String server, String password) {
        new Mailer(
                        server,
                        "runline@localhost",
                        List.of("dev@localhost"),
                        Optional.of(new Mailer.Login("robot", password)),
                        Duration.ofMinutes(5))
                .send(new Digest("naïve", "text", "<p>text</p>"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"smtps", "starttls"})
    void onlyTheRightPasswordSends(String scheme) throws Exception {
        assertThatThrownBy(() -> send(address(scheme, "127.0.0.1"), "a guess"))
                .hasMessageContaining("it refused the login (535")
                .hasMessageNotContaining("a guess");
        assertThat(mail.getReceivedMessages()).isEmpty();
        send(address(scheme, "127.0.0.1"), PASSWORD);
        assertThat(mail.getReceivedMessages()).hasSize(1);
        assertThat(mail.getReceivedMessages()[0].getSubject()).isEqualTo("naïve");
    }

    @ParameterizedTest
    @ValueSource(strings = {"smtps", "starttls"})
    void aCertificateMustBeTrustedAndForThatHost(String scheme) {
        assertThatThrownBy(() -> send(address(scheme, "localhost"), PASSWORD))
                .hasMessageContainingAll("its certificate is not trusted", "matching localhost");
        SSLContext.setDefault(usual);
        assertThatThrownBy(() -> send(address(scheme, "127.0.0.1"), PASSWORD))
                .hasMessageContaining("its certificate is not trusted");
        assertThat(mail.getReceivedMessages()).isEmpty();
    }

    @Test
    void aServerWithoutStartTlsGetsNothing() {
        assertThatThrownBy(() -> send("starttls://127.0.0.1:" + mail.getSmtp().getPort(), PASSWORD))
                .hasMessageContaining("does not support STARTTLS");
        assertThat(mail.getReceivedMessages()).isEmpty();
    }

    @Test
    void aNightOnTheWrongCompilerSaysSoEverywhere(@TempDir Path folder) throws Exception {
        var runline = new Runline(folder)
                .with(DeliveryOptions.PASSWORD, PASSWORD)
                .with(
                        "RUNLINE_JAVA_OPTS",
                        "-Djavax.net.ssl.trustStore=keys.p12 -Djavax.net.ssl.trustStorePassword=" + STORE_PASSWORD);
        Files.copy(store, folder.resolve("keys.p12"));
        runline.write("runline.toml", "[nightly]\nbuild = 'env'\nmail_to = ['dev@localhost']\nsmtp_user = 'robot'\n");
        runline.write("test/runline.toml", "name = 'mycc'\nsuffixes = ['.txt']\n");
        runline.write("test/one.txt", "RUN: true\n");
        Runline.Ran ran = runline.run("nightly", "--verbose", "--smtp", address("starttls", "127.0.0.1"));
        assertThat(ran.status()).as(ran.all()).isZero();
        assertThat(ran.all()).contains("RUNLINE_JOBS=").doesNotContain(PASSWORD);

        String warning = "the tests in test/ get the embedded compiler";
        assertThat(ran.err()).startsWith("runline: warning: " + warning);
        assertThat(folder.resolve("runline-out/index.html")).content().contains("<b>Warning:</b> " + warning);
        assertThat(mail.getReceivedMessages()[0].getSubject()).endsWith(": no failures, with a warning");
        var parts = (Multipart) mail.getReceivedMessages()[0].getContent();
        assertThat((String) parts.getBodyPart(0).getContent()).startsWith("Warning: " + warning);
        assertThat((String) parts.getBodyPart(1).getContent()).contains(warning);
    }
}
