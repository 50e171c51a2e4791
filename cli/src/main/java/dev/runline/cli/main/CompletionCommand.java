package dev.runline.cli.main;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.text.BadInputException;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code runline completion}. */
@Command(
        name = "completion",
        description = "Print a script that makes bash complete runline's commands and options.",
        footer = {"", "Example:", "  source <(runline completion)"})
final class CompletionCommand implements Subcommand {
    @Parameters(arity = "0..1", paramLabel = "SHELL", description = "Only bash, the default.")
    String shell = "bash";

    @Override
    public int run(RunlineInvocation invocation) {
        if (!shell.equals("bash")) {
            throw new BadInputException("there is completion for bash only, not for '" + shell + "'");
        }
        invocation.out().print(AutoComplete.bash("runline", Commands.all()));
        return OK;
    }
}
