package dev.runline.harness.suite.dejagnu;

import dev.runline.harness.suite.SuiteReport;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** runtest's {@code testrun.sum} and {@code testrun.log}, for the scripts that compare them from night to night. */
final class SummaryFiles implements SuiteReport {
    /** In runtest's order. */
    private static final List<Map.Entry<Verdict, String>> TOTALS = List.of(
            Map.entry(Verdict.PASS, "# of expected passes\t\t"),
            Map.entry(Verdict.FAIL, "# of unexpected failures\t"),
            Map.entry(Verdict.XPASS, "# of unexpected successes\t"),
            Map.entry(Verdict.XFAIL, "# of expected failures\t\t"),
            Map.entry(Verdict.UNRESOLVED, "# of unresolved testcases\t"),
            Map.entry(Verdict.UNSUPPORTED, "# of unsupported tests\t\t"));

    private record Line(Path file, Verdict verdict, Result result) {
        Path folder() {
            return file.resolveSibling("");
        }
    }

    private final Path out;
    private final String triple;
    private final List<Line> lines = new ArrayList<>();

    SummaryFiles(Path out, String triple) {
        this.out = out;
        this.triple = triple;
    }

    @Override
    public void add(TestCase test, Result result) {
        Verdict verdict = result.verdict();
        lines.add(new Line(
                test.file(),
                verdict == Verdict.TIMEOUT ? Verdict.FAIL : verdict == Verdict.FLAKYPASS ? Verdict.PASS : verdict,
                result));
    }

    @Override
    public void write() throws IOException {
        lines.sort(Comparator.comparing(Line::folder).thenComparing(Line::file));
        write(out.resolve("testrun.sum"), false);
        write(out.resolve("testrun.log"), true);
    }

    private void write(Path path, boolean withTranscripts) throws IOException {
        try (var file = new AtomicFile(path)) {
            OutputStream text = file.stream();
            text.write(Utf8.encode(
                    "Test run on " + Instant.now() + "\nTarget is " + triple + "\n\n\t\t===  tests ===\n\n"));
            Path folder = null;
            for (Line line : lines) {
                if (!line.folder().equals(folder)) {
                    folder = line.folder();
                    text.write(Utf8.encode("Running " + folder.resolve(DgFile.NAME) + " ...\n"));
                }
                // Indented, so that nothing a test printed can pass for a result line.
                text.write(Utf8.encode((withTranscripts ? line.result().output().indent(2) : "") + line.verdict() + ": "
                        + line.file() + "\n"));
            }
            text.write(Utf8.encode("\n\t\t===  Summary ===\n\n"));
            for (var total : TOTALS) {
                long count = lines.stream()
                        .filter(line -> line.verdict() == total.getKey())
                        .count();
                text.write(Utf8.encode(count > 0 ? total.getValue() + count + "\n" : ""));
            }
            file.commit();
        }
    }
}
