package dev.runline.harness.program.build;

import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Verdict;
import java.nio.file.Path;
import java.util.Optional;

/** Why a method did not pass. */
public final class MethodFailure extends Exception {
    private final Verdict verdict;
    private final String command;
    private final transient Optional<Exit> exit;

    public MethodFailure(Verdict verdict, String cause) {
        this(verdict, cause, "", Optional.empty());
    }

    /** {@code command} is ready for a shell. */
    public MethodFailure(Verdict verdict, String cause, String command, Optional<Exit> exit) {
        super(cause, null, false, false);
        this.verdict = verdict;
        this.command = command;
        this.exit = exit;
    }

    /** The same, said to have happened in that step. */
    public MethodFailure during(String step) {
        return new MethodFailure(verdict, "in " + step + ": " + reason(), command, exit);
    }

    public Failure in(Path program, String method) {
        return new Failure(
                program,
                0,
                command,
                exit,
                method + ": " + reason().lines().findFirst().orElse(""));
    }

    /** Whether it is a command's, which exited with that status. */
    public boolean hasStatus(int status) {
        return exit.isPresent() && exit.get().code() == status;
    }

    public Verdict verdict() {
        return verdict;
    }

    public String reason() {
        return String.valueOf(getMessage());
    }
}
