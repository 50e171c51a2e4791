package dev.runline.reports.history;

import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Spelling;
import dev.runline.reports.runs.Revisions;
import java.util.List;
import java.util.Optional;

/** Finds a run by what a user typed: its number, a commit, {@code MACHINE@COMMIT}, {@code latest} or {@code previous}. */
public final class RunNames {
    private static final int SHORTEST_PREFIX = 4;

    private RunNames() {}

    /** Of several runs of one commit, the newest. {@code machine} narrows a name that has none. */
    public static StoredRun find(History history, String name, Optional<String> machine) {
        int at = name.lastIndexOf('@');
        String rest = name.substring(at + 1);
        Optional<String> chosen = at < 0 ? machine : Optional.of(name.substring(0, at));
        if (at < 0 && name.matches("\\d{1,18}")) {
            Optional<StoredRun> numbered = history.run(Long.parseLong(name));
            if (numbered.isPresent()) {
                return numbered.get();
            }
        }
        if (rest.equals("latest") || rest.equals("previous")) {
            List<StoredRun> runs = runsOf(history, chosen);
            int index = runs.size() - (rest.equals("latest") ? 1 : 2);
            if (index < 0) {
                throw new BadInputException(
                        "there is no previous run: '" + runs.get(0).machine() + "' has only one");
            }
            return runs.get(index);
        }
        List<StoredRun> all = chosen.isPresent()
                ? runsOf(history, chosen)
                : history.machines().stream()
                        .flatMap(each -> history.runs(each).stream())
                        .toList();
        List<StoredRun> found = all.stream()
                .filter(run -> !rest.isEmpty() && run.commit().equals(rest))
                .toList();
        if (found.isEmpty() && rest.length() >= SHORTEST_PREFIX) {
            found = all.stream()
                    .filter(run -> run.commit().startsWith(rest) && !Revisions.isNumber(run.commit()))
                    .toList();
        }
        List<String> keys = found.stream()
                .map(run -> run.machine() + "@" + run.shortCommit())
                .distinct()
                .toList();
        if (keys.isEmpty()) {
            throw new BadInputException("'" + name
                    + "' is neither a file nor a run in the history; 'runline report --list' shows the runs");
        } else if (keys.size() > 1) {
            throw new BadInputException("'" + name + "' could be " + String.join(" or ", keys));
        }
        return found.get(found.size() - 1);
    }

    /** The runs of a machine, or else of the one that was last heard from. Never empty. */
    public static List<StoredRun> runsOf(History history, Optional<String> machine) {
        String name = machine.or(() -> history.latest().map(StoredRun::machine))
                .orElseThrow(() -> new BadInputException(
                        "the history has no runs; 'runline nightly' or 'runline import' adds one"));
        List<StoredRun> runs = history.runs(name);
        if (runs.isEmpty()) {
            throw new BadInputException("unknown machine '" + name + "'" + Spelling.suggest(name, history.machines()));
        }
        return runs;
    }
}
