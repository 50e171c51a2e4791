package dev.runline.harness.program.build;

import dev.runline.harness.files.Digests;
import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** What tells one version of a file or a tool from another. Each is worked out once in a run. */
public final class Fingerprints {
    private static final int HASH_BYTES = 16;
    private static final String ABSENT = "absent";

    private final Map<String, String> contents = new ConcurrentHashMap<>();
    final Map<String, Optional<String>> tools = new ConcurrentHashMap<>();

    Fingerprints() {}

    /** A hash of the bytes. */
    public static String content(Path file) throws IOException {
        MessageDigest digest = Digests.sha256();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] buffer = new byte[32 << 10];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                digest.update(buffer, 0, count);
            }
        }
        return HexFormat.of().formatHex(digest.digest(), 0, HASH_BYTES);
    }

    static String of(String text) {
        return HexFormat.of().formatHex(Digests.sha256().digest(Utf8.encode(text)), 0, HASH_BYTES);
    }

    /** As {@link #content}, for headers and libraries that many programs share. */
    String shared(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return ABSENT;
        }
        String version = version(file);
        String known = contents.get(version);
        if (known == null) {
            known = content(file);
            contents.put(version, known);
        }
        return known;
    }

    /** For files too large to read. The time of change, unlike that of modification, cannot be set back. */
    static String version(Path file) throws IOException {
        return file
                + (Files.exists(file)
                        ? new TreeMap<>(Files.readAttributes(file, "unix:size,ino,ctime")).toString()
                        : ABSENT);
    }
}
