package dev.runline.harness.triage.reduce.miscompile;

import dev.runline.harness.triage.reduce.candidate.CommandWords;
import java.time.Duration;
import java.io.IOException;
import java.util.List;
import dev.runline.harness.triage.reduce.passes.OptCommand;
import java.util.Optional;
import dev.runline.harness.triage.reduce.passes.PassPipeline;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import java.util.stream.Stream;
import dev.runline.harness.triage.reduce.candidate.TestFile;

/** Says whether a test shows wrong code: every trusted way passes it, and the suspect one builds it and gets it wrong. */
record Witnesses(ReductionContext context, Way suspect, List<Way> trusted, boolean hangs) {
    private static final Duration SUSPECT_LIMIT = Duration.ofSeconds(2);
    private static final Duration TRUSTED_LIMIT = Duration.ofSeconds(20);

    Witnesses with(Way other) {
        return new Witnesses(context, other, trusted, hangs);
    }

    Witnesses trusting(Way more) {
        return new Witnesses(context, suspect, Stream.concat(trusted.stream(), Stream.of(more)).toList(), hangs);
    }

    /** The embedded optimizer, which also makes much of any undefined behaviour that is left. */
    static Optional<Way> optimizing(ReductionContext context) {
        return context.embedded().map(tools -> Way.of(tools, Way.BackEnd.LLI).after(new OptCommand(List.of("opt"), PassPipeline.parse("default<O2>"))));
    }

    boolean showWrongCode(TestFile test) throws IOException {
        if (!goesWrong(test)) {
            return false;
        }
        for (Way way : trusted) {
            if (!passes(test, way)) {
                return false;
            }
        }
        // Wrong code may print what happens to lie in a register.
        return context.passesWithGood(test.withCommands(suspect.commands()), TRUSTED_LIMIT) && (hangs || goesWrong(test));
    }

    boolean passes(TestFile test, Way way) throws IOException {
        return context.runner().run(test.withCommands(way.commands()), way.tools(), TRUSTED_LIMIT).passed();
    }

    boolean goesWrong(TestFile test) throws IOException {
        return context.runner().run(test.withCommands(suspect.commands()), suspect.tools(), SUSPECT_LIMIT).cause().stream()
                .anyMatch(command -> {
                    String tool = CommandWords.tool(command.words());
                    boolean isProgram = tool.equals("lli") || tool.endsWith(".tmp");
                    return command.exit().map(exit -> isProgram ? exit.crashed() : tool.equals("FileCheck")).orElse(isProgram && hangs);
                });
    }

    /** As it is given to the user. */
    TestFile finished(TestFile test) {
        return test.withCommands(suspect.commands(hangs ? "timeout 10 " : "", "", "cc"));
    }
}
