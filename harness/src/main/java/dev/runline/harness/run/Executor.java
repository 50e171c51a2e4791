package dev.runline.harness.run;

import java.io.IOException;
import java.util.List;

/** Runs a plan somewhere, and publishes its events here. It ends early if the invocation is cancelled. */
public interface Executor {
    Summary run(Plan plan, List<Listener> listeners) throws IOException;
}
