package dev.runline.harness.suite;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A folder with the settings in force there. Each kind of suite has its own. */
public interface Folder {
    SuiteFolder place();

    Folder child(String name);

    /** Whether a walk passes over the file or folder of this name. */
    boolean excludes(String name);

    /** The tests among the folder's files. */
    List<TestCase> tests(List<String> files);

    /** The tests for a file that the user named. */
    default List<TestCase> named(String file) {
        return tests(List.of(file));
    }

    /** Whether a walk goes on into the folders below. */
    default boolean hasChildren() {
        return true;
    }

    /** The folder of the build tree that mirrors this one, where a nested suite's site configuration would be. */
    default Optional<Path> buildFolder() {
        return Optional.empty();
    }
}
