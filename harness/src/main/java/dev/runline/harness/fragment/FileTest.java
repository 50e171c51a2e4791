package dev.runline.harness.fragment;

import dev.runline.harness.run.TestCase;
import dev.runline.harness.run.TestName;
import java.nio.file.Path;

/** A test that is one file of its site's folder. */
public interface FileTest extends TestCase {
    Site site();

    String fileName();

    @Override
    default TestName name() {
        return site().place().nameOf(fileName());
    }

    @Override
    default Path file() {
        return site().place().source().resolve(fileName());
    }
}
