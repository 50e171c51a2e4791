package dev.runline.harness.run;

import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.files.Digests;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;

/** A division of tests in which each is in exactly one shard. The same tests and times give the same one anywhere. */
public record Shards(List<List<TestCase>> parts) {
    private record Weighed(TestCase test, TestName name, double seconds) {}

    /**
     * Gives the longest test to the emptiest shard, again and again. Without times that deals them out by name.
     *
     * @param earlier a test's seconds, or zero if they are not known
     */
    public static Shards divide(List<TestCase> tests, int count, ToDoubleFunction<TestCase> earlier) {
        double usual = tests.stream()
                .mapToDouble(earlier)
                .filter(seconds -> seconds > 0)
                .sorted()
                .average()
                .orElse(1);
        List<Weighed> longestFirst = tests.stream()
                .map(test -> new Weighed(
                        test, test.name(), earlier.applyAsDouble(test) > 0 ? earlier.applyAsDouble(test) : usual))
                .sorted(Comparator.comparingDouble(Weighed::seconds).reversed().thenComparing(Weighed::name))
                .toList();
        double[] loads = new double[count];
        var parts = new ArrayList<List<TestCase>>();
        var emptiestFirst = new PriorityQueue<Integer>(
                Comparator.<Integer>comparingDouble(shard -> loads[shard]).thenComparing(shard -> shard));
        for (int shard = 0; shard < count; shard++) {
            parts.add(new ArrayList<>());
            emptiestFirst.add(shard);
        }
        for (Weighed next : longestFirst) {
            int shard = emptiestFirst.remove();
            parts.get(shard).add(next.test());
            loads[shard] += next.seconds();
            emptiestFirst.add(shard);
        }
        return new Shards(parts);
    }

    /** Equal on two machines only if they divided the same test files in the same way. */
    public String fingerprint() throws IOException {
        MessageDigest digest = Digests.sha256();
        for (List<TestCase> part : parts) {
            digest.update((byte) 1);
            for (TestCase test : part) {
                digest.update(Utf8.encode(test.name() + "\0"));
                for (Path source : test.sources()) {
                    if (Files.isReadable(source) && Files.isRegularFile(source)) {
                        Digests.update(digest, source);
                    }
                }
            }
        }
        return HexFormat.of().formatHex(digest.digest(), 0, 12);
    }
}
