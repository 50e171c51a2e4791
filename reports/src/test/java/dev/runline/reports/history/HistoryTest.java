package dev.runline.reports.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.Samples;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryTest {
    @TempDir
    Path folder;

    private Path file() {
        return folder.resolve("a b?mode=ro#%20/history.db");
    }

    @Test
    void givesBackEverythingThatItWasGiven() {
        var tests = new ArrayList<>(Samples.programs(3, 0, 0));
        tests.add(Samples.result(Samples.AWKWARD + "\0after", Verdict.FAIL));
        var step = new NightlyStep("build", NightlyStep.Status.TIMED_OUT, Duration.ofSeconds(3), Samples.AWKWARD);
        var run = new Run(
                Samples.AWKWARD,
                "abc",
                Samples.FIRST_NIGHT,
                Samples.FIRST_NIGHT.plusSeconds(9),
                Map.of("k", Samples.AWKWARD),
                List.of(step),
                List.of(new Commit("abc", "A", "s")),
                tests);
        try (History history = History.open(file())) {
            history.store(run);
        }
        try (History history = History.open(file())) {
            StoredRun stored = history.latest().orElseThrow();
            assertThat(history.load(stored)).isEqualTo(run);
            assertThat(stored.trouble()).isEqualTo("build timed out");
        }
        assertThat(file().getParent().toFile().list()).containsExactly("history.db");
    }

    @Test
    void changesNothingForARunThatItHas() throws IOException {
        try (History history = History.open(file())) {
            history.store(Samples.night(0, 3, 0));
            byte[] before = Files.readAllBytes(file());
            assertThat(history.store(Samples.night(0, 3, 0)).isNew()).isFalse();
            assertThat(file()).hasBinaryContent(before);
        }
    }

    @Test
    void keepsRepeatsOfACommitUnlessToldOtherwise() {
        try (History history = History.open(file())) {
            IntStream.range(0, 2).forEach(night -> history.store(repeat(night)));
            assertThat(history.runs("box")).hasSize(2);
            assertThat(RunNames.find(history, "box@abcd", Optional.empty()).id())
                    .isEqualTo(2);
            assertThatThrownBy(() -> history.store(repeat(2), History.Repeat.REJECT))
                    .hasMessageContaining("already has a run");
            history.store(repeat(3), History.Repeat.REPLACE);
            assertThat(history.runs("box")).extracting(StoredRun::id).containsExactly(3L);
        }
    }

    private static Run repeat(int night) {
        return Samples.run("box", "abcdef", night, Samples.programs(1, night, 0));
    }

    @Test
    void ordersNumberedRevisionsByNumberAndFindsRunsByName() {
        try (History history = History.open(file())) {
            List<String> revisions = List.of("1000", "999", "1001");
            revisions.forEach(
                    revision -> history.store(Samples.run("svn", revision, revisions.indexOf(revision), List.of())));
            history.store(Samples.run("other", "999", -1, List.of()));
            assertThat(history.runs("svn")).extracting(StoredRun::commit).containsExactly("999", "1000", "1001");
            assertThat(RunNames.find(history, "previous", Optional.empty()).commit())
                    .isEqualTo("1000");
            assertThat(RunNames.find(history, "2", Optional.empty()).commit()).isEqualTo("999");
            assertThatThrownBy(() -> RunNames.find(history, "999", Optional.empty()))
                    .hasMessageContaining("other@999 or svn@999");
            assertThatThrownBy(() -> RunNames.find(history, "snv@latest", Optional.empty()))
                    .hasMessageContaining("did you mean 'svn'");
        }
    }

    @Test
    void migratesWholeOrNotAtAllAndRefusesWhatIsNewer() throws IOException {
        try (History history = History.open(file())) {
            history.store(Samples.night(0, 3, 0));
        }
        byte[] original = Files.readAllBytes(file());
        try (var database = new Database(file())) {
            assertThatThrownBy(
                            () -> Schema.migrate(database, with("ALTER TABLE runs ADD note TEXT", "DROP TABLE absent")))
                    .hasMessageContaining("absent");
            assertThat(file()).hasBinaryContent(original);
            Schema.migrate(
                    database, with("ALTER TABLE runs ADD note TEXT", "UPDATE runs SET note = 'tests: ' || tests"));
            assertThat(database.list("SELECT note FROM runs", row -> row.getString(1)))
                    .containsExactly("tests: 3");
        }
        byte[] newer = Files.readAllBytes(file());
        assertThatThrownBy(() -> History.open(file())).hasMessageContaining("from a newer runline");
        assertThat(file()).hasBinaryContent(newer);
    }

    private static List<List<String>> with(String... statements) {
        return Stream.concat(Schema.MIGRATIONS.stream(), Stream.of(List.of(statements)))
                .toList();
    }

    @Test
    void leavesOtherFilesAlone() throws IOException {
        Path text = Files.writeString(folder.resolve("notes.txt"), "notes\n".repeat(100));
        Path foreign = folder.resolve("other.db");
        try (var database = new Database(foreign)) {
            database.update("CREATE TABLE accounts (name)");
        }
        for (Path other : List.of(text, foreign)) {
            byte[] before = Files.readAllBytes(other);
            assertThatThrownBy(() -> History.open(other)).hasMessageContaining("not a runline history");
            assertThat(other).hasBinaryContent(before);
        }
    }
}
