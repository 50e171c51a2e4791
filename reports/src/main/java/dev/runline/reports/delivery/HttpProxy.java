package dev.runline.reports.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.process.Environment;
import dev.runline.harness.support.text.BadInputException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The proxy that {@code http_proxy} and its kin name for an address.
 *
 * @param login as in {@code USER:PASSWORD}
 */
record HttpProxy(String variable, String host, int port, Optional<String> login) {
    private static final Pattern NETWORK = Pattern.compile("(\\d{1,3}(?:\\.\\d{1,3}){3})(?:/([12]?\\d|3[0-2]))?");
    private static final String REFUSED_IN_TUNNELS = "jdk.http.auth.tunneling.disabledSchemes";

    /** Throws {@link BadInputException} if the variable is no HTTP proxy, since going round it is not what was asked. */
    static Optional<HttpProxy> of(URI target, Environment environment) {
        boolean isExempt = spelling("no_proxy", environment).flatMap(environment::get).stream()
                .flatMap(list -> Stream.of(list.toLowerCase(Locale.ROOT).split("[,\\s]+", -1)))
                .anyMatch(entry -> covers(entry, target));
        return isExempt
                ? Optional.empty()
                : Stream.of(target.getScheme() + "_proxy", "all_proxy")
                        .flatMap(name -> spelling(name, environment).stream())
                        .filter(name -> !environment.get(name).orElseThrow().isBlank())
                        .findFirst()
                        .map(name ->
                                parse(name, environment.get(name).orElseThrow().strip()));
    }

    void route(HttpClient.Builder client, HttpRequest.Builder request) {
        client.proxy(ProxySelector.of(InetSocketAddress.createUnresolved(host, port)));
        if (login.isPresent()) {
            // Java would otherwise drop the header on the way to an https server.
            System.getProperties().putIfAbsent(REFUSED_IN_TUNNELS, "");
            request.header(
                    "Proxy-Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(login.get().getBytes(UTF_8)));
        }
    }

    /** The lower-case variable decides, even if it is empty. */
    private static Optional<String> spelling(String name, Environment environment) {
        return Stream.of(name, name.toUpperCase(Locale.ROOT))
                .filter(each -> environment.get(each).isPresent())
                .findFirst();
    }

    private static HttpProxy parse(String variable, String value) {
        // The value stays out of the message, as it may hold a password.
        String problem =
                variable + " must be like http://[USER:PASSWORD@]HOST:PORT; name the server in no_proxy to do without";
        try {
            var address = new URI(value.contains("://") ? value : "http://" + value);
            if (!"http".equalsIgnoreCase(address.getScheme())
                    || address.getHost() == null
                    || address.getPort() > 65535) {
                throw new BadInputException(problem);
            }
            return new HttpProxy(
                    variable,
                    address.getHost(),
                    address.getPort() < 0 ? 80 : address.getPort(),
                    Optional.ofNullable(address.getUserInfo()));
        } catch (URISyntaxException e) {
            throw new BadInputException(problem, e);
        }
    }

    private static boolean covers(String entry, URI target) {
        String host = target.getHost().toLowerCase(Locale.ROOT);
        Matcher network = NETWORK.matcher(entry);
        if (network.matches() && NETWORK.matcher(host).matches()) {
            int hostBits = network.group(2) == null ? 0 : 32 - Integer.parseInt(network.group(2));
            return number(network.group(1)) >> hostBits == number(host) >> hostBits;
        }
        int port = target.getPort() >= 0 ? target.getPort() : target.getScheme().equals("https") ? 443 : 80;
        String domain = entry.replaceFirst("^\\*?\\.", "");
        return entry.equals("*")
                || host.equals("[" + entry + "]")
                || Stream.of(host, host + ":" + port)
                        .anyMatch(name -> name.equals(domain) || name.endsWith("." + domain));
    }

    private static long number(String address) {
        return Stream.of(address.split("\\.", -1))
                .mapToLong(Long::parseLong)
                .reduce(0, (high, low) -> (high << 8) | low);
    }

    @Override
    public String toString() {
        return "the proxy " + host + ":" + port + " of " + variable;
    }
}
