package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Stream;

/**
 * Rewrites a failing test until it passes, or else leaves it as it was. The checks are part of the tools' input, so
 * writing them can move the line numbers in a diagnostic, or be echoed; hence the rounds.
 */
public final class Blessing {
    private static final int MAX_ROUNDS = 5;

    /** Held alone while an expected file that tests share is on trial, so that none of them sees it. */
    private static final ReadWriteLock SHARED_FILES = new ReentrantReadWriteLock();

    private final Fragment test;
    private final Execution execution;
    private final TestText original;
    private final OutputRecorder recorder;
    private final List<Path> folders;
    private final Rewrites rewrites = new Rewrites();
    private final Set<String> warnings = new LinkedHashSet<>();

    /** Why some FileCheck could not be recorded. It is told only if the test stays failing. */
    private Optional<Refusal> obstacle = Optional.empty();

    private String author = "";

    /** Runs the test; if it fails and may be blessed, blesses it and runs it again. */
    public static Result thenRun(Fragment test, Execution execution) throws IOException {
        Result result;
        SHARED_FILES.readLock().lock();
        try {
            result = test.run(execution);
        } finally {
            SHARED_FILES.readLock().unlock();
        }
        Verdict verdict = result.verdict();
        if (!Set.of(Verdict.PASS, Verdict.FAIL, Verdict.XFAIL, Verdict.TIMEOUT).contains(verdict)) {
            return result;
        }
        var text = new TestText(test.file(), TextFile.bytes(test.file()));
        boolean named = isNamed(test);
        if (verdict == Verdict.FAIL && (text.optsIn() || named)) {
            return new Blessing(test, execution, text).run(result);
        } else if (!text.optsIn()) {
            return result;
        } else if (verdict != Verdict.PASS) {
            String cause = verdict == Verdict.XFAIL
                    ? "the test is expected to fail, so today's output is not the right one"
                    : "a command ran out of time";
            return noted(result, List.of(new Refusal(0, cause).note(test.file())));
        }
        return noted(
                result,
                text.uncheckedFunction().filter(function -> named).stream()
                        .map(function ->
                                Places.show(test.file()) + ": passes, and is left alone; to have checks written for "
                                        + function + ", put a failing one in it, such as '; CHECK: new'")
                        .toList());
    }

    static boolean isNamed(Fragment test) {
        return test.setup().overrides().bless().orElseThrow().contains(test.file());
    }

    private static Result noted(Result result, List<String> notes) {
        return result.withNotes(
                Stream.concat(notes.stream(), result.notes().stream()).toList());
    }

    private Blessing(Fragment test, Execution execution, TestText original) {
        this.test = test;
        this.execution = execution;
        this.original = original;
        recorder = new OutputRecorder(test, original, execution);
        folders = List.of(
                test.setup().scratch().parent(), requireNonNull(test.file().getParent()));
    }

    private Result run(Result failed) throws IOException {
        List<SharedFile> shared;
        try {
            shared = new TestCommands(test, original)
                    .diffs().stream()
                            .map(DiffCall::expected)
                            .distinct()
                            .filter(file -> original.part(file).isEmpty())
                            .flatMap(file -> SharedFile.find(test, file).stream())
                            .toList();
        } catch (Refusal refusal) {
            return noted(failed, List.of(refusal.note(test.file())));
        }
        Lock lock = shared.isEmpty() ? SHARED_FILES.readLock() : SHARED_FILES.writeLock();
        lock.lock();
        try {
            return run(failed, shared);
        } finally {
            lock.unlock();
        }
    }

    private Result run(Result failed, List<SharedFile> shared) throws IOException {
        boolean blessed = false;
        try {
            settle();
            recorder.clean();
            Result result = test.run(execution);
            if (result.verdict().isFailure()) {
                throw obstacle.orElse(new Refusal(
                        result.failure().map(Failure::line).orElse(0), "the test would fail even with the new checks"));
            }
            for (SharedFile each : shared) {
                if (rewrites.changed().contains(each.file())) {
                    each.confirm(test, execution);
                }
            }
            blessed = true;
            var notes = new ArrayList<String>();
            rewrites.changed()
                    .forEach(file ->
                            notes.add(Places.show(file) + ": blessed" + (file.equals(test.file()) ? author : "")));
            warnings.forEach(warning -> notes.add(Places.show(test.file()) + ": warning: " + warning));
            return noted(result, notes);
        } catch (Refusal refusal) {
            return noted(failed, List.of(obstacle.orElse(refusal).note(test.file())));
        } finally {
            if (!blessed) {
                rewrites.undo();
            }
        }
    }

    private void settle() throws IOException, Refusal {
        TestText text = original;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            var commands = new TestCommands(test, text);
            Map<Tap, String> outputs = record(commands, round > 0);
            var rewriter = new CheckRewriter(text, commands.calls(), outputs, folders, warnings::add);
            Map<Path, String> expected = ExpectedOutputs.changes(
                    commands,
                    outputs,
                    text,
                    folders.stream().map(folder -> folder + "/").toList());
            if (expected.isEmpty() && rewriter.failing(text).isEmpty()) {
                warnings.addAll(Losses.between(original, text, commands.calls(), outputs));
                return;
            }
            obstacle = Optional.empty();
            Optional<Updater> updater = Updater.of(text);
            Optional<Path> script = updater.flatMap(named -> named.find(test.file()));
            TestText next;
            if (!expected.isEmpty()) {
                next = withExpected(text, expected);
            } else if (!original.optsIn()) {
                throw notOptedIn();
            } else if (script.isPresent()) {
                refuseIfEdited(text);
                rewrites.remember(test.file());
                updater.get().run(script.get(), test, commands, recorder);
                author = " by " + Places.show(script.get());
                var updated = new TestText(test.file(), TextFile.bytes(test.file()));
                next = write(updated, updated.withLineEndsOf(text));
                refuseNewVersion(next, script.get());
            } else {
                next = write(text, text.with(rewriter.edits()));
            }
            if (expected.isEmpty() && next.sameAs(text)) {
                throw new Refusal(
                        rewriter.failing(text).get(0).calls().get(0).line().number(),
                        "this FileCheck fails even with the checks that "
                                + script.map(Places::show).orElse("runline") + " writes");
            }
            text = next;
        }
        throw new Refusal(0, "the output differs from run to run, or grows with the checks themselves");
    }

    private void refuseNewVersion(TestText updated, Path script) throws Refusal {
        for (String line : TextFile.lines(updated.withoutMark())) {
            for (var span : Versions.in(line).entrySet()) {
                String version = line.substring(span.getKey(), span.getValue());
                if (version.matches(".*\\d\\.\\d.*") && !original.withoutMark().contains(version)) {
                    throw new Refusal(
                            0, Places.show(script) + " would pin the version '" + version + "'; filter it out first");
                }
            }
        }
    }

    private Refusal notOptedIn() {
        return new Refusal(
                0,
                "to have its checks rewritten, add the line '" + (original.leader() + " " + TestText.MARKER).strip()
                        + "'");
    }

    private Map<Tap, String> record(TestCommands commands, boolean confirming) throws IOException, Refusal {
        var taps = new ArrayList<Tap>(commands.diffs());
        if (taps.isEmpty() && !original.optsIn()) {
            throw notOptedIn();
        }
        for (PrefixGroup family : PrefixGroup.among(commands.calls())) {
            obstacle = obstacle.or(family::obstacle);
            taps.addAll(family.obstacle().isEmpty() ? family.calls() : List.of());
        }
        if (taps.isEmpty()) {
            throw new Refusal(0, "no RUN line runs FileCheck on this file, or diff on a file of expected output");
        }
        return recorder.record(commands, taps, confirming);
    }

    private TestText withExpected(TestText text, Map<Path, String> expected) {
        var edits = new ArrayList<TestText.Edit>();
        expected.forEach((file, content) -> text.part(file)
                .ifPresentOrElse(
                        part -> edits.add(part.replacedBy(content)), () -> rewrites.write(file, Utf8.encode(content))));
        return write(text, edits.isEmpty() ? text : text.with(edits));
    }

    private TestText write(TestText old, TestText next) {
        if (!next.sameAs(old)) {
            refuseIfEdited(old);
            rewrites.write(test.file(), next.bytes());
        }
        return next;
    }

    private void refuseIfEdited(TestText known) {
        if (!Arrays.equals(TextFile.bytes(test.file()), known.bytes())) {
            rewrites.forget(test.file());
            throw BadInputException.in(
                    test.file(), "the file changed while it was being blessed, and is left as it now is");
        }
    }
}
