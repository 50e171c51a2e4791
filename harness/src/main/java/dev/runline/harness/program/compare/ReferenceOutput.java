package dev.runline.harness.program.compare;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.support.compare.Comparison;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.files.Digests;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file with what a program prints on both streams and then {@code exit N}, or with the MD5 sum of that. */
public record ReferenceOutput(Path file, Expectation expectation) {
    private static final Pattern LAST_LINE = Pattern.compile("exit (\\d{1,3})\\s*\\z");
    private static final Pattern SUM = Pattern.compile("(?:\u00EF\u00BB\u00BF)?([0-9a-fA-F]{32})\\s*");
    private static final int TAIL_BYTES = 256;

    /** Why no run could match this file, which then says nothing about the program. */
    public Optional<String> flaw() throws IOException {
        String tail = tail(Files.size(file));
        boolean hashed = expectation.kind() == Expectation.Kind.HASH;
        if (hashed ? SUM.matcher(tail).matches() : LAST_LINE.matcher(tail).find()) {
            return Optional.empty();
        }
        String cause;
        if (tail.replace("\0", "").matches("(?s).*(exit \\d+|\\p{XDigit}{32})\\s*") && tail.contains("\0")) {
            cause = " is in UTF-16 or UTF-32, at least at its end; save it as UTF-8";
        } else if (hashed) {
            cause = " is not an MD5 sum, though the output is hashed; --bless writes one";
        } else {
            cause = " does not end with a line 'exit N'; "
                    + (SUM.matcher(tail).matches() ? "for an MD5 sum set hash = true" : "add one, or use --bless");
        }
        return Optional.of(Places.show(file) + cause);
    }

    /** How a run differs from this, if it does. The status is compared exactly, whatever the tolerance. */
    public Optional<String> difference(Path output, int status) throws IOException {
        String place = Places.show(file);
        long size = Files.size(file);
        String tail = tail(size);
        if (expectation.kind() == Expectation.Kind.HASH) {
            Matcher sum = SUM.matcher(tail);
            if (!sum.matches()) {
                return flaw();
            }
            String actual = sum(output, status);
            return actual.equalsIgnoreCase(sum.group(1))
                    ? Optional.empty()
                    : Optional.of("the output's hash differs from " + place + ": expected " + sum.group(1) + ", got "
                            + actual + " (exit status " + status + ")");
        }
        Matcher last = LAST_LINE.matcher(tail);
        if (!last.find()) {
            return flaw();
        }
        long length = size - tail.length() + last.start();
        Optional<String> text = Comparison.firstDifference(output, file, length, expectation.tolerance());
        return text.map(difference -> "the output differs from " + place + " at " + difference)
                .or(() -> Optional.of("the exit status differs from " + place + ": expected " + last.group(1) + ", got "
                                + status)
                        .filter(unused -> Integer.parseInt(last.group(1)) != status));
    }

    public void write(Path output, int status) throws IOException {
        try (var fresh = new AtomicFile(file)) {
            if (expectation.kind() == Expectation.Kind.HASH) {
                fresh.stream().write(Utf8.encode(sum(output, status) + "\n"));
            } else {
                copy(output, status, fresh.stream());
            }
            fresh.commit();
        }
    }

    private String tail(long size) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            in.skipNBytes(Math.max(0, size - TAIL_BYTES));
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }

    private static String sum(Path output, int status) throws IOException {
        try (var digest = new DigestOutputStream(OutputStream.nullOutputStream(), Digests.md5())) {
            copy(output, status, digest);
            return HexFormat.of().formatHex(digest.getMessageDigest().digest());
        }
    }

    private static void copy(Path output, int status, OutputStream to) throws IOException {
        Files.copy(output, to);
        to.write(Utf8.encode("exit " + status + "\n"));
    }
}
