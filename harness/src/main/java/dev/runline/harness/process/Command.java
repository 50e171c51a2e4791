package dev.runline.harness.process;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A program to start.
 *
 * @param words the name that it is called by, then its arguments
 */
public record Command(Path executable, List<String> words, Path directory, Environment environment, Limits limits) {
    public static Command of(Path executable, List<String> arguments, Path directory, Environment environment) {
        var words = new ArrayList<String>(arguments.size() + 1);
        words.add(executable.toString());
        words.addAll(arguments);
        return new Command(executable, words, directory, environment, Limits.NONE);
    }

    public List<String> arguments() {
        return words.subList(1, words.size());
    }

    public Command limitedBy(Limits others) {
        return new Command(executable, words, directory, environment, others);
    }
}
