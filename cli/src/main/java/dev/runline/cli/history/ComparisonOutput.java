package dev.runline.cli.history;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.support.files.AtomicFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import dev.runline.reports.alarms.Rendering;
import dev.runline.reports.pages.ComparisonPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How {@code compare} and {@code bench} show a comparison. */
public final class ComparisonOutput {
    private static final Path STANDARD_OUTPUT = Path.of("-");

    @Option(names = "--json", description = "Print JSON.")
    public boolean json;

    @Option(names = "--all", description = "List every measurement in the table, significant or not.")
    public boolean all;

    @Option(
            names = "--markdown",
            paramLabel = "FILE",
            arity = "0..1",
            fallbackValue = "-",
            description = "Write Markdown for a pull request; without a file, print it.")
    @Nullable
    Path markdown;

    @Option(names = "--html", paramLabel = "FILE", description = "Write one page with a chart of the intervals.")
    @Nullable
    Path html;

    /** Refuses what {@link #print} could not do, before the work that would be lost. */
    public void check(RunlineInvocation invocation) {
        if ((json ? 1 : 0) + (STANDARD_OUTPUT.equals(markdown) ? 1 : 0) + (STANDARD_OUTPUT.equals(html) ? 1 : 0) > 1) {
            throw new BadInputException(
                    "only one of --json, --markdown and --html can be printed; give the others a file");
        }
        for (Path file : Stream.of(markdown, html).filter(Objects::nonNull).toList()) {
            if (Files.isDirectory(invocation.resolve(file))) {
                throw BadInputException.in(file, "this is a folder; name a file to write");
            } else if (file.toString().endsWith(".json")) {
                throw BadInputException.in(
                        file, "this would overwrite a result file; write --markdown=- to print, or name another file");
            }
        }
    }

    boolean isPageAsked() {
        return markdown != null || html != null;
    }

    public void print(RunlineInvocation invocation, Rendering rendering) {
        check(invocation);
        if (!STANDARD_OUTPUT.equals(markdown) && !STANDARD_OUTPUT.equals(html)) {
            invocation.out().print(json ? rendering.json() : rendering.text(all));
        }
        if (markdown != null) {
            write(invocation, markdown, rendering.markdown(all));
        }
        if (html != null) {
            write(invocation, html, ComparisonPage.of(rendering));
        }
    }

    private static void write(RunlineInvocation invocation, Path file, String text) {
        if (file.equals(STANDARD_OUTPUT)) {
            invocation.out().print(text);
            return;
        }
        try {
            AtomicFile.write(invocation.resolve(file), Utf8.encode(text));
        } catch (IOException e) {
            throw new BadInputException("cannot write " + file + ": " + Places.describe(e), e);
        }
    }
}
