package dev.runline.harness.run.affected;

import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.FileStatus;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.build.StepCache;
import dev.runline.harness.program.build.StepResult;
import dev.runline.harness.program.trial.ProgramCase;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.files.Hash64;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One program's build steps. Its scratch folder is made anew in each run and changes from step to step, so a step's inputs
 * there are kept with its outputs, in a {@link StoredStep}. The record has the others, and the hash of that file.
 */
final class ReusedSteps implements StepCache {
    /** The start of no path. */
    private static final String NOTHING = "//";

    private final ProgramCase program;
    private final Recorder recorder;
    private final Execution execution;
    private final String scratch;

    /** A profile-guided build writes each file twice. */
    private final Map<Path, Integer> timesMade = new HashMap<>();

    private @Nullable String firstReason;

    ReusedSteps(ProgramCase program, Recorder recorder, Execution execution) throws IOException {
        this.program = program;
        this.recorder = recorder;
        this.execution = execution;
        this.scratch = program.scratch().toFile().getCanonicalPath();
    }

    /** Why the first step ran that could have been reused. */
    Optional<String> firstReason() {
        return Optional.ofNullable(firstReason);
    }

    @Override
    public Optional<StepResult> make(Command command, Path output, Step step) throws IOException {
        String made = program.scratch().relativize(output).toString();
        String name = program.name() + "\0" + made + "\0" + timesMade.merge(output, 1, Integer::sum);
        Path file = recorder.steps().resolve(Long.toHexString(Hash64.of(name)));
        byte[] stored = Files.isRegularFile(file) && Files.isReadable(file) ? Files.readAllBytes(file) : new byte[0];
        Optional<String> reason = recorder.reasonToRun(key(name, command, stored), "command or stored outputs");
        if (reason.isEmpty()) {
            StoredStep earlier = StoredStep.parse(stored);
            reason = change(earlier.inputs());
            if (reason.isEmpty()) {
                earlier.restore();
                return Optional.of(StepResult.reused(command, earlier.printed()));
            }
        }
        Map<String, FileStatus> before = scratchFiles();
        Recorder.Observation<Optional<StepResult>> seen =
                recorder.observe(name, NOTHING, true, execution, log -> step.run());
        boolean failed = seen.value().isPresent() && !seen.value().get().exit().succeeded();
        if (seen.footprint().needsPlainRun(failed)) {
            return step.run();
        } else if (seen.footprint().gap().isPresent()) {
            return seen.value();
        }
        String explanation = made + " was built because " + reason.get();
        if (seen.value().isPresent() && !failed) {
            try {
                stored = describe(seen.footprint(), before, seen.value().get().printed())
                        .bytes();
                Files.createDirectories(recorder.steps());
                Files.write(file, stored);
                recorder.passed(key(name, command, stored), seen);
            } catch (IOException e) {
                explanation += "; it will be built again, for " + Places.describe(e);
            }
        }
        firstReason = firstReason != null ? firstReason : explanation;
        return seen.value();
    }

    private Recorder.Key key(String name, Command command, byte[] stored) {
        String settings = String.join("\0", command.words()) + "\0" + command.executable() + "\0" + command.directory()
                + "\0" + program.setting().policy().timeout() + "\0" + Hash64.of(0, stored);
        return recorder.key(name, settings, command.environment());
    }

    private Optional<String> change(List<Input> inputs) {
        for (Input input : inputs) {
            FileStatus status = FileStatus.of(input.path());
            if (!recorder.files().holds(input, status)) {
                return Optional.of(input.describeChange(status));
            }
        }
        return Optional.empty();
    }

    /** Takes the scratch files out of the footprint. Throws if putting files back would not do all that the step did. */
    private StoredStep describe(Footprint footprint, Map<String, FileStatus> before, String printed)
            throws IOException {
        for (var file : footprint.written.entrySet()) {
            FileStatus now = FileStatus.of(file.getKey());
            boolean isAsBefore = now.equals(file.getValue())
                    || (now.isFolder() && file.getValue().isFolder());
            if (!isAsBefore && !Footprint.isBelow(scratch, file.getKey())) {
                throw new FileSystemException(file.getKey(), null, "is written, and is outside the scratch folder");
            }
        }
        var inputs = new ArrayList<Input>();
        for (Footprint.Use use : footprint.takeBelow(scratch)) {
            if (use.kind() == Input.Kind.CONTENT && footprint.written.containsKey(use.path())) {
                throw new FileSystemException(use.path(), null, "is changed in place");
            } else if (use.kind() != Input.Kind.OUTPUT) {
                inputs.add(new Input(
                        use.kind(), use.path(), recorder.files().value(use.kind(), use.path(), use.status())));
            }
        }
        Map<String, FileStatus> after = scratchFiles();
        for (String path : before.keySet()) {
            if (!after.containsKey(path)) {
                throw new FileSystemException(path, null, "is removed");
            }
        }
        var outputs = new ArrayList<StoredStep.Output>();
        for (var file : after.entrySet()) {
            if (!file.getValue().equals(before.get(file.getKey())) || footprint.written.containsKey(file.getKey())) {
                outputs.add(StoredStep.Output.read(file.getKey(), file.getValue()));
            }
        }
        return new StoredStep(inputs, outputs, printed);
    }

    /** With all that is in the scratch folder among its settings: what was built, and the data for the runs. */
    Recipe withScratchFiles(Recipe recipe) throws IOException {
        var settings = new StringJoiner("\0").add(recipe.settings());
        for (var file : scratchFiles().entrySet()) {
            long content = recorder.files().value(Input.Kind.CONTENT, file.getKey(), file.getValue());
            settings.add(file.getKey()).add(Long.toString(content));
        }
        return new Recipe(settings.toString(), recipe.environment(), recipe.temporary());
    }

    /** Each folder comes before what it holds. */
    private Map<String, FileStatus> scratchFiles() throws IOException {
        var files = new TreeMap<String, FileStatus>();
        for (var folders = new ArrayDeque<>(List.of(scratch)); !folders.isEmpty(); ) {
            String folder = folders.pop();
            for (String name : FileTrees.names(Path.of(folder))) {
                FileStatus status = FileStatus.of(folder + "/" + name);
                files.put(folder + "/" + name, status);
                if (status.isFolder()) {
                    folders.push(folder + "/" + name);
                }
            }
        }
        return files;
    }
}
