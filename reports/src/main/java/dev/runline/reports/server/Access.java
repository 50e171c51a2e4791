package dev.runline.reports.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who may send how much.
 *
 * @param token without one, only anonymous submissions can be taken
 * @param anonymous whether {@code submitRun} needs no token, since {@code lnt submit} can send none
 */
public record Access(Optional<String> token, boolean anonymous, int maxBytes) {
    boolean accepts(@Nullable String offered) {
        return offered != null
                && token.isPresent()
                && MessageDigest.isEqual(offered.getBytes(UTF_8), token.get().getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return "Access[token hidden]";
    }
}
