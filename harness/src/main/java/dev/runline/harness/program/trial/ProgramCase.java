package dev.runline.harness.program.trial;

import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.MethodSettings;
import dev.runline.harness.program.settings.Policy;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.toml.SuiteSettings;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A whole program as a test.
 *
 * @param methods those to run; it may be none if there is an analysis
 * @param scratch its own folder for all that is written
 */
public record ProgramCase(
        TestName name, Program program, Setting setting, List<Method> methods, Path scratch, Campaign campaign)
        implements TestCase {
    private static final long LOCK_POLL_MILLIS = 100;

    /** What its folder's settings say. */
    public record Setting(SuiteSettings suite, MethodSettings methods, Policy policy) {}

    @Override
    public Path file() {
        return program.place();
    }

    @Override
    public Result run(Execution execution) throws IOException {
        if (program.unsupported().isPresent()) {
            return Result.of(Verdict.UNSUPPORTED, program.unsupported().get())
                    .withNotes(List.of(program.unsupported().get()));
        }
        Files.createDirectories(scratch);
        try (FileChannel lock =
                FileChannel.open(scratch.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            // Another run with the same --out would replace the files that this one is judging.
            while (lock.tryLock() == null) {
                execution.within(Duration.ZERO, unused -> {
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(LOCK_POLL_MILLIS));
                    return true;
                });
            }
            return new Trial(this, execution).run();
        }
    }
}
