package dev.runline.harness.suite;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** One kind of suite, for the length of a run. All that is special to it is in its own package. */
public interface SuiteKind extends AutoCloseable {
    /** Hears of all the paths that the user named, made absolute, before it is asked about any. */
    default void expect(List<Path> paths) {}

    /** Whether a file in this very folder makes it a root. */
    boolean isRoot(Path folder);

    /** Whether the folder can serve as a root where none is marked. The topmost such folder does. */
    default boolean canBeRoot(Path folder) {
        return false;
    }

    /** Reads the root's settings. Its folders list the tests, and give each its directives' reader and its shell's rules. */
    Folder open(Path root);

    /** Whether the tests of a folder in that suite would get the embedded compiler without having asked. Runs none of its code. */
    boolean getsEmbeddedUnasked(Path root, Path folder);

    /** The last word on a suite's tests, once every suite has been walked. */
    default List<TestCase> settled(Suite suite, List<TestCase> tests) {
        return tests;
    }

    /** Whether naming a path that does not exist is only worth a warning. */
    default boolean forgivesMissingPaths() {
        return false;
    }

    /** The files that this kind's own runner would write about its tests. */
    default Optional<SuiteReport> report() {
        return Optional.empty();
    }

    @Override
    default void close() {}
}
