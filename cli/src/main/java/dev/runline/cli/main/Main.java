package dev.runline.cli.main;

import dev.runline.cli.check.CheckCommand;
import dev.runline.cli.check.QuickArguments;
import dev.runline.cli.options.Subcommand;
import dev.runline.cli.tool.ToolCommand;
import dev.runline.harness.process.RunlineInvocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The {@code runline} command. */
public final class Main {
    private static final long PATIENCE_SECONDS = 30;

    private Main() {}

    public static void main(String[] arguments) {
        var invocation = RunlineInvocation.ofProcess(List.of(arguments));
        var ended = new CountDownLatch(1);
        // Ctrl-C, SIGTERM and SIGHUP become an orderly end, in which the results so far are still written.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                if (ended.getCount() > 0 && invocation.cancellation().cancel()) {
                    boolean unused = ended.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }));
        int status = run(List.of(arguments), invocation);
        ended.countDown();
        // After a signal, the JVM ends with the status that a shell expects for it.
        System.exit(status);
    }

    static int run(List<String> arguments, RunlineInvocation invocation) {
        Subcommand parseAndRun = given -> command(arguments, given).run(given);
        return parseAndRun.runSafely(invocation);
    }

    private static Subcommand command(List<String> arguments, RunlineInvocation invocation) {
        String name = arguments.isEmpty() ? "" : arguments.get(0);
        var rest = new ArrayList<>(arguments.subList(Math.min(1, arguments.size()), arguments.size()));
        if (name.equals("tool") && (rest.isEmpty() || !rest.get(0).startsWith("-"))) {
            return new ToolCommand(rest);
        } else if (name.equals("check")) {
            rest.addAll(CheckCommand.environmentArguments(invocation));
            Optional<CheckCommand> quick = QuickArguments.parse(rest);
            if (quick.isPresent()) {
                return quick.get();
            }
        }
        return Commands.parse(name, rest);
    }
}
