package dev.runline.harness.program.trial;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A run's working folder. It has copies of the data, so that no program can change its source tree or the next run. */
final class RunFolder {
    private static final int MAX_UNNAMED_FILES = 2000;
    private static final long MAX_UNNAMED_BYTES = 64 << 20;
    private static final Pattern NOT_DATA = Pattern.compile("\\.(git|svn|hg)|runline\\.toml|.*\\.reference_output.*");

    private final Program program;
    private final Path path;

    private @Nullable List<Program.DataFile> data;

    /** As under llvm-test-suite, whose programs count on both, it is named like the sources' folder and has an Output. */
    RunFolder(Program program, Path parent) {
        this.program = program;
        this.path = parent.resolve(Objects.toString(program.folder().getFileName(), "root"));
    }

    Path renew() throws IOException, MethodFailure {
        delete();
        Files.createDirectories(path.resolve("Output"));
        if (program.build().generation().isPresent()) {
            copy(program.build().generation().get().folder(), path);
        }
        if (data == null) {
            data = program.input().data().isPresent() ? program.input().data().get() : beside();
        }
        for (Program.DataFile file : data) {
            Path target = path.resolve(file.name()).normalize();
            if (!Files.exists(file.source())) {
                throw new MethodFailure(
                        Verdict.UNRESOLVED, "the data file " + Places.show(file.source()) + " does not exist");
            } else if (!target.startsWith(path)) {
                throw new MethodFailure(
                        Verdict.UNSUPPORTED, "the data file " + file.name() + " would lie outside the run's folder");
            }
            copy(file.source(), target);
        }
        return path;
    }

    void delete() throws IOException {
        FileTrees.delete(path);
    }

    private void copy(Path source, Path target) throws IOException {
        if (!Files.isDirectory(source)) {
            Files.createDirectories(target.getParent());
            Files.copy(source, target, StandardCopyOption.REPLACE_EXISTING);
            target.toFile().setWritable(true);
            return;
        }
        Files.createDirectories(target);
        for (String name : FileTrees.names(source)) {
            Path entry = source.resolve(name);
            if (Files.isRegularFile(entry) || isDataFolder(entry)) {
                copy(entry, target.resolve(name));
            }
        }
    }

    /** What lies beside the sources and is neither a source nor another program's folder. */
    private List<Program.DataFile> beside() throws IOException, MethodFailure {
        var files = new ArrayList<Program.DataFile>();
        var folders = new ArrayDeque<>(List.of(program.folder()));
        long bytes = 0;
        for (Path folder = folders.poll(); folder != null; folder = folders.poll()) {
            List<Path> entries = FileTrees.names(folder).stream()
                    .filter(NOT_DATA.asMatchPredicate().negate())
                    .map(folder::resolve)
                    .toList();
            if (!program.whole()
                    && !folder.equals(program.folder())
                    && entries.stream().anyMatch(entry -> Language.of(entry).isPresent())) {
                continue;
            }
            for (Path entry : entries) {
                if (isDataFolder(entry)) {
                    folders.add(entry);
                } else if (isData(entry)) {
                    files.add(new Program.DataFile(
                            entry, program.folder().relativize(entry).toString()));
                    bytes += Files.size(entry);
                }
            }
            if (files.size() + folders.size() > MAX_UNNAMED_FILES || bytes > MAX_UNNAMED_BYTES) {
                // Without its input a program would give up in the same way by every method, and so pass.
                throw new MethodFailure(
                        Verdict.UNRESOLVED,
                        "the files beside the sources are past the limit of " + MAX_UNNAMED_FILES
                                + " files or " + (MAX_UNNAMED_BYTES >> 20)
                                + " MB; name those that the program needs with 'data'"
                                + " in the [program] table, or say data = []");
            }
        }
        return files;
    }

    private boolean isData(Path entry) {
        boolean named = program.input()
                .arguments()
                .contains(program.folder().relativize(entry).toString());
        return (named || program.whole() || Language.of(entry).isEmpty()) && Files.isRegularFile(entry);
    }

    private boolean isDataFolder(Path entry) throws IOException {
        return Files.isDirectory(entry)
                && !OutputFolders.isOutput(entry)
                && !path.startsWith(entry)
                && !FileTrees.loopsBack(entry);
    }
}
