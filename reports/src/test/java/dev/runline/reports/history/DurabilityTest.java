package dev.runline.reports.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.reports.Samples;
import dev.runline.reports.runs.Run;
import dev.runline.reports.runs.RunDocument;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run is stored whole or not at all, whatever becomes of the process that stores it. */
class DurabilityTest {
    @TempDir
    Path folder;

    @Test
    void survivesBeingKilledAtRandomMoments() throws Exception {
        var random = new Random(6);
        Path file = folder.resolve("history.db");
        Path journal = folder.resolve("history.db-journal");
        int rounds = Integer.getInteger("kills", 5);
        int acknowledged = 0;
        int caughtWriting = 0;
        for (int round = 0; round < rounds || (caughtWriting == 0 && round < 100); round++) {
            Process writer = EndlessWriter.start(file, 1000 * round, 1000, "");
            BufferedReader receipts = writer.inputReader(UTF_8);
            acknowledged += receipts.readLine() == null ? 0 : 1;
            while (round % 2 == 0 && !Files.exists(journal) && writer.isAlive()) {
                Thread.onSpinWait();
            }
            Thread.sleep(random.nextInt(round % 2 == 0 ? 10 : 150));
            writer.toHandle().destroyForcibly();
            acknowledged += (int) receipts.lines().count();
            assertThat(writer.waitFor()).isEqualTo(137);
            caughtWriting += Files.exists(journal) ? 1 : 0;
            assertThat(wholeRuns(file)).isBetween(acknowledged, acknowledged + round + 1);
        }
        System.out.println("Killed in the middle of a transaction: " + caughtWriting + " of " + rounds);
        assertThat(caughtWriting).isPositive();
    }

    @Test
    void keepsWhatItHadWhenTheSystemRefusesToWrite() throws Exception {
        Path file = folder.resolve("history.db");
        Process writer = EndlessWriter.start(file, 0, 100, "ulimit -f 2500");
        List<String> lines = writer.inputReader(UTF_8).lines().toList();
        assertThat(writer.waitFor()).isEqualTo(2);
        assertThat(lines.get(lines.size() - 1)).contains("the disk is full or failing");
        assertThat(wholeRuns(file)).isPositive().isEqualTo(lines.size() - 1);
    }

    @Test
    void goesOnOnceAFullDiskHasRoomAgain() {
        Path file = folder.resolve("history.db");
        History.open(file).close();
        var database = new Database(file);
        Run run = Samples.night(0, EndlessWriter.PROGRAMS, 0);
        try (var history = new History(database)) {
            database.number("PRAGMA max_page_count = 20");
            assertThatThrownBy(() -> history.store(run)).hasMessageContaining("the disk is full");
            assertThat(history.machines()).isEmpty();
            database.number("PRAGMA max_page_count = 100000");
            assertThat(history.load(history.store(run).run())).isEqualTo(run);
        }
    }

    @Test
    void losesNothingToWritersSideBySide() throws Exception {
        Path file = folder.resolve("history.db");
        var writers = new ArrayList<Process>();
        for (int i = 0; i < 3; i++) {
            // Each shares a night with the next.
            writers.add(EndlessWriter.start(file, 3 * i, 4, ""));
        }
        for (Process writer : writers) {
            assertThat(writer.waitFor()).isZero();
        }
        assertThat(wholeRuns(file)).isEqualTo(10);
    }

    private static int wholeRuns(Path file) {
        var database = new Database(file);
        try (var history = new History(database)) {
            assertThat(database.list("PRAGMA integrity_check", row -> row.getString(1)))
                    .containsExactly("ok");
            List<StoredRun> runs = history.runs("box");
            assertThat(database.number("SELECT count(*) FROM results"))
                    .contains((long) runs.size() * EndlessWriter.PROGRAMS);
            assertThat(database.number("SELECT count(*) FROM commits")).contains((long) runs.size());
            StoredRun last = Collections.max(runs, Comparator.comparing(StoredRun::id));
            assertThat(RunDocument.digest(history.load(last))).isEqualTo(last.digest());
            return runs.size();
        }
    }
}
