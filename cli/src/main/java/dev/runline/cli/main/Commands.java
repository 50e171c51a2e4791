package dev.runline.cli.main;

import dev.runline.cli.bench.BenchCommand;
import dev.runline.cli.bisect.BisectCommand;
import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.check.LintCommand;
import dev.runline.cli.embedded.BundledCompiler;
import dev.runline.cli.history.AcknowledgeCommand;
import dev.runline.cli.history.CompareCommand;
import dev.runline.cli.history.ExportCommand;
import dev.runline.cli.history.ImportCommand;
import dev.runline.cli.history.ReportCommand;
import dev.runline.cli.history.ServeCommand;
import dev.runline.cli.history.SubmitCommand;
import dev.runline.cli.nightly.NightlyCommand;
import dev.runline.cli.options.ArgumentParser;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.programs.ProgramsCommand;
import dev.runline.cli.reduce.ReduceCommand;
import dev.runline.cli.setup.DoctorCommand;
import dev.runline.cli.setup.InitCommand;
import dev.runline.cli.shards.MergeCommand;
import dev.runline.cli.tool.ToolCommand;
import dev.runline.harness.run.Version;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The commands by name, and the reading of their arguments. Only the one that is asked for is loaded. */
final class Commands {
    private static final List<String> NAMES = List.of(
            "check",
            "programs",
            "bench",
            "nightly",
            "bisect",
            "reduce",
            "acknowledge",
            "lint",
            "compare",
            "report",
            "serve",
            "submit",
            "import",
            "export",
            "merge",
            "tool",
            "init",
            "doctor",
            "completion");

    private static final List<String> HELP = List.of("", "-h", "--help", "help");

    private Commands() {}

    private static Subcommand create(String name) {
        return switch (name) {
            case "check" -> new CheckCommand();
            case "programs" -> new ProgramsCommand();
            case "bench" -> new BenchCommand();
            case "nightly" -> new NightlyCommand();
            case "bisect" -> new BisectCommand();
            case "reduce" -> new ReduceCommand();
            case "acknowledge" -> new AcknowledgeCommand();
            case "lint" -> new LintCommand();
            case "compare" -> new CompareCommand();
            case "report" -> new ReportCommand();
            case "serve" -> new ServeCommand();
            case "submit" -> new SubmitCommand();
            case "import" -> new ImportCommand();
            case "export" -> new ExportCommand();
            case "merge" -> new MergeCommand();
            case "tool" -> new ToolCommand(new ArrayList<>());
            case "init" -> new InitCommand();
            case "doctor" -> new DoctorCommand();
            case "completion" -> new CompletionCommand();
            default -> throw new BadInputException("unknown command '" + name + "'" + Spelling.suggest(name, NAMES));
        };
    }

    static Subcommand parse(String name, List<String> arguments) {
        if (HELP.contains(name)) {
            return arguments.isEmpty() || HELP.contains(arguments.get(0))
                    ? printing(all().getUsageMessage(), name.isEmpty() ? Subcommand.TROUBLE : Subcommand.OK)
                    : parse(arguments.get(0), List.of("--help"));
        }
        return name.equals("-V") || name.equals("--version")
                ? printing(version(), Subcommand.OK)
                : parse(create(name), arguments);
    }

    private static Subcommand parse(Subcommand command, List<String> arguments) {
        CommandLine parser = ArgumentParser.parse(command, arguments);
        if (parser.isUsageHelpRequested()) {
            return printing(parser.getUsageMessage(), Subcommand.OK);
        }
        return parser.isVersionHelpRequested() ? printing(version(), Subcommand.OK) : command;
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
        NAMES.forEach(name -> all.addSubcommand(name, ArgumentParser.of(create(name))));
        return all.setUsageHelpWidth(110);
    }

    private static String version() {
        return "runline " + Version.text() + "\nLLVM " + new BundledCompiler().version() + " (embedded)\nJava "
                + Runtime.version() + "\n";
    }

    private static Subcommand printing(String text, int status) {
        return invocation -> {
            invocation.out().print(text);
            return status;
        };
    }
}
