package dev.runline.cli.main;

import static java.util.Objects.requireNonNull;

import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.check.QuickArguments;
import dev.runline.cli.options.Arguments;
import dev.runline.cli.options.Interruption;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.tool.ToolCommand;
import dev.runline.harness.text.BadInputException;
import dev.runline.harness.text.Places;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The {@code runline} command. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        Interruption.exit(run(List.of(arguments)));
    }

    static int run(List<String> arguments) {
        Arguments.remember(arguments);
        try {
            return command(arguments).run();
        } catch (BadInputException e) {
            System.err.println("runline: error: " + e.getMessage());
        } catch (IOException e) {
            System.err.println("runline: error: " + Places.describe(e));
        } catch (UncheckedIOException e) {
            System.err.println("runline: error: " + Places.describe(requireNonNull(e.getCause())));
        } catch (OutOfMemoryError e) {
            System.err.println("runline: error: out of memory; allow more with RUNLINE_JAVA_OPTS=-Xmx8g");
        } catch (RuntimeException | Error e) {
            // The JVM's own answer would be exit status 1, which means that a test failed.
            System.err.println("runline: internal error; please report it with what follows");
            e.printStackTrace();
        }
        return Subcommand.TROUBLE;
    }

    private static Subcommand command(List<String> arguments) {
        String name = arguments.isEmpty() ? "" : arguments.get(0);
        var rest = new ArrayList<>(arguments.subList(Math.min(1, arguments.size()), arguments.size()));
        if (name.equals("tool") && (rest.isEmpty() || !rest.get(0).startsWith("-"))) {
            return new ToolCommand(rest);
        } else if (name.equals("check")) {
            rest.addAll(CheckCommand.environmentArguments());
            Optional<CheckCommand> quick = QuickArguments.parse(rest);
            if (quick.isPresent()) {
                return quick.get();
            }
        }
        return Commands.parse(name, rest);
    }
}
