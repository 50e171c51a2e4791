package dev.runline.cli.nightly;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.Reduction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The night's reduced tests as files, and {@code reduce.json}, which is kept up to date with them. For any thread. */
final class ReducedFiles {
    private static final String FOLDER = "reduced";
    private static final int LONGEST_STEM = 100;

    private final Path results;
    private final Map<String, Reduction> reduced = new LinkedHashMap<>();
    private final Map<String, String> files = new HashMap<>();
    private final Map<String, String> reasons = new LinkedHashMap<>();

    ReducedFiles(Path results) {
        this.results = results;
    }

    Path index() {
        return results.resolve("reduce.json");
    }

    /** Last night's must never pass for tonight's. */
    void clear() throws IOException {
        Files.deleteIfExists(index());
        FileTrees.delete(results.resolve(FOLDER));
    }

    synchronized void expect(List<String> tests) throws IOException {
        tests.forEach(test -> reasons.put(test, "the time was spent before its turn"));
        writeIndex();
    }

    synchronized int unreduced() {
        return reasons.size();
    }

    synchronized boolean improves(String test, Reduction reduction) {
        Reduction earlier = reduced.get(test);
        return earlier == null
                || reduction.complete()
                || reduction.test().length() < earlier.test().length();
    }

    synchronized void add(String test, Reduction reduction) throws IOException {
        if (files.containsKey(test)) {
            Files.deleteIfExists(results.resolve(files.remove(test)));
        }
        String stem = TestName.parse(test).path().replaceFirst("\\.\\w+$", "").replaceAll("[^\\w-]+", "-");
        String start = FOLDER + "/" + stem.substring(Math.max(0, stem.length() - LONGEST_STEM));
        String file = start + reduction.suffix();
        for (int number = 2; files.containsValue(file); number++) {
            file = start + "-" + number + reduction.suffix();
        }
        AtomicFile.write(results.resolve(file), Utf8.encode(reduction.test()));
        files.put(test, file);
        reduced.put(test, reduction);
        reasons.remove(test);
        writeIndex();
    }

    /** An earlier try's result stays. */
    synchronized void giveUp(String test, String reason) throws IOException {
        reasons.replace(test, reason);
        writeIndex();
    }

    private void writeIndex() throws IOException {
        var done = new ArrayList<Object>();
        reduced.forEach((test, reduction) -> done.add(Json.of(
                "test", test,
                "file", requireNonNull(files.get(test)),
                "facts", reduction.facts(),
                "notes", reduction.notes(),
                "complete", reduction.complete())));
        var left = new ArrayList<Object>();
        reasons.forEach((test, reason) -> left.add(Json.of("test", test, "reason", reason)));
        AtomicFile.write(index(), Utf8.encode(Json.pretty(Json.of("reduced", done, "unreduced", left))));
    }
}
