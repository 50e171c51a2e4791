package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites one test until its tools' output no longer changes. The checks are part of the tools' input, so writing
 * them can move the line numbers in a diagnostic, or be echoed.
 */
public final class Blessing {
    private static final int MAX_ROUNDS = 5;

    private final Fragment test;
    private final OutputRecorder recorder;
    private final Set<String> notes = new LinkedHashSet<>();

    /** Rewrites the test's checks if it opts in, and then runs it. */
    public static Result thenRun(Fragment test, Execution execution) throws IOException {
        TestText text;
        try {
            text = new TestText(test.file(), TextFile.bytes(test.file()));
        } catch (BadInputException unreadable) {
            // The test says so itself, unless it is not to run at all.
            return test.run(execution);
        }
        Overrides overrides = test.setup().overrides();
        var notes = new ArrayList<String>();
        if (text.optsIn() && !overrides.has(Overrides.Switch.NO_EXECUTE)) {
            notes.addAll(new Blessing(test, execution).run(text));
        }
        Result result = test.run(execution);
        if (!text.optsIn()
                && overrides.bless().orElseThrow().contains(test.file())
                && result.verdict() == Verdict.FAIL) {
            notes.add(Places.show(test.file()) + ": not blessed; to have its checks rewritten, add the line '"
                    + (text.leader() + " " + TestText.MARKER).strip() + "'");
        }
        notes.addAll(result.notes());
        return result.withNotes(notes);
    }

    private Blessing(Fragment test, Execution execution) {
        this.test = test;
        this.recorder = new OutputRecorder(test, execution);
    }

    /** Returns what the user must be told. */
    private List<String> run(TestText original) throws IOException {
        Verdict foreseen = recorder.verdictWithoutRunning();
        if (foreseen != Verdict.PASS) {
            return foreseen == Verdict.XPASS
                    ? List.of(new Refusal(0, "the test is expected to fail, so today's output is not the right one")
                            .note(test.file()))
                    : List.of();
        }
        TestText current = original;
        boolean settled = false;
        try {
            for (int round = 0; !settled; round++) {
                if (round == MAX_ROUNDS) {
                    throw new Refusal(0, "the output differs from run to run, or grows with the checks themselves");
                }
                notes.clear();
                TestText next = rewritten(current, round > 0);
                settled = next.sameAs(current);
                replace(current, next);
                current = next;
            }
        } catch (Refusal refusal) {
            notes.add(refusal.note(test.file()));
        } finally {
            if (!settled) {
                replace(current, original);
            }
        }
        if (settled && !current.sameAs(original)) {
            notes.add(Places.show(test.file()) + ": blessed");
            for (String check : original.prohibitionsMissingFrom(current)) {
                notes.add(Places.show(test.file()) + ": warning: removed '" + check
                        + "'; see that the new checks still rule this out");
            }
        }
        return List.copyOf(notes);
    }

    private TestText rewritten(TestText text, boolean confirming) throws IOException, Refusal {
        var commands = new TestCommands(test, text.withoutMark());
        var families = new ArrayList<PrefixGroup>();
        for (PrefixGroup family : PrefixGroup.among(commands.calls())) {
            family.obstacle()
                    .ifPresentOrElse(refusal -> notes.add(refusal.note(test.file())), () -> families.add(family));
        }
        if (commands.calls().isEmpty()) {
            throw new Refusal(0, "no RUN line runs FileCheck on this file; pipe a command into it");
        } else if (families.isEmpty()) {
            return text;
        }
        Map<FileCheckCall, List<String>> outputs = recorder.record(
                commands,
                families.stream().flatMap(family -> family.calls().stream()).toList(),
                confirming);
        var writer = new CheckWriter(
                text,
                commands.calls(),
                List.of(
                        test.setup().scratch().parent(),
                        requireNonNull(test.file().getParent())));
        var edits = new ArrayList<TestText.Edit>();
        for (PrefixGroup family : families) {
            try {
                edits.add(writer.edit(family, outputs));
            } catch (Refusal refusal) {
                notes.add(refusal.note(test.file()));
            }
        }
        return text.with(edits);
    }

    private void replace(TestText old, TestText next) {
        if (next.sameAs(old)) {
            return;
        } else if (!Arrays.equals(TextFile.bytes(test.file()), old.bytes())) {
            throw BadInputException.in(
                    test.file(), "the file changed while it was being blessed, and is left as it now is");
        }
        // A cancelled test's thread may be interrupted, which must not keep the original from being put back.
        boolean interrupted = Thread.interrupted();
        try {
            AtomicFile.write(test.file(), next.bytes());
        } catch (IOException e) {
            throw BadInputException.in(test.file(), "write the checks", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
