package dev.runline.harness.triage.reduce.candidate;

import dev.runline.harness.fragment.lint.LooseCommand;
import java.util.List;

/** Tells a command's tool from what stands before it. */
public final class CommandWords {
    private CommandWords() {}

    /** Past {@code not}, {@code env} and their arguments. */
    public static int toolIndex(List<String> words) {
        List<LooseCommand.Token> tokens = words.stream()
                .map(word -> new LooseCommand.Token(word, 0, 0, false))
                .toList();
        return Math.min(new LooseCommand(tokens, List.of(), false, false).programIndex(), words.size() - 1);
    }

    /** Without its folder. */
    public static String tool(List<String> words) {
        String word = words.get(toolIndex(words));
        return word.substring(word.lastIndexOf('/') + 1);
    }

    /** Whether it is that tool of LLVM's, perhaps with a version as in {@code opt-22}. */
    public static boolean is(String tool, String llvmName) {
        return tool.matches(llvmName + "(-\\d+)?");
    }
}
