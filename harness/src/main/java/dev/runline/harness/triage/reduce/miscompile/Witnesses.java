package dev.runline.harness.triage.reduce.miscompile;

import dev.runline.harness.support.result.Exit;
import dev.runline.harness.triage.reduce.candidate.CommandWords;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.passes.OptCommand;
import dev.runline.harness.triage.reduce.passes.PassPipeline;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Says whether a test shows wrong code: every trusted way passes it, and the suspect one builds it and gets it wrong. */
record Witnesses(ReductionContext context, Way suspect, List<Way> trusted) {
    private static final Duration LIMIT = Duration.ofSeconds(20);

    private static final int SIGVTALRM = 26;

    Witnesses with(Way other) {
        return new Witnesses(context, other, trusted);
    }

    Witnesses trusting(Way more) {
        return new Witnesses(
                context,
                suspect,
                Stream.concat(trusted.stream(), Stream.of(more)).toList());
    }

    /** The embedded optimizer, which also makes much of any undefined behaviour that is left. */
    static Optional<Way> optimizing(ReductionContext context) {
        return context.embedded()
                .map(tools -> Way.of(tools, Way.BackEnd.LLI)
                        .after(new OptCommand(List.of("opt"), PassPipeline.parse("default<O2>"))));
    }

    boolean showWrongCode(TestFile test) throws IOException {
        return showWrongCode(test, true);
    }

    boolean showWrongCode(TestFile test, boolean mayHang) throws IOException {
        if (ending(test).filter(exit -> mayHang || exit.signal() != SIGVTALRM).isEmpty()) {
            return false;
        }
        for (Way way : trusted) {
            if (!passes(test, way)) {
                return false;
            }
        }
        // Wrong code may print what happens to lie in a register.
        return context.passesWithGood(test.withCommands(suspect.commands()), LIMIT) && goesWrong(test);
    }

    boolean passes(TestFile test, Way way) throws IOException {
        return context.runner()
                .run(test.withCommands(way.commands()), way.tools(), LIMIT)
                .passed();
    }

    boolean goesWrong(TestFile test) throws IOException {
        return ending(test).isPresent();
    }

    /** Whether it was the driver's timer that ended the suspect's run. */
    boolean seeHang(TestFile test) throws IOException {
        return ending(test).filter(exit -> exit.signal() == SIGVTALRM).isPresent();
    }

    /** Of FileCheck if that failed, or of the program if it crashed. */
    private Optional<Exit> ending(TestFile test) throws IOException {
        return context.runner()
                .run(finished(test), suspect.tools(), LIMIT)
                .cause()
                .flatMap(command -> {
                    String tool = CommandWords.tool(command.words());
                    return command.exit()
                            .filter(exit -> (tool.equals("lli") || tool.endsWith(".tmp"))
                                    ? exit.crashed()
                                    : tool.equals("FileCheck"));
                });
    }

    TestFile finished(TestFile test) {
        return test.withCommands(suspect.commands());
    }
}
