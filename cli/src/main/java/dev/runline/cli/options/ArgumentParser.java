package dev.runline.cli.options;

import dev.runline.harness.support.text.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reads a command's arguments into its annotated fields. */
public final class ArgumentParser {
    private ArgumentParser() {}

    public static CommandLine of(Subcommand command) {
        var parser = new CommandLine(command)
                .setOverwrittenOptionsAllowed(true)
                .setAbbreviatedOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpLongOptionsMaxWidth(32)
                .setUsageHelpWidth(110);
        CommandSpec spec = parser.getCommandSpec();
        spec.usageMessage().abbreviateSynopsis(true).sortOptions(false);
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        spec.addOption(
                OptionSpec.builder("--version").versionHelp(true).hidden(true).build());
        return parser;
    }

    /** The arguments replace the values that the fields have, and add to the lists. */
    public static CommandLine parse(Subcommand command, List<String> arguments) {
        CommandLine parser = of(command);
        String name = "runline " + parser.getCommandName();
        try {
            for (ArgSpec given : new HashSet<>(parser.setCommandName(name)
                    .parseArgs(arguments.toArray(new String[0]))
                    .matchedArgs())) {
                if (given.initialValue() instanceof List<?> earlier && !earlier.isEmpty()) {
                    given.<List<Object>>getValue().addAll(0, earlier);
                }
            }
            return parser;
        } catch (ParameterException e) {
            if (e.getCause() instanceof BadInputException refusal) {
                throw refusal;
            }
            List<String> near =
                    e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
            String cure = near.isEmpty()
                    ? "see '" + name + " --help'"
                    : "did you mean " + String.join(" or ", near.subList(0, Math.min(3, near.size()))) + "?";
            throw new BadInputException(e.getMessage() + "; " + cure, e);
        }
    }

    /** The options in which a command differs from a new one of its kind, for people to read and for a cluster's nodes. */
    public static List<String> describe(Object command, Object fresh) {
        CommandSpec defaults = CommandSpec.forAnnotatedObject(fresh);
        var words = new ArrayList<String>();
        for (OptionSpec option : CommandSpec.forAnnotatedObject(command).options()) {
            String name = option.longestName();
            Object value = option.getValue();
            if (!Objects.equals(value, defaults.findOption(name).getValue())) {
                for (Object each : value instanceof List<?> list
                        ? list
                        : value instanceof Map<?, ?> map ? map.entrySet() : List.of(value)) {
                    words.addAll(
                            each instanceof Boolean
                                    ? List.of(name)
                                    : each.toString().isEmpty() ? List.of(name, "") : List.of(name + "=" + each));
                }
            }
        }
        return words;
    }
}
