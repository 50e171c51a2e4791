package dev.runline.harness.lit;

import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.TestName;
import dev.runline.harness.run.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One case of a GoogleTest program, run in a process of its own so that a crash costs that case alone. */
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
        if (entry.filter().isEmpty()) {
            return Result.of(Verdict.FAIL, entry.problem()).withNotes(List.of(entry.problem()));
        }
        var words = new ArrayList<>(entry.launch());
        words.addAll(List.of("--gtest_filter=" + entry.filter(), "--gtest_color=no"));
        return SingleCommand.run(this, site, words, GoogleTest::judge, execution);
    }

    /** A case that calls exit(0) half way has not passed. */
    private static Verdict judge(String output) {
        if (output.contains("[  SKIPPED ] 1 test")) {
            return Verdict.SKIPPED;
        }
        return output.contains("[  PASSED  ] 1 test.") ? Verdict.PASS : Verdict.UNRESOLVED;
    }
}
