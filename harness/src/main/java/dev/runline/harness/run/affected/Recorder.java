package dev.runline.harness.run.affected;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.files.Hash64;
import dev.runline.harness.support.files.OutputFolders;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** Observes the work of one suite's tests in one run, and keeps its record. For any thread. */
final class Recorder {
    /** A test or a build step, with hashes of what decides its outcome apart from files. */
    record Key(String name, long settings, long environment) {}

    /** {@code startMillis} is from before the work. */
    record Observation<T>(T value, Footprint footprint, long startMillis, boolean byFunction) {}

    private final Path file;
    private final RecordCache cache;
    private final Diagnostics diagnostics;
    private final RecordCheck check;
    private final Optional<Path> temporary;
    private final AtomicBoolean warned = new AtomicBoolean();

    Recorder(Path file, RecordCache cache, Workspace workspace) {
        this.file = file;
        this.cache = cache;
        this.diagnostics = workspace.diagnostics();
        this.temporary = workspace.temporary();
        this.check = new RecordCheck(cache.read(file, diagnostics), cache.files);
    }

    FileStates files() {
        return cache.files;
    }

    /** The folder for what build steps wrote. */
    Path steps() {
        return file.resolveSibling(OutputFolders.STEPS);
    }

    Key key(String name, String settings, Environment environment) {
        // These say only which shell started runline.
        byte[] variables =
                environment.without("SHLVL").without("_").without("OLDPWD").encode();
        if (temporary.isPresent()) {
            variables =
                    Utf8.encode(Utf8.decode(variables).replace(temporary.get().toString(), ""));
        }
        return new Key(name, Hash64.of(settings), Hash64.of(0, variables));
    }

    /** Empty if the work has passed and nothing has changed since. {@code settings} says what the key's settings are. */
    Optional<String> reasonToRun(Key key, String settings) {
        Optional<InputRecord.Entry> entry = check.record().entry(key.name());
        if (entry.isEmpty()) {
            return Optional.of("no pass of it is on record");
        } else if (entry.get().settings() != key.settings()) {
            return Optional.of("its " + settings + " have changed");
        } else if (entry.get().environment() != key.environment()) {
            return Optional.of("its environment variables have changed");
        }
        return check.change(entry.get().inputs());
    }

    /** Forgets the last pass. Files whose real paths start with {@code own} are no inputs. */
    <T> Observation<T> observe(
            String name, String own, boolean byFunction, Execution execution, Execution.ObservedWork<T> work)
            throws IOException {
        check.record().remove(name);
        long start = System.currentTimeMillis();
        Execution.Observed<T> observed = execution.observe(byFunction, work);
        if (observed.refusal().isPresent() && !warned.getAndSet(true)) {
            diagnostics.warning("processes cannot be observed here ("
                    + observed.refusal().get() + "), so each test that starts one runs every time");
        }
        var footprint = new Footprint(observed.accesses(), own);
        if (temporary.isPresent()) {
            footprint.forgetEmptyFolder(temporary.get().toFile().getCanonicalPath());
        }
        cache.saw(footprint);
        return new Observation<>(observed.value(), footprint, start, byFunction);
    }

    /** Throws, and records nothing, if a file may no longer be what the work saw. */
    void passed(Key key, Observation<?> observation) throws IOException {
        InputRecord.Inputs inputs = cache.maker.inputs(
                observation.footprint(), observation.startMillis(), observation.byFunction(), diagnostics);
        check.record().put(key.name(), key.settings(), key.environment(), inputs);
    }

    void save() {
        try {
            cache.write(file, check.record());
        } catch (IOException e) {
            diagnostics.warning("cannot save what the tests depend on: " + Places.describe(e));
        }
    }
}
