package dev.runline.cli.options;

import dev.runline.harness.text.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** The command line that this process was started with, for the shards that repeat it. */
public final class Arguments {
    private static List<String> words = List.of();

    private Arguments() {}

    public static void remember(List<String> given) {
        words = given;
    }

    /** With the launcher first. */
    static List<String> whole() {
        String launcher = System.getProperty("runline.launcher");
        if (launcher == null) {
            throw new BadInputException("--executor slurm needs runline to be started by its launcher");
        }
        var whole = new ArrayList<>(words);
        whole.add(0, launcher);
        return whole;
    }
}
