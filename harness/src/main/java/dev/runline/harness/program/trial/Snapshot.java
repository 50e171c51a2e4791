package dev.runline.harness.program.trial;

import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * All that it takes to run a build after its tree is gone. Each file is named by its content, as {@code
 * DIGEST-SIZE/NAME}.
 *
 * @param data the run's folder: the file for each name, or "" for a folder
 * @param stdin a file; "" if there is none, or if it is the one that {@code stdinName} names among the data
 */
public record Snapshot(
        List<Word> words,
        BuiltProgram.Start start,
        Map<String, String> data,
        String stdin,
        String stdinName,
        Optional<Printed> printed) {
    private static final Pattern FILE = Pattern.compile("\\p{XDigit}+-(\\d{1,18})/(?!\\.\\.?$)[^/\0]+");

    /** A word of the command: the text, and then the path of the file unless that is "". */
    public record Word(String text, String file) {}

    /** What a run must give. */
    public record Printed(int status, String out, String err) {}

    /** Whether both run the same bytes on the same input. */
    public boolean runsLike(Snapshot other) {
        return with(Optional.empty()).equals(other.with(Optional.empty()));
    }

    /** The command without the arguments of {@code build}, which it describes. */
    List<Word> code(VerifiedBuild build) {
        return words.subList(
                0,
                Math.max(
                        1,
                        words.size()
                                - build.test().program().input().arguments().size()));
    }

    /** Whether a kept build differs from this one, of {@code build}, in nothing but its input. */
    public boolean hasCodeOf(Snapshot kept, VerifiedBuild build) {
        List<Word> code = code(build);
        return start == kept.start && Collections.indexOfSubList(kept.words, code) == 0;
    }

    /** Likewise, whether it has the same arguments, data and stdin. */
    public boolean hasInputOf(Snapshot kept, VerifiedBuild build) {
        int own = Math.min(code(build).size(), kept.words.size());
        return words.subList(own, words.size()).equals(kept.words.subList(own, kept.words.size()))
                && List.of(data, stdin, stdinName).equals(List.of(kept.data, kept.stdin, kept.stdinName));
    }

    Snapshot with(Optional<Printed> output) {
        return new Snapshot(words, start, data, stdin, stdinName, output);
    }

    public Set<String> files() {
        var files = new TreeSet<>(data.values());
        words.forEach(word -> files.add(word.file()));
        files.add(stdin);
        printed.ifPresent(output -> files.addAll(List.of(output.out(), output.err())));
        files.remove("");
        return files;
    }

    /** Throws {@link IllegalArgumentException} if it is not one of {@link #files}. */
    public static long sizeOf(String file) {
        Matcher name = FILE.matcher(file);
        if (!name.matches()) {
            throw new IllegalArgumentException("'" + file + "' is not the name of a kept file");
        }
        return Long.parseLong(name.group(1));
    }

    public Map<String, Object> toJson() {
        Map<String, Object> json =
                Json.of("words", words.stream().map(Json::members).toList(), "start", start.name());
        json.putAll(Json.of("data", data, "stdin", stdin, "stdin_name", stdinName));
        printed.ifPresent(output -> json.putAll(Json.members(output)));
        return json;
    }

    /** Throws {@link IllegalArgumentException} with the cause. */
    public static Snapshot of(JsonNode json) {
        var snapshot = new Snapshot(
                json.get("words").requiredList().stream()
                        .map(word -> new Word(
                                word.get("text").text(), word.get("file").text()))
                        .toList(),
                BuiltProgram.Start.valueOf(json.get("start").requiredText()),
                json.get("data").requiredObject().memberTexts(),
                json.get("stdin").text(),
                json.get("stdin_name").text(),
                Optional.of(new Printed(
                        Integer.parseInt(json.get("status").requiredText()),
                        json.get("out").requiredText(),
                        json.get("err").requiredText())));
        if (snapshot.words.isEmpty()) {
            throw new IllegalArgumentException("a kept build has no command");
        }
        snapshot.files().forEach(Snapshot::sizeOf);
        return snapshot;
    }
}
