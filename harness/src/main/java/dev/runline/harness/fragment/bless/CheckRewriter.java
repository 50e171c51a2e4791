package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.filecheck.FileCheck;
import dev.runline.harness.support.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;

/** Rewrites the checks that fail on one run's outputs, in the style that the test has. */
final class CheckRewriter {
    private final TestText text;
    private final List<FileCheckCall> calls;
    private final Map<Tap, String> outputs;
    private final PatternBuilder.Escapes escapes;
    private final Consumer<String> warnings;

    CheckRewriter(
            TestText text,
            List<FileCheckCall> calls,
            Map<Tap, String> outputs,
            List<Path> folders,
            Consumer<String> warnings) {
        this.text = text;
        this.calls = calls;
        this.outputs = outputs;
        this.warnings = warnings;
        escapes = PatternBuilder.Escapes.of(new PrefixGroup(calls).prefixes(), folders, !text.isUtf8());
    }

    /** The families that were recorded, and do not pass with these checks. */
    List<PrefixGroup> failing(TestText checks) {
        return PrefixGroup.among(calls).stream()
                .filter(family -> family.calls().stream()
                        .anyMatch(call -> outputs.containsKey(call)
                                && !FileCheck.accepts(call.options(), checks.bytes(), Utf8.encode(outputs.get(call)))))
                .toList();
    }

    List<TestText.Edit> edits() throws Refusal {
        List<PrefixGroup> failing = failing(text);
        if (failing.isEmpty()) {
            return List.of();
        }
        var lines = new HashMap<FileCheckCall, List<String>>();
        calls.stream()
                .filter(outputs::containsKey)
                .forEach(call -> lines.put(call, lines(requireNonNull(outputs.get(call)))));
        for (PrefixGroup family : failing) {
            for (FileCheckCall call : family.calls()) {
                if (!lines.containsKey(call)) {
                    throw new Refusal(call, "this FileCheck was never reached");
                } else if (lines.get(call).isEmpty() && !call.options().allowEmpty()) {
                    throw new Refusal(
                            call,
                            "the output is empty; add 2>&1 to check errors, or --allow-empty to check for silence");
                }
            }
        }
        Optional<Updater> updater = Updater.of(text);
        if (updater.isPresent()) {
            var checks = new UpdaterChecks(text, updater.get().style(), calls, lines, escapes);
            for (PrefixGroup family : failing) {
                if (!checks.canRead(family)) {
                    throw new Refusal(
                            family.calls().get(0),
                            "the output has no function that " + updater.get().name() + " would check");
                }
            }
            return inUpdaterStyle(checks, failing);
        }
        var edits = new ArrayList<TestText.Edit>();

        if (text.isIr() && !text.checksWholeOutput()) {
            var checks = new UpdaterChecks(text, Updater.Style.ASSEMBLY, calls, lines, escapes);
            List<PrefixGroup> ofAssembly = failing.stream()
                    .filter(family -> checks.canRead(family)
                            && family.calls().stream()
                                    .allMatch(call ->
                                            outputs.getOrDefault(call, "").contains("-- End function")))
                    .toList();
            if (!ofAssembly.isEmpty()) {
                // The others come in the next round, once these lines are in place.
                return inUpdaterStyle(checks, ofAssembly);
            }
        }
        var writer = new CheckWriter(text, calls, escapes);
        for (PrefixGroup family : failing) {
            edits.add(writer.edit(family, lines));
        }
        return edits;
    }

    private List<TestText.Edit> inUpdaterStyle(UpdaterChecks checks, List<PrefixGroup> failing) throws Refusal {
        for (PrefixGroup family : PrefixGroup.among(calls)) {
            if (failing.contains(family) || (checks.canRead(family) && checks.lacksNewFunction(family))) {
                checks.rewrite(family);
            }
        }
        checks.warnings().forEach(warnings);
        TestText.Edit edit = checks.edit();
        List<PrefixGroup> still = failing(text.with(List.of(edit)));
        TestText.Edit loose = checks.withoutLoose(still);
        if (loose.cut().isEmpty() || failing(text.with(List.of(edit, loose))).size() == still.size()) {
            return List.of(edit);
        }
        new TreeSet<>(loose.cut().keySet())
                .forEach(line -> warnings.accept(Losses.ofLoose(text.line(line).strip())));
        return List.of(edit, loose);
    }

    private static List<String> lines(String output) {
        List<String> lines = Arrays.asList(output.split("\r?\n", -1));
        return lines.get(lines.size() - 1).isEmpty() ? lines.subList(0, lines.size() - 1) : lines;
    }
}
