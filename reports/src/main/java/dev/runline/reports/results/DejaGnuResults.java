package dev.runline.reports.results;

import dev.runline.harness.fragment.DejaGnuTest;
import dev.runline.harness.run.Event;
import dev.runline.harness.run.Listener;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The {@code .sum} and {@code .log} files of runtest, for the scripts that compare them from night to night. */
public final class DejaGnuResults extends ResultOutput {
    private static final Map<Verdict, String> TOTALS = new EnumMap<>(Map.of(
            Verdict.PASS, "# of expected passes\t\t",
            Verdict.FAIL, "# of unexpected failures\t",
            Verdict.XPASS, "# of unexpected successes\t",
            Verdict.XFAIL, "# of expected failures\t\t",
            Verdict.UNRESOLVED, "# of unresolved testcases\t",
            Verdict.UNSUPPORTED, "# of unsupported tests\t\t"));

    private final boolean withTranscripts;
    private final Map<Path, List<Map.Entry<Path, Result>>> byFolder = new TreeMap<>();
    private String triple = "";

    private DejaGnuResults(Path path, boolean withTranscripts) {
        super(path);
        this.withTranscripts = withTranscripts;
    }

    /** {@code testrun.sum} and {@code testrun.log} in the folder. They take only the tests of DejaGNU trees. */
    public static List<Listener> in(Path folder) {
        return List.of(
                new DejaGnuResults(folder.resolve("testrun.sum"), false),
                new DejaGnuResults(folder.resolve("testrun.log"), true));
    }

    @Override
    void write(Event event, OutputStream out) throws IOException {
        if (event instanceof Event.TestFinished finished
                && finished.test() instanceof DejaGnuTest test
                && finished.result().verdict().wasReached()) {
            triple = test.rules().target().triple();
            Result result = withTranscripts
                    ? finished.result()
                    : Result.of(finished.result().verdict(), "");
            byFolder.computeIfAbsent(test.site().place().source(), key -> new ArrayList<>())
                    .add(Map.entry(test.file(), result));
        } else if (event instanceof Event.RunFinished) {
            print(out, "Test run on " + Instant.now() + "\nTarget is " + triple + "\n\n\t\t===  tests ===\n\n");
            var counts = new EnumMap<Verdict, Integer>(Verdict.class);
            for (var folder : byFolder.entrySet()) {
                print(out, "Running " + folder.getKey().resolve("dg.exp") + " ...\n");
                // Two build trees may run one file.
                folder.getValue().sort(Map.Entry.comparingByKey());
                for (var test : folder.getValue()) {
                    Verdict verdict = inDejaGnu(test.getValue().verdict());
                    counts.merge(verdict, 1, Integer::sum);
                    // Indented, so that nothing a test printed can pass for a result line.
                    print(out, test.getValue().output().indent(2) + verdict + ": " + test.getKey() + "\n");
                }
            }
            print(out, "\n\t\t===  Summary ===\n\n");
            for (Verdict verdict : List.of(
                    Verdict.PASS,
                    Verdict.FAIL,
                    Verdict.XPASS,
                    Verdict.XFAIL,
                    Verdict.UNRESOLVED,
                    Verdict.UNSUPPORTED)) {
                print(out, counts.containsKey(verdict) ? TOTALS.get(verdict) + counts.get(verdict) + "\n" : "");
            }
        }
    }

    private static Verdict inDejaGnu(Verdict verdict) {
        return verdict == Verdict.TIMEOUT ? Verdict.FAIL : verdict == Verdict.FLAKYPASS ? Verdict.PASS : verdict;
    }

    private static void print(OutputStream out, String text) throws IOException {
        out.write(Utf8.encode(text));
    }
}
