package dev.runline.harness.program.trial;

import dev.runline.harness.process.Command;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.program.build.BuildRunner;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.files.Digests;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder that keeps builds with their data, each distinct file once, so that they can be run beside later ones. */
public final class BuildStore {
    private static final Pattern NAMES_A_FILE = Pattern.compile("(?s)((?:-[\\w-]+=)?)(/.*)");

    private final Path folder;
    /** A compiler's JIT is large, and every program names it. */
    private final Map<Path, String> engines = new HashMap<>();
    /** Where each file that has been described can be found. */
    private final Map<String, Path> origins = new HashMap<>();

    private final Set<String> whole = new HashSet<>();

    /** Nothing is written before {@link #add}. */
    public BuildStore(Path folder) {
        this.folder = folder;
    }

    /** Fails for a build whose copy would still use something of {@code tree}, or another tool under test. */
    public Snapshot describe(VerifiedBuild build, Path tree, Execution execution) throws IOException, MethodFailure {
        BuildRunner tools = build.tools(execution);
        Command command = tools.command(build.product().words());
        var dependencies = new Dependencies(tools, command.environment(), tree);
        List<String> texts = BuildStep.words(command.executable(), command.arguments());
        refuse(dependencies.startedBy(build.product().file()));
        Program.Input input = build.test().program().input();
        var words = new ArrayList<Snapshot.Word>();
        for (String text : texts) {
            words.add(word(text, words.isEmpty(), build, dependencies));
        }
        RunFolder run = runFolder(build);
        Path root = run.renew();
        var data = new TreeMap<String, String>();
        try (Stream<Path> entries = Files.walk(root)) {
            for (Path entry : entries.skip(1).toList()) {
                data.put(root.relativize(entry).toString(), Files.isDirectory(entry) ? "" : name(entry));
            }
        }
        run.delete();
        Optional<Path> outside = input.stdin().filter(stdin -> stdin.isAbsolute() && Files.isRegularFile(stdin));
        return new Snapshot(
                words,
                build.product().start(),
                data,
                outside.isPresent() ? name(outside.get()) : "",
                outside.isPresent() ? "" : input.stdin().map(Path::toString).orElse(""),
                Optional.empty());
    }

    /** With what the build prints, which it needs in order to be kept. */
    public Snapshot withOutput(Snapshot snapshot, RepeatedRuns runs, Execution execution)
            throws IOException, MethodFailure {
        RepeatedRuns.Output output = runs.output(execution);
        return snapshot.with(
                Optional.of(new Snapshot.Printed(output.status(), name(output.out()), name(output.err()))));
    }

    /** Copies those files of a build, as this store described it, that it does not have yet. */
    public void add(VerifiedBuild build, Snapshot snapshot) throws IOException {
        RunFolder run = runFolder(build);
        Path root;
        try {
            root = run.renew();
        } catch (MethodFailure e) {
            throw new IOException(e.reason(), e);
        }
        snapshot.data().forEach((name, file) -> origins.put(file, root.resolve(name)));
        for (String file : snapshot.files()) {
            if (!has(file)) {
                Path copy = folder.resolve(file);
                Files.createDirectories(copy.getParent());
                Files.copy(Objects.requireNonNull(origins.get(file)), copy, StandardCopyOption.REPLACE_EXISTING);
            }
        }
        run.delete();
    }

    public boolean has(Snapshot snapshot) {
        return snapshot.files().stream().allMatch(this::has);
    }

    /** Runs a kept build under the name, in the folder and within the limits of a later build of the same program. */
    public RepeatedRuns restore(Snapshot kept, VerifiedBuild later) throws IOException {
        // A folder among the data is a copy of this one.
        Path empty = Files.createDirectories(
                later.moved(later.test().program(), "empty").scratch());
        var data = new ArrayList<Program.DataFile>();
        kept.data()
                .forEach((name, file) ->
                        data.add(new Program.DataFile(file.isEmpty() ? empty : folder.resolve(file), name)));
        Optional<Path> stdin = kept.stdin().isEmpty()
                ? Optional.of(kept.stdinName()).filter(name -> !name.isEmpty()).map(Path::of)
                : Optional.of(folder.resolve(kept.stdin()));
        Program program = later.test().program();
        Snapshot.Printed printed = kept.printed().orElseThrow();
        return new RepeatedRuns(
                inPlaceOf(later, kept, texts(kept.words())),
                program.with(
                        new Program.Build(List.of(), List.of(), Optional.empty()),
                        new Program.Input(List.of(), stdin, Optional.of(data)),
                        program.expectation()),
                new RepeatedRuns.Output(
                        printed.status(), folder.resolve(printed.out()), folder.resolve(printed.err())));
    }

    /**
     * Like {@link #restore}, but on the later build's input, so that a change of that is not taken for the compiler's. Empty
     * if it does not then print what the later build does.
     */
    public Optional<RepeatedRuns> restoreOnInputOf(
            Snapshot kept, Snapshot described, VerifiedBuild later, Execution execution) throws IOException {
        int own = described.code(later).size();
        List<String> command = later.product().words();
        if (kept.words().size() < own || command.size() != described.words().size()) {
            return Optional.empty();
        }
        var words = new ArrayList<>(texts(kept.words().subList(0, own)));
        words.addAll(command.subList(own, command.size()));
        Snapshot.Printed printed = described.printed().orElseThrow();
        var runs = new RepeatedRuns(
                inPlaceOf(later, kept, words),
                later.test().program(),
                new RepeatedRuns.Output(printed.status(), located(printed.out()), located(printed.err())));
        try {
            runs.run(execution);
            return Optional.of(runs);
        } catch (MethodFailure differs) {
            return Optional.empty();
        }
    }

    private Path located(String file) {
        return has(file) ? folder.resolve(file) : Objects.requireNonNull(origins.get(file));
    }

    private List<String> texts(List<Snapshot.Word> words) {
        return words.stream()
                .map(word -> word.text() + (word.file().isEmpty() ? "" : folder.resolve(word.file())))
                .toList();
    }

    private static VerifiedBuild inPlaceOf(VerifiedBuild later, Snapshot kept, List<String> words) {
        return new VerifiedBuild(
                later.test(), later.method(), new BuiltProgram(words, kept.start(), Path.of(words.get(0)), Map.of()));
    }

    /** Deletes every other file. */
    public void retain(Set<String> files) throws IOException {
        for (String content : Files.isDirectory(folder) ? FileTrees.names(folder) : List.<String>of()) {
            for (String name : FileTrees.names(folder.resolve(content))) {
                if (!files.contains(content + "/" + name)) {
                    FileTrees.delete(folder.resolve(content).resolve(name));
                }
            }
            if (FileTrees.names(folder.resolve(content)).isEmpty()) {
                Files.delete(folder.resolve(content));
            }
        }
    }

    /** A damaged file would stay for as long as any build names it, so each is read once. */
    private boolean has(String file) {
        try {
            Path copy = folder.resolve(file);
            if (!whole.contains(file) && Files.isRegularFile(copy) && file.startsWith(Digests.of(copy) + "-")) {
                whole.add(file);
            }
            return whole.contains(file) && Files.isRegularFile(copy);
        } catch (IOException unreadable) {
            return false;
        }
    }

    private Snapshot.Word word(String text, boolean isFirst, VerifiedBuild build, Dependencies dependencies)
            throws IOException, MethodFailure {
        boolean isArgument =
                !isFirst && build.test().program().input().arguments().contains(text);
        Matcher named = NAMES_A_FILE.matcher(text);
        Optional<Path> file = named.matches() ? Optional.of(Path.of(named.group(2))) : Optional.empty();
        if (file.isPresent()
                && dependencies.stays(file.get())
                && !file.get().startsWith(build.test().scratch())) {
            return new Snapshot.Word(text, "");
        } else if (file.isEmpty() || !Files.isRegularFile(file.get())) {
            if (!isArgument) {
                refuse(text.contains(build.test().scratch().toString()) ? Optional.of(text) : dependencies.in(text));
            }
            return new Snapshot.Word(text, "");
        } else if (!isArgument) {
            BuiltProgram.Start start = build.product().start();
            refuse(dependencies.of(file.get(), isFirst || start == BuiltProgram.Start.COMMAND));
        }
        String name = engines.get(file.get());
        if (name == null) {
            name = name(file.get());
            if (!file.get().startsWith(build.test().scratch())) {
                engines.put(file.get(), name);
            }
        }
        return new Snapshot.Word(named.group(1), name);
    }

    private static void refuse(Optional<String> dependency) throws MethodFailure {
        if (dependency.isPresent()) {
            throw new MethodFailure(Verdict.UNSUPPORTED, "it needs " + dependency.get() + " to run");
        }
    }

    private String name(Path file) throws IOException {
        String name = Digests.of(file) + "-" + Files.size(file) + "/" + file.getFileName();
        origins.put(name, file);
        return name;
    }

    private static RunFolder runFolder(VerifiedBuild build) {
        Program program = build.test().program();
        return new RunFolder(program, build.moved(program, "data").scratch());
    }
}
