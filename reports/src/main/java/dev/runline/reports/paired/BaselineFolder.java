package dev.runline.reports.paired;

import dev.runline.harness.program.trial.BuildStore;
import dev.runline.harness.program.trial.Snapshot;
import dev.runline.harness.program.trial.VerifiedBuild;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** One machine's baselines on disk: an index, and the files of the builds within a limit. Losing it loses no result. */
final class BaselineFolder {
    private static final int FORMAT = 1;

    /** A program that has not passed for so long is taken to be gone. */
    private static final Duration FORGOTTEN = Duration.ofDays(90);

    private final Path index;
    private final BuildStore store;

    BaselineFolder(Path parent, String machine) {
        Path folder = parent.resolve(Json.digest(machine).substring(0, 16));
        this.index = folder.resolve("index.json");
        this.store = new BuildStore(folder.resolve("files"));
    }

    static String key(VerifiedBuild build) {
        return build.test().name() + " by " + build.method();
    }

    BuildStore store() {
        return store;
    }

    /** By {@link #key}, without the builds whose files are damaged. */
    Map<String, Baseline> read(Consumer<String> warn) {
        var baselines = new TreeMap<String, Baseline>();
        try {
            if (Files.exists(index)) {
                baselines.putAll(JsonText.read(index, BaselineFolder::parse));
            }
        } catch (BadInputException e) {
            warn.accept(e.getMessage() + "; the baselines start afresh");
        }
        baselines.replaceAll((key, baseline) -> baseline.keeping(
                baseline.last().filter(store::has), baseline.older().filter(older -> store.has(older.build()))));
        return baselines;
    }

    /**
     * Keeps the builds that fit, the last ones before the older, and deletes all others before it copies any.
     *
     * @param fresh the builds that may not be in the store yet
     * @return how many did not fit
     */
    int write(Map<String, Baseline> wanted, Map<String, VerifiedBuild> fresh, long limit) throws IOException {
        var kept = new TreeMap<>(wanted);
        kept.values()
                .removeIf(baseline -> baseline.seen().isBefore(Instant.now().minus(FORGOTTEN)));
        var room = new Room(limit);
        kept.replaceAll((key, baseline) -> baseline.keeping(baseline.last().filter(room::takes), baseline.older()));
        kept.replaceAll((key, baseline) ->
                baseline.keeping(baseline.last(), baseline.older().filter(older -> room.takes(older.build()))));
        store.retain(room.files);
        for (var entry : kept.entrySet()) {
            Optional<Snapshot> last = entry.getValue().last();
            VerifiedBuild build = fresh.get(entry.getKey());
            if (build != null && last.isPresent() && !store.has(last.get())) {
                store.add(build, last.get());
            }
        }
        var programs = new TreeMap<String, Object>();
        kept.forEach((key, baseline) -> programs.put(key, baseline.toJson()));
        Files.createDirectories(index.getParent());
        AtomicFile.write(index, Utf8.encode(Json.compact(Json.of("format", FORMAT, "programs", programs))));
        return room.refused;
    }

    private static Map<String, Baseline> parse(JsonNode json) {
        if (json.get("format").integer().orElse(0) != FORMAT) {
            throw new IllegalArgumentException("not an index of baselines that this runline can read");
        }
        var baselines = new TreeMap<String, Baseline>();
        json.get("programs").requiredObject().members().forEach((key, value) -> baselines.put(key, Baseline.of(value)));
        return baselines;
    }

    private static final class Room {
        final Set<String> files = new HashSet<>();
        long left;
        int refused;

        Room(long bytes) {
            left = bytes;
        }

        boolean takes(Snapshot build) {
            long needed = build.files().stream()
                    .filter(file -> !files.contains(file))
                    .mapToLong(Snapshot::sizeOf)
                    .sum();
            if (needed > left) {
                refused++;
                return false;
            }
            left -= needed;
            files.addAll(build.files());
            return true;
        }
    }
}
