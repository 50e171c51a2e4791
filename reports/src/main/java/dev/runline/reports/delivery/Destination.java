package dev.runline.reports.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.process.Environment;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Decimals;
import dev.runline.reports.runs.Run;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;

/** An LNT or runline server. */
public final class Destination {
    private static final String FORM = "/db_default/v4/nts/submitRun";
    private static final String API = "/api/db_default/v4/nts/runs";
    /** LNT would otherwise refuse a second run of a commit, and a machine whose system was upgraded. */
    private static final String CHOICES = "merge=append&select_machine=update";

    private static final int MAX_ANSWER = 64 << 20;

    /** LNT answers 400 for whatever an import throws, also when the fault is its database's or its machine's. */
    private static final Pattern PASSING_FAULT = Pattern.compile(
            "(?i)(Operational|Interface|Internal|Integrity|Memory|Timeout)Error|\\[Errno \\d+]|is locked|deadlock|rolled back"
                    + "|could not (connect|serialize)|connection (refused|reset|timed out)|timed out|no space left|try again");

    private final URI address;
    private final Environment environment;
    private final Optional<String> token;
    private final Duration limit;

    /** What came of sending a run. */
    sealed interface Answer {
        record Taken(String where) implements Answer {}

        /** The server will never take this run. */
        record Refused(String reason) implements Answer {}

        /** {@code mayTakeOthers} if the server is at work, and failed on this run. */
        record Undelivered(String reason, boolean mayTakeOthers) implements Answer {
            Undelivered(String reason) {
                this(reason, false);
            }
        }
    }

    /** {@code address} is where runs are posted; see {@link #endpoint}. It is reached without a proxy. */
    public Destination(String address, Optional<String> token, Duration limit) {
        this(address, token, limit, new Environment(Map.of()));
    }

    /** Through the proxy that the environment names, if any. */
    public Destination(String address, Optional<String> token, Duration limit, Environment environment) {
        this.environment = environment;
        try {
            this.address = new URI(address);
        } catch (URISyntaxException e) {
            throw new BadInputException("the server's address is not valid: " + e.getReason(), e);
        }
        if (this.address.getHost() == null
                || !Set.of("http", "https").contains(String.valueOf(this.address.getScheme()))
                || this.address.getPort() > 65535) {
            throw new BadInputException("the server's address must be like http://HOST:PORT");
        } else if (this.address.getRawUserInfo() != null
                || this.address.getRawQuery() != null
                || this.address.getRawFragment() != null) {
            throw new BadInputException(
                    "the server's address must have no user, password or query; give a token instead");
        }
        this.token = token;
        this.limit = limit;
    }

    /** Where to post, given either that or the server's root: LNT's API with a token, and its form without. */
    public static String endpoint(String server, boolean hasToken) {
        String address = root(server);
        return address.endsWith("/submitRun") || address.endsWith("/runs")
                ? address
                : address + (hasToken ? API : FORM);
    }

    /** With a scheme, and without a slash at the end. */
    public static String root(String server) {
        return (server.contains("://") ? server : "http://" + server).replaceAll("/+$", "");
    }

    /** The same for both of a server's ways in, so that runs which waited for a token go once there is one. */
    String identity() {
        return address.toString().replace(FORM, "").replace(API, "");
    }

    Answer send(byte[] report) {
        Optional<HttpProxy> proxy;
        try {
            proxy = HttpProxy.of(address, environment);
        } catch (BadInputException e) {
            return new Answer.Undelivered(String.valueOf(e.getMessage()));
        }
        Answer answer = post(report, proxy);
        return answer instanceof Answer.Undelivered missed && proxy.isPresent()
                ? new Answer.Undelivered(missed.reason() + ", through " + proxy.get(), missed.mayTakeOthers())
                : answer;
    }

    private Answer post(byte[] report, Optional<HttpProxy> proxy) {
        boolean isApi = address.getPath().endsWith("/runs");
        HttpRequest.Builder request = isApi
                ? HttpRequest.newBuilder(URI.create(address + "?" + CHOICES))
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofByteArray(report))
                : HttpRequest.newBuilder(address)
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString(CHOICES + "&commit=1&input_data="
                                + URLEncoder.encode(new String(report, UTF_8), UTF_8)));
        token.ifPresent(secret -> request.header("AuthToken", secret));
        // Redirections are not followed: LNT's 301 means success, and the token must go nowhere else.
        HttpClient.Builder client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
        proxy.ifPresent(through -> through.route(client, request));
        CompletableFuture<Answer> answer = client.build()
                .sendAsync(
                        request.header("Accept", "application/json")
                                .timeout(limit)
                                .build(),
                        HttpResponse.BodyHandlers.ofInputStream())
                .thenApplyAsync(Destination::answer);
        try {
            return answer.get(limit.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException | ExecutionException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            return new Answer.Undelivered(
                    cause instanceof TimeoutException || cause instanceof HttpTimeoutException
                            ? "no answer within " + Decimals.limit(limit)
                            : cause instanceof ConnectException
                                    ? "cannot connect"
                                    : "the connection failed (" + cause.getMessage()
                                            + "), as it may when a server refuses the token or the size");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new Answer.Undelivered("interrupted");
        }
    }

    private static Answer answer(HttpResponse<InputStream> response) {
        JsonNode fields;
        try (InputStream body = response.body()) {
            fields = JsonText.parse(body.readNBytes(MAX_ANSWER));
        } catch (IOException | IllegalArgumentException e) {
            // A proxy's or a login page's 200 is no receipt.
            fields = JsonNode.MISSING;
        }
        int status = response.statusCode();
        if (status < 400 && fields.get("success").isTrue()) {
            return new Answer.Taken(fields.get("result_url").text());
        }
        Object error = fields.get(fields.has("error") ? "error" : "msg").value();
        String reason = "the server answered " + status
                + (error instanceof String text ? ": " + Run.clip(text, 500) : ", and not as LNT does");
        return status == 400
                        && error instanceof String text
                        && !PASSING_FAULT.matcher(text).find()
                ? new Answer.Refused(reason)
                : new Answer.Undelivered(reason, Set.of(400, 413, 500).contains(status));
    }

    @Override
    public String toString() {
        return address.toString();
    }
}
