package dev.runline.harness.lit;

import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.TestName;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** One case of a GoogleTest program. */
record GoogleTest(Site site, GoogleTestListing.Entry entry, Optional<Group> group) implements TestCase {
    @Override
    public TestName name() {
        return site.place().nameOf(entry.path());
    }

    @Override
    public Path file() {
        return entry.program();
    }

    @Override
    public Result run(Execution execution) throws IOException {
        return SingleCommand.overridden(this, site, () -> entry.outcome().get(execution));
    }
}
