package dev.runline.cli.check;

import dev.runline.cli.options.DisplayOptions;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Reads the everyday command lines of {@code check} without picocli, which takes longer to start than a small test takes
 * to run. Anything else, and every mistake, is left to picocli.
 */
public final class QuickArguments {
    private static final List<String> WITH_VALUE =
            List.of("-j", "-D", "-o", "--out", "--filter", "--timeout", "--tool");

    private QuickArguments() {}

    public static Optional<CheckCommand> parse(List<String> arguments) {
        var command = new CheckCommand();
        for (var rest = new ArrayDeque<>(arguments); !rest.isEmpty(); ) {
            String argument = rest.pop();
            boolean understood = true;
            if (argument.startsWith("-")) {
                understood = flag(command, argument) || withValue(command, argument, rest);
            } else if (argument.isEmpty() || argument.startsWith("@")) {
                understood = false;
            } else {
                command.paths.add(Path.of(argument));
            }
            if (!understood) {
                return Optional.empty();
            }
        }
        return Optional.of(command);
    }

    private static boolean flag(CheckCommand command, String flag) {
        DisplayOptions display = command.run.display;
        switch (flag) {
            case "-v" -> display.verbose(true);
            case "-a" -> display.showAll(true);
            case "-s" -> display.succinct(true);
            case "-q" -> display.quiet(true);
            case "-sv" -> {
                display.succinct(true);
                display.verbose(true);
            }
            case "--affected" -> command.affected.enabled = true;
            case "--no-progress-bar" -> display.progressBar(false);
            default -> {
                return false;
            }
        }
        return true;
    }

    private static boolean withValue(CheckCommand command, String argument, Deque<String> rest) {
        for (String option : WITH_VALUE) {
            String joined = option.length() == 2 ? option : option + "=";
            if (argument.equals(option) ? !rest.isEmpty() : argument.startsWith(joined)) {
                String value = argument.equals(option) ? rest.pop() : argument.substring(joined.length());
                return !value.isEmpty() && "-=@".indexOf(value.charAt(0)) < 0 && set(command, option, value);
            }
        }
        return false;
    }

    private static boolean set(CheckCommand command, String option, String value) {
        try {
            switch (option) {
                case "-j" -> command.run.jobs = Integer.valueOf(value);
                case "-D" -> command.lit.params.add(value);
                case "-o" -> command.run.results.json = Path.of(value);
                case "--tool" -> command.tool = value;
                case "--out" -> command.run.out = Path.of(value);
                case "--filter" -> command.run.selection.filter = value;
                default -> command.run.timeout = Double.valueOf(value);
            }
            return true;
        } catch (NumberFormatException e) {
            return false;
        }
    }
}
