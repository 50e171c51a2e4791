package dev.runline.harness.suite;

import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.fragment.bless.Blessing;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.TestName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A file with RUN lines, as a test of its suite. */
public record RunLineTest(Fragment fragment, Optional<Group> group) implements TestCase {
    @Override
    public TestName name() {
        return fragment.name();
    }

    @Override
    public Path file() {
        return fragment.file();
    }

    @Override
    public List<Path> sources() {
        return List.of(file());
    }

    @Override
    public Optional<Recipe> recipe(Execution execution) throws IOException {
        return fragment.recipe(execution);
    }

    @Override
    public Result run(Execution execution) throws IOException {
        return fragment.setup().overrides().bless().isPresent()
                ? Blessing.thenRun(fragment, execution)
                : fragment.run(execution);
    }
}
