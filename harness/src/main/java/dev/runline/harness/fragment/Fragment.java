package dev.runline.harness.fragment;

import dev.runline.harness.shell.RunLine;
import java.nio.file.Path;
import java.util.List;

/** A test that is a file with RUN lines. */
public sealed interface Fragment extends FileTest permits ScriptTest, DejaGnuTest {

    /** The RUN lines of {@code text}, as this test's own, ready for the shell. */
    List<RunLine> runLines(String text);

    @Override
    default List<Path> sources() {
        return List.of(file());
    }
}
