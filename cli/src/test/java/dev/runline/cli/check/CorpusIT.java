package dev.runline.cli.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.reports.results.ResultFile;
import dev.runline.reports.results.TestRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** LLVM's own tests, with the verdicts that lit gave them. */
class CorpusIT {
    /** LLVM 20 puts the merged functions in another order than 19 and 22 do, which is the order that the test expects. */
    private static final Map<String, String> OF_LLVM_20 = Map.of("MergeFunc/call-and-invoke-with-ranges.ll", "PASS");

    /** LLVM takes an argument in it for a constant and reads stray memory, so that no two runs need agree. */
    private static final String UNSTABLE = "InstCombine/x86-vperm2.ll";

    /** A pipe into one of the tools, outside quotes in these tests. */
    private static final Pattern PIPE =
            Pattern.compile("(?<!\\|)\\|(?=\\s*(not |FileCheck|grep|count|diff|llvm-|llc|opt ))");

    private static final int PARTS = Integer.getInteger("corpus.parts", 4);

    @TempDir
    Path folder;

    private static Path corpus(String suite) {
        if (suite.equals("native")) {
            Runline.required("/usr/lib/llvm-22/bin/lit");
        }
        return Runline.required("../shared/corpus/" + suite);
    }

    @ParameterizedTest
    @ValueSource(strings = {"native", "passes"})
    void theVerdictsAreLits(String suite) throws Exception {
        var runline = new Runline(folder);
        var ran =
                runline.run("check", corpus(suite).toString(), "-Dout=" + folder.resolve("exec"), "-o", "results.json");
        var expected = new TreeMap<String, String>();
        Files.readAllLines(corpus(suite).resolveSibling(suite + ".verdicts.tsv"))
                .forEach(line -> expected.put(line.split("\t", -1)[0], line.split("\t", -1)[1]));
        expected.putAll(suite.equals("passes") ? OF_LLVM_20 : Map.of());
        assertThat(ran.status()).isEqualTo(1);
        assertThat(expected).hasSizeGreaterThan(400);
        assertThat(runline.verdicts("results.json")).containsAllEntriesOf(expected);
    }

    /**
     * Runs a copy in which every pipe is also written to a scratch file, and compares all that each run leaves. Under --plain
     * each embedded opt starts a JVM, so only a part of the tests is taken unless {@code -Dcorpus.parts=1} is given.
     */
    @ParameterizedTest
    @ValueSource(strings = {"native", "passes"})
    void plainChangesNoVerdictAndNoToolsOutput(String suite) throws Exception {
        copyWithTees(corpus(suite), folder.resolve("suite"));
        Map<String, String> quick = everythingSeen();
        Map<String, String> plain = everythingSeen("--plain");
        assertThat(quick.keySet())
                .isEqualTo(plain.keySet())
                .filteredOn(name -> name.contains(".piped"))
                .hasSizeGreaterThan(300 / PARTS);
        assertThat(quick.keySet().stream()
                        .filter(name -> !quick.get(name).equals(plain.get(name)))
                        .map(name -> name + ":\n" + quick.get(name) + "\nbut with --plain:\n" + plain.get(name))
                        .limit(5))
                .isEmpty();
    }

    private static void copyWithTees(Path from, Path to) throws IOException {
        try (Stream<Path> files = Files.walk(from)) {
            for (Path file : files.filter(each -> Files.isRegularFile(each) && !each.endsWith(UNSTABLE))
                    .toList()) {
                var serial = new AtomicInteger();
                String text = Pattern.compile("RUN:.*")
                        .matcher(Files.readString(file, ISO_8859_1))
                        .replaceAll(line -> Matcher.quoteReplacement(PIPE.matcher(line.group())
                                .replaceAll(pipe -> "| tee %t.piped" + serial.incrementAndGet() + " |")));
                Path copy = to.resolve(from.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.writeString(copy, text, ISO_8859_1);
            }
        }
    }

    private Map<String, String> everythingSeen(String... flags) throws Exception {
        Path out = folder.resolve("out");
        FileTrees.delete(out);
        var arguments = new ArrayList<>(List.of(
                "check", "suite", "--out", "out", "-Dout=" + out, "-o", "results.json", "--skip-test-time-recording"));
        arguments.addAll(List.of("--num-shards=" + PARTS, "--run-shard=1"));
        arguments.addAll(List.of(flags));
        assertThat(new Runline(folder).run(arguments.toArray(String[]::new)).status())
                .isEqualTo(1);
        var seen = new TreeMap<String, String>();
        for (TestRecord test : ResultFile.read(folder.resolve("results.json")).tests()) {
            seen.put(test.name().path(), test.verdict() + "\n" + withoutAddresses(test.output()));
        }
        try (Stream<Path> files = Files.walk(out)) {
            for (Path file : files.filter(each -> Files.isRegularFile(each) && !each.endsWith(".lock"))
                    .toList()) {
                seen.put(file.toString(), withoutAddresses(Files.readString(file, ISO_8859_1)));
            }
        }
        return seen;
    }

    /** A crash dump's frames hold addresses, and a fork server's has one more. */
    private static String withoutAddresses(String text) {
        return text.replaceAll("(?m)^(# \\| )? *#?\\d+ +(\\S+ +)?0x\\p{XDigit}{16}.*\n", "");
    }
}
