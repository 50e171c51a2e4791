package dev.runline.harness.lit;

import dev.runline.harness.fragment.FileTest;
import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A file that passes if it runs and ends with status 0. */
record ExecutableTest(Site site, String fileName, boolean supported, Optional<Group> group) implements FileTest {
    @Override
    public Result run(Execution execution) throws IOException {
        if (!supported) {
            return Result.of(Verdict.UNSUPPORTED, "Test is unsupported");
        }
        return SingleCommand.overridden(this, site, () -> {
            site.scratch().clean(fileName);
            return SingleCommand.run(
                    site, List.of(file().toString()), Map.of(), site.scratch().temporary(fileName), execution);
        });
    }
}
