package dev.runline.cli.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.runline.cli.Runline;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.reduce.Reduction;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.runs.Cause;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each folder of {@code released} holds what that commit stored, and what it then read from those files. */
class ReleasedFilesIT {
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    private Runline runline;

    private void start(String release) throws Exception {
        Path files = Path.of(getClass().getResource("/released/" + release).toURI());
        for (String name : FileTrees.names(files)) {
            Files.copy(files.resolve(name), folder.resolve(name));
        }
        runline = new Runline(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = "f4b3eb2")
    void aHistoryOpensWhole(String release) throws Exception {
        start(release);
        assertThat(runline.run("export", "--db", "history.db", "--all").out())
                .isEqualTo(Files.readString(folder.resolve("samples.csv")));
        assertGives("run1.lnt.json", "export", "--db", "history.db", "1");
        assertGives("run2.lnt.json", "export", "--db", "history.db", "2");
        assertGives("compare.json", "compare", "--db", "history.db", "--json", "1", "2");
        try (History history = History.open(folder.resolve("history.db"))) {
            StoredRun run = history.latest().orElseThrow();
            var cause = new Cause(
                    Culprit.Status.FOUND, List.of(new Commit("3f2a9c1", "Dev", "Fold")), Map.of("s :: a", "wrong"));
            history.triage().store(run, List.of(cause));
            assertThat(history.triage().cause(run, "s :: a")).contains(cause);
            String test = history.load(run).tests().get(0).name().toString();
            history.triage().store(run, test, new Reduction("RUN: false", ".t", Map.of(), List.of(), true));
            assertThat(history.triage().reductions(run).values())
                    .map(history.triage()::text)
                    .containsExactly("RUN: false");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = "f4b3eb2")
    void resultFilesAndLntReportsOpenWhole(String release) throws Exception {
        start(release);
        assertGives("check.lnt.json", "export", "check.json", "--machine", "m", "--commit", "c");
        assertGives("programs.lnt.json", "export", "programs.json", "--machine", "m", "--commit", "c");
        assertThat(runline.run("import", "--db", "new.db", "run1.lnt.json", "run2.lnt.json")
                        .status())
                .isZero();
        assertThat(runline.run("export", "--db", "new.db", "--all").out())
                .isEqualTo(Files.readString(folder.resolve("samples.csv")));
    }

    private void assertGives(String file, String... arguments) throws Exception {
        Runline.Ran ran = runline.run(arguments);
        assertThat(ran.status()).as(ran.err()).isZero();
        assertHolds(JSON.readTree(ran.out()), JSON.readTree(folder.resolve(file).toFile()), file);
    }

    /** A later release may add keys. */
    private static void assertHolds(JsonNode now, JsonNode then, String place) {
        if (then.isObject()) {
            then.properties()
                    .forEach(member ->
                            assertHolds(now.path(member.getKey()), member.getValue(), place + "." + member.getKey()));
        } else if (place.endsWith(".cannot_tell")) {
            // It also lists the wide intervals that the release took for no change.
            for (JsonNode old : then) {
                assertThat(now).as(place).anySatisfy(entry -> assertHolds(entry, old, place + "[]"));
            }
        } else if (then.isArray()) {
            assertThat(now.size()).as(place).isEqualTo(then.size());
            for (int i = 0; i < then.size(); i++) {
                assertHolds(now.path(i), then.get(i), place + "[" + i + "]");
            }
        } else {
            assertThat(now).as(place).isEqualTo(then);
        }
    }
}
