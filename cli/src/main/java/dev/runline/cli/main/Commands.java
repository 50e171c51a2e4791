package dev.runline.cli.main;

import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.tool.ToolCommand;
import dev.runline.harness.console.Terminal;
import dev.runline.harness.run.Version;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The commands by name, and the reading of their arguments. Only the one that is asked for is loaded. */
final class Commands {
    private static final Map<String, String> CLASSES = new LinkedHashMap<>();

    static {
        for (String name : List.of(
                "check.Check",
                "programs.Programs",
                "nightly.Nightly",
                "check.Lint",
                "history.Compare",
                "history.Report",
                "history.Serve",
                "history.Submit",
                "history.Import",
                "history.Export",
                "shards.Merge",
                "tool.Tool",
                "setup.Init",
                "setup.Doctor",
                "main.Completion")) {
            String className = "dev.runline.cli." + name + "Command";
            if (Commands.class.getResource("/" + className.replace('.', '/') + ".class") != null) {
                CLASSES.put(name.substring(name.indexOf('.') + 1).toLowerCase(Locale.ROOT), className);
            }
        }
    }

    private static final Set<String> NAMES = CLASSES.keySet();

    private Commands() {}

    private static Subcommand create(String name) {
        if (!NAMES.contains(name)) {
            throw new BadInputException("unknown command '" + name + "'" + Spelling.suggest(name, NAMES));
        }
        try {
            return name.equals("tool")
                    ? new ToolCommand(new ArrayList<>())
                    : Class.forName(CLASSES.get(name))
                            .asSubclass(Subcommand.class)
                            .getDeclaredConstructor()
                            .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }

    static Subcommand parse(String name, List<String> arguments) {
        switch (name) {
            case "", "-h", "--help", "help" -> {
                if (!arguments.isEmpty()) {
                    return parse(arguments.get(0), List.of("--help"));
                }
                return printing(all().getUsageMessage(), name.isEmpty() ? Subcommand.TROUBLE : Subcommand.OK);
            }
            case "-V", "--version" -> {
                return printing(version(), Subcommand.OK);
            }
            default -> {
                return parse(create(name), name, arguments);
            }
        }
    }

    private static Subcommand parse(Subcommand command, String name, List<String> arguments) {
        CommandLine parser = parser(command).setCommandName("runline " + name);
        try {
            parser.parseArgs(arguments.toArray(new String[0]));
        } catch (ParameterException e) {
            if (e.getCause() instanceof BadInputException refusal) {
                throw refusal;
            }
            List<String> near =
                    e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
            String cure = near.isEmpty()
                    ? "see 'runline " + name + " --help'"
                    : "did you mean " + String.join(" or ", near.subList(0, Math.min(3, near.size()))) + "?";
            throw new BadInputException(e.getMessage() + "; " + cure, e);
        }
        if (parser.isUsageHelpRequested()) {
            return printing(parser.getUsageMessage(), Subcommand.OK);
        }
        return parser.isVersionHelpRequested() ? printing(version(), Subcommand.OK) : command;
    }

    private static CommandLine parser(Subcommand command) {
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

    static CommandLine all() {
        CommandSpec spec = CommandSpec.create().name("runline");
        spec.usageMessage()
                .description("Tests and benchmarks compilers.")
                .footer(
                        "",
                        "'runline COMMAND --help' shows a command's options and an example.",
                        "Exit status: 0 all as expected, 1 a test or check failed, 2 runline could not do its job.");
        spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
        spec.addOption(OptionSpec.builder("-V", "--version")
                .versionHelp(true)
                .description("Show the version, and LLVM's.")
                .build());
        var all = new CommandLine(spec);
        NAMES.forEach(name -> all.addSubcommand(name, parser(create(name))));
        return all.setUsageHelpWidth(110);
    }

    private static String version() {
        return "runline " + Version.text() + "\nLLVM " + new BundledCompiler().version() + " (embedded)\nJava "
                + Runtime.version() + "\n";
    }

    private static Subcommand printing(String text, int status) {
        return () -> {
            Terminal.standard().print(text);
            return status;
        };
    }
}
