package dev.runline.reports.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.runline.harness.process.Environment;
import dev.runline.harness.support.json.Json;
import dev.runline.reports.Samples;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DestinationTest {
    private final List<String> requests = new CopyOnWriteArrayList<>();

    /** Sends to a server that answers 400 with this error, and is its own proxy if there is a login for one. */
    private Destination.Answer send(String error, Optional<String> proxyLogin) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI().isAbsolute() + " "
                    + exchange.getRequestHeaders().getFirst("Proxy-Authorization"));
            exchange.getRequestBody().readAllBytes();
            byte[] body =
                    Json.compact(Json.of("success", false, "error", error)).getBytes(UTF_8);
            exchange.sendResponseHeaders(400, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        try {
            String host = "127.0.0.1:" + server.getAddress().getPort();
            var environment = new Environment(proxyLogin
                    .map(login -> Map.of("http_proxy", login + "@" + host))
                    .orElse(Map.of()));
            return new Destination(
                            Destination.endpoint(host, false), Optional.empty(), Duration.ofMinutes(1), environment)
                    .send(new byte[0]);
        } finally {
            server.stop(0);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            import failure: (sqlite3.OperationalError) database is locked | Undelivered
            import failure: [Errno 28] No space left on device            | Undelivered
            import failure: test a: Metric 'x' unknown in suite           | Refused
            """)
    void onlyAFaultOfTheReportIsFinal(String error, String kind) throws IOException {
        assertThat(send(error, Optional.empty()).getClass().getSimpleName()).isEqualTo(kind);
        assertThat(requests).containsExactly("false null");
    }

    @Test
    void logsInToTheProxyAndNamesItWithoutThePassword() throws IOException {
        assertThat(send("try again", Optional.of("me:s%40cret")).toString())
                .contains("through the proxy 127.0.0.1", "http_proxy")
                .doesNotContain("cret");
        assertThat(requests)
                .containsExactly("true Basic " + Base64.getEncoder().encodeToString("me:s@cret".getBytes(UTF_8)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            http://lnt.example     | http_proxy=a:1 HTTP_PROXY=b:1              | a
            http://lnt.example     | HTTP_PROXY=http://b:1/                     | b
            http://lnt.example     | http_proxy= HTTP_PROXY=b:1                 | none
            https://lnt.example    | http_proxy=a:1                             | none
            https://lnt.example    | https_proxy=a:1 all_proxy=c:1              | a
            https://lnt.example    | ALL_PROXY=c:1                              | c
            http://lnt.example     | http_proxy=a:1 no_proxy=*                  | none
            http://lnt.example     | http_proxy=a:1 NO_PROXY=x,.EXAMPLE         | none
            http://lnt.example     | http_proxy=a:1 no_proxy=ample,             | a
            http://lnt.example:81  | http_proxy=a:1 no_proxy=lnt.example:81     | none
            http://lnt.example     | http_proxy=a:1 no_proxy=lnt.example:81     | a
            http://127.1.2.3       | http_proxy=a:1 no_proxy=127.0.0.0/8        | none
            http://127.1.2.3       | http_proxy=a:1 no_proxy=127.0.0.0/16       | a
            http://[::1]:8000      | http_proxy=a:1 no_proxy=::1                | none
            """)
    void choosesTheProxy(URI target, String variables, String host) {
        var environment = new Environment(Stream.of(variables.split(" ", -1))
                .map(each -> each.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1])));
        assertThat(HttpProxy.of(target, environment).map(HttpProxy::host).orElse("none"))
                .isEqualTo(host);
    }

    @Test
    void runsThatTheServerFailsOnHoldUpNoLaterOne(@TempDir Path folder) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            boolean isNewest = new String(exchange.getRequestBody().readAllBytes(), UTF_8).contains(Samples.commit(4));
            exchange.sendResponseHeaders(isNewest ? 200 : 500, 0);
            exchange.getResponseBody().write(("{\"success\": " + isNewest + "}").getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        try {
            String address =
                    Destination.endpoint("127.0.0.1:" + server.getAddress().getPort(), false);
            var outbox = new Outbox(folder, new Destination(address, Optional.empty(), Duration.ofMinutes(1)));
            for (int night = 0; night <= 4; night++) {
                outbox.add(Samples.run(night));
            }
            assertThat(outbox.flush(requests::add, problem -> {})).isFalse();
            assertThat(requests).singleElement().asString().startsWith("Submitted");
            assertThat(outbox.waiting()).hasSize(4);
        } finally {
            server.stop(0);
        }
    }
}
