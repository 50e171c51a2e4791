package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.Scratch;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An expected file, and another test whose RUN lines name it. */
record SharedFile(Path file, Fragment other) {
    private static final int MAX_TEST_BYTES = 4 << 20;

    /** Searches the nearest folder of the suite that holds both the test and the file. */
    static List<SharedFile> find(Fragment test, Path file) {
        Path folder = requireNonNull(test.file().getParent());
        for (int up = Path.of(test.name().path()).getNameCount(); up > 1 && !file.startsWith(folder); up--) {
            folder = requireNonNull(folder.getParent());
        }
        var found = new ArrayList<SharedFile>();
        FileTrees.walk(folder, entry -> {
            if (Files.isRegularFile(entry) && !entry.equals(test.file()) && Files.size(entry) <= MAX_TEST_BYTES) {
                String name = String.valueOf(file.getFileName());
                String text = Utf8.decode(Files.readAllBytes(entry));
                var other = new Fragment(
                        new TestName(
                                test.name().suite(),
                                Path.of(test.name().path())
                                        .resolve(test.file().relativize(entry))
                                        .normalize()
                                        .toString()),
                        entry,
                        test.setup(),
                        test.directives());
                if (text.contains("RUN:")
                        && (text.contains(name) || name.startsWith(other.fileName()))
                        && names(other, text, file)) {
                    found.add(new SharedFile(file, other));
                }
            }
            return !entry.endsWith(Scratch.NAME);
        });
        return found;
    }

    private static boolean names(Fragment other, String text, Path file) throws IOException {
        try {
            return new TestCommands(other, new TestText(other.file(), Utf8.encode(text))).names(file);
        } catch (Refusal | BadInputException unreadable) {
            return true;
        }
    }

    /** Throws unless the other test asks to be blessed too, and passes with the file as it now is. */
    void confirm(Fragment test, Execution execution) throws IOException, Refusal {
        var text = new TestText(other.file(), TextFile.bytes(other.file()));
        String sharing = file.getFileName() + " is shared with " + Places.show(other.file());
        if (!requireNonNull(other.file().getParent()).equals(test.file().getParent())) {
            throw new Refusal(0, sharing + ", which is in another folder; give each test a file of its own");
        } else if (!text.optsIn() && !Blessing.isNamed(other)) {
            throw new Refusal(0, sharing + "; name that test too, or give each a file of its own");
        } else if (new TestCommands(other, text).readsElsewhere(file)) {
            throw new Refusal(0, sharing + ", whose input it is");
        }
        other.setup().scratch().cleanAgain(other.fileName());
        Verdict verdict = other.run(execution).verdict();
        other.setup().scratch().cleanAgain(other.fileName());
        if (verdict != Verdict.PASS) {
            throw new Refusal(0, sharing + ", which would not pass with it; give each test a file of its own");
        }
    }
}
