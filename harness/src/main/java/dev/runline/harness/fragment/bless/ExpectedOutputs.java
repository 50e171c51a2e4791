package dev.runline.harness.fragment.bless;

import dev.runline.harness.support.text.Utf8;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Blesses the files that a test's {@code diff} commands expect. */
final class ExpectedOutputs {
    private ExpectedOutputs() {}

    /**
     * The new content of each file whose call would fail.
     *
     * @param folders those that differ from one machine to the next
     */
    static Map<Path, String> changes(
            TestCommands commands, Map<Tap, String> outputs, TestText text, List<String> folders) throws Refusal {
        var changes = new LinkedHashMap<Path, String>();
        for (DiffCall call : commands.diffs()) {
            String actual = outputs.get(call);
            Optional<String> old = text.part(call.expected())
                    .map(text::content)
                    .or(() -> Rewrites.read(call.expected()).map(Utf8::decode));
            if (actual == null
                    || old.filter(wanted -> call.accepts(wanted, actual)).isPresent()) {
                continue;
            }
            String name = String.valueOf(call.expected().getFileName());
            int line = call.line().number();
            if (commands.readsElsewhere(call.expected())) {
                throw new Refusal(line, name + " is an input of the test too, so it cannot take the output");
            } else if (old.filter(wanted -> wanted.contains("RUN:")).isPresent() && !actual.contains("RUN:")) {
                throw new Refusal(line, name + " has RUN lines, which the output would wipe out");
            } else if (actual.isEmpty()) {
                throw new Refusal(line, "the output is empty; if that is right, empty " + name + " yourself");
            } else if (actual.lines().anyMatch(each -> !Versions.in(each).isEmpty())) {
                throw new Refusal(line, name + " would pin a version string; filter it out before the comparison");
            } else if (folders.stream().anyMatch(actual::contains)) {
                throw new Refusal(
                        line, name + " would pin a folder of this machine; filter it out before the comparison");
            }
            changes.put(call.expected(), actual);
        }
        for (DiffCall call : commands.diffs()) {
            String wanted = changes.get(call.expected());
            if (wanted != null && !call.accepts(wanted, outputs.getOrDefault(call, wanted))) {
                throw new Refusal(
                        call.line().number(),
                        "two outputs that disagree are compared with "
                                + call.expected().getFileName());
            }
        }
        return changes;
    }
}
