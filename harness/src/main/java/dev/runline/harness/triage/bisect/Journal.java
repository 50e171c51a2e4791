package dev.runline.harness.triage.bisect;

import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a bisection has seen, kept on disk so that it can be resumed. */
public final class Journal {
    private final Path file;
    private final String key;
    private final Map<String, Map<String, Observation>> seen = new LinkedHashMap<>();
    private final Map<String, String> notes = new LinkedHashMap<>();

    /** Reads the file if it has the same {@code key}, which stands for all that the observations depend on. */
    public Journal(Path file, String key) {
        this.file = file;
        this.key = key;
        try {
            JsonNode saved = JsonText.parse(Files.readAllBytes(file));
            if (saved.get("key").text().equals(key)) {
                notes.putAll(saved.get("notes").memberTexts());
                saved.get("seen")
                        .members()
                        .forEach((test, commits) -> commits.members()
                                .forEach((commit, each) -> of(test).put(
                                                commit,
                                                new Observation(
                                                        Observation.Kind.valueOf(
                                                                each.get("kind").text()),
                                                        each.get("reason").text()))));
            }
        } catch (IOException | IllegalArgumentException missingOrDamaged) {
            seen.clear();
            notes.clear();
        }
    }

    /** By commit. Changes are kept at the next {@link #save}. */
    Map<String, Observation> of(String test) {
        return seen.computeIfAbsent(test, name -> new LinkedHashMap<>());
    }

    /** For what the trials must remember. */
    public Map<String, String> notes() {
        return notes;
    }

    void save() throws IOException {
        var tests = new LinkedHashMap<String, Object>();
        seen.forEach((test, commits) -> {
            var members = new LinkedHashMap<String, Object>();
            commits.forEach((commit, observation) -> members.put(commit, Json.members(observation)));
            tests.put(test, members);
        });
        AtomicFile.write(file, Utf8.encode(Json.compact(Json.of("key", key, "notes", notes, "seen", tests))));
    }

    void delete() throws IOException {
        Files.deleteIfExists(file);
    }
}
