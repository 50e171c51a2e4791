package dev.runline.compiler.tools;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A command line that has only file names, {@code -o} and some known switches. */
record PlainCommand(List<String> inputs, @Nullable String output, Set<String> switches) {
    /** Empty if the command line has anything else. No input means standard input, which is "-". */
    static Optional<PlainCommand> parse(List<String> arguments, Set<String> known) {
        List<String> inputs = new ArrayList<>();
        List<String> outputs = new ArrayList<>();
        Set<String> switches = new HashSet<>();
        Iterator<String> words = arguments.iterator();
        while (words.hasNext()) {
            String word = words.next();
            String flag = word.startsWith("--") ? word.substring(1) : word;
            if (word.equals("-") || !(word.isEmpty() || word.startsWith("-") || word.startsWith("@"))) {
                inputs.add(word);
            } else if (flag.equals("-o") && words.hasNext()) {
                outputs.add(words.next());
            } else if (flag.startsWith("-o=")) {
                outputs.add(flag.substring("-o=".length()));
            } else if (known.contains(flag)) {
                switches.add(flag);
            } else {
                return Optional.empty();
            }
        }
        String output = outputs.isEmpty() ? null : outputs.get(0);
        if (outputs.size() > 1 || (output != null && (output.isEmpty() || output.startsWith("@")))) {
            return Optional.empty();
        }
        return Optional.of(new PlainCommand(inputs, output, switches));
    }

    /** The input of a tool that takes one. */
    String input() {
        return inputs.isEmpty() ? "-" : inputs.get(0);
    }

    /** The output of a tool that takes one input, and by default writes beside it under another suffix. */
    String outputOr(String inputSuffix, String outputSuffix) {
        if (output != null) {
            return output;
        }
        String input = input();
        if (input.equals("-")) {
            return input;
        }
        return input.substring(0, input.length() - (input.endsWith(inputSuffix) ? inputSuffix.length() : 0))
                + outputSuffix;
    }
}
