package dev.runline.compiler.kal;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a kal command asks for.
 *
 * @param input "-" for standard input
 * @param output "-" for standard output
 */
record Options(
        Action action,
        String input,
        String output,
        int level,
        boolean lineTables,
        boolean printLiveSets,
        boolean clobber) {
    enum Action {
        HELP,
        VERSION,
        REPL,
        RUN,
        IR,
        OBJECT,
        PROGRAM
    }

    static Options parse(List<String> arguments) throws CommandException {
        Set<Action> actions = EnumSet.noneOf(Action.class);
        List<String> files = new ArrayList<>();
        String output = null;
        int level = 0;
        boolean lineTables = false;
        boolean printLiveSets = false;
        boolean clobber = false;
        for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
            String word = words.next();
            switch (word) {
                case "-h", "-help", "--help" -> actions.add(Action.HELP);
                case "-version", "--version" -> actions.add(Action.VERSION);
                case "-S" -> actions.add(Action.IR);
                case "-c" -> actions.add(Action.OBJECT);
                case "-g" -> lineTables = true;
                case "-print-liveset", "--print-liveset" -> printLiveSets = true;
                case "-clobber-non-live", "--clobber-non-live" -> clobber = true;
                case "-O0", "-O1", "-O2", "-O3" -> level = word.charAt(2) - '0';
                case "-o" -> output = words.hasNext() ? words.next() : "";
                case "--" -> words.forEachRemaining(files::add);
                default -> {
                    if (word.startsWith("-") && !word.equals("-")) {
                        throw new CommandException("unknown option '" + word + "'; 'kal --help' lists the options");
                    }
                    files.add(word);
                }
            }
        }
        if (files.size() > 1) {
            throw new CommandException("a program is one file, but got " + String.join(" and ", files));
        }
        if (actions.containsAll(Set.of(Action.IR, Action.OBJECT))) {
            throw new CommandException("-S and -c exclude each other");
        }
        Action plain = output != null ? Action.PROGRAM : files.isEmpty() ? Action.REPL : Action.RUN;
        Action action = actions.isEmpty() ? plain : actions.iterator().next();
        String input = files.isEmpty() ? "-" : files.get(0);
        Options options =
                new Options(action, input, output(action, input, output), level, lineTables, printLiveSets, clobber);
        if ((printLiveSets || clobber) && !options.isTyped()) {
            throw new CommandException("-print-liveset and -clobber-non-live are for a typed program, in a .tkal file");
        }
        return options;
    }

    boolean isTyped() {
        return input.toLowerCase(Locale.ROOT).endsWith(".tkal");
    }

    /** The input as messages name it. */
    String inputName() {
        return input.equals("-") ? "<stdin>" : input;
    }

    private static String output(Action action, String input, @Nullable String given) throws CommandException {
        String output = given == null ? "-" : given;
        if (given == null && action == Action.OBJECT) {
            String name = input.equals("-") ? "stdin" : new File(input).getName();
            output = (name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name) + ".o";
        }
        if (output.isEmpty() || (output.equals("-") && action == Action.PROGRAM)) {
            throw new CommandException("-o needs the name of a file");
        }
        if (!input.equals("-") && !output.equals("-") && isSameFile(input, output)) {
            throw new CommandException("the output would overwrite the source, " + input);
        }
        return output;
    }

    private static boolean isSameFile(String input, String output) {
        try {
            return new File(input).isFile() && Files.isSameFile(Path.of(input), Path.of(output));
        } catch (IOException | InvalidPathException noSuchOutput) {
            return false;
        }
    }
}
