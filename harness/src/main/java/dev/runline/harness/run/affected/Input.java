package dev.runline.harness.run.affected;

import dev.runline.harness.process.FileStatus;
import dev.runline.harness.support.text.Places;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One fact about a file that held when a test passed.
 *
 * @param part for {@link Kind#PART}, what to call it
 * @param value what {@link FileStates#value} gave, or the part's hash
 */
record Input(Kind kind, String path, String part, long value) {
    /** The record has each one's {@link #code}. */
    enum Kind {
        /** Whether it exists, its type and permissions, and a file's size. */
        STATUS('s'),
        /** The same without the size, for a tool whose content is compared in a finer way. */
        TYPE('t'),
        /** The bytes of a file, or the target of a link. */
        CONTENT('c'),
        /** The names in a folder. */
        NAMES('n'),
        /** Which built-in commands can stand in for it. */
        HELPER('h'),
        /** It can be overwritten, or is not there. */
        OUTPUT('o'),
        /** It has a function or data with this hash. */
        PART('p');

        final char code;

        Kind(char code) {
            this.code = code;
        }
    }

    Input(Kind kind, String path, long value) {
        this(kind, path, "", value);
    }

    /** Why a test runs, now that this no longer holds. */
    String describeChange(FileStatus now) {
        String file = path;
        try {
            file = Places.show(Path.of(path));
        } catch (InvalidPathException notText) {
            // It is shown in full.
        }
        if (kind == Kind.OUTPUT) {
            return "what it overwrites at " + file + " has changed";
        } else if (!now.exists()) {
            return file + " is gone";
        } else if ((kind == Kind.STATUS || kind == Kind.TYPE) && value == 0) {
            return "it looked for " + file + ", which now exists";
        } else if (kind == Kind.PART) {
            return part + " in " + file + " has changed";
        }
        return kind == Kind.NAMES ? "the folder " + file + " has other entries" : file + " has changed";
    }

    // A test has thousands, and the generated ones are slow until they are compiled.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Input that && value == that.value && kind == that.kind && path.equals(that.path);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(value) * 31 + path.hashCode();
    }
}
