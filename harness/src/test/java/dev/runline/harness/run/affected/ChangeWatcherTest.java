package dev.runline.harness.run.affected;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.AccessLog;
import dev.runline.harness.process.NativeParts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Changes for which the used file itself gets no event. */
class ChangeWatcherTest {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private Path folder = Path.of("");
    private Path file = Path.of("");

    @BeforeEach
    void writeFile(@TempDir Path root) throws IOException {
        assumeTrue(NativeParts.folder().isPresent());
        folder = Files.createDirectory(root.toRealPath().resolve("data"));
        file = Files.createFile(folder.resolve("input"));
    }

    /** Of a test that runs "mkdir -p" on the folder, reads the file, and looks for another. */
    private Footprint footprint() throws IOException {
        try (AccessLog log = AccessLog.open()) {
            log.note(Access.Kind.CREATE, folder);
            log.note(Access.Kind.READ, file);
            log.note(Access.Kind.LOOK, folder.resolve("missing"));
            return new Footprint(log.take(), "//");
        }
    }

    @Test
    void aFileIsRemovedBeforeItsFolderIsWatched() throws IOException {
        try (var watcher = new ChangeWatcher(warning -> {})) {
            long start = System.currentTimeMillis() - 1000;
            watcher.add(footprint());
            Files.delete(file);
            watcher.ran(start);
            assertThat(watcher.await(PATIENCE).orElseThrow().files()).containsExactly(file);
        }
    }

    @Test
    void aFolderThatATestMakesSureOfIsSwapped() throws IOException {
        try (var watcher = new ChangeWatcher(warning -> {})) {
            watcher.add(footprint());
            watcher.ran(Long.MAX_VALUE);
            Files.move(folder, folder.resolveSibling("old"));
            Files.createDirectory(folder);
            assertThat(watcher.await(PATIENCE).orElseThrow().files()).containsExactly(folder);
        }
    }
}
