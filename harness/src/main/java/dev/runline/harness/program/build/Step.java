package dev.runline.harness.program.build;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One build command. Every file that its words name is an input, unless it is the output.
 *
 * @param declared more inputs; a folder stands for all below it
 */
public record Step(List<String> words, Path output, Reads reads, List<Path> declared) {
    /** How to learn what else the command read. */
    public enum Reads {
        NOTHING_ELSE,
        /** A compiler lists them in {@link #dependencyFile}. */
        HEADERS,
        /** A linker lists them on stdout. */
        LIBRARIES,
        /** There is no way, so the command is run every time. */
        UNKNOWN
    }

    public Step(List<String> words, Path output, Reads reads) {
        this(words, output, reads, List.of());
    }

    /** Joins words given as strings, paths and lists of either. */
    public static List<String> words(Object... parts) {
        var words = new ArrayList<String>();
        for (Object part : parts) {
            if (part instanceof List<?> list) {
                words.addAll(words(list.toArray()));
            } else {
                words.add(part.toString());
            }
        }
        return words;
    }

    public static Path dependencyFile(Path output) {
        return output.resolveSibling(output.getFileName() + ".d");
    }
}
