package dev.runline.harness.program.build;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One build command, and the file that it writes. */
public record BuildStep(List<String> words, Path output) {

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
}
