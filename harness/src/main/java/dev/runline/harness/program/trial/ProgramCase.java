package dev.runline.harness.program.trial;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.build.StepCache;
import dev.runline.harness.program.method.Method;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.settings.MethodSettings;
import dev.runline.harness.program.settings.RunPolicy;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.suite.toml.SuiteSettings;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A whole program as a test.
 *
 * @param methods those to run; it may be none if there is an analysis
 * @param scratch its own folder for all that is written
 */
public record ProgramCase(
        TestName name, Program program, Setting setting, List<Method> methods, Path scratch, ProgramRunContext context)
        implements TestCase {

    /** What its folder's settings say. */
    public record Setting(SuiteSettings suite, MethodSettings methods, RunPolicy policy) {}

    @Override
    public Path file() {
        return program.place();
    }

    @Override
    public Result run(Execution execution) throws IOException {
        return run(execution, Optional.empty(), Optional.empty());
    }

    /** Without the build steps and the runs that would be as they were last time. */
    public Result run(Execution execution, StepCache steps, RunFilter filter) throws IOException {
        return run(execution, Optional.of(steps), Optional.of(filter));
    }

    private Result run(Execution execution, Optional<StepCache> steps, Optional<RunFilter> filter) throws IOException {
        if (program.unsupported().isPresent()) {
            return Result.of(Verdict.UNSUPPORTED, program.unsupported().get())
                    .withNotes(List.of(program.unsupported().get()));
        }
        Files.createDirectories(scratch);
        return new Trial(this, execution, steps).run(filter);
    }

    @Override
    public List<Path> sources() {
        var files = new ArrayList<Path>();
        program.build().sources().forEach(source -> files.add(source.file()));
        program.expectation().reference(context.choices().size()).ifPresent(files::add);
        return files;
    }
}
