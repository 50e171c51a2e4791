package dev.runline.harness.filecheck;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.filecheck.options.UsageException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** Checks a tool's output against the directives in a file. One instance can serve many threads at once. */
public final class FileCheck implements Tool {
    /** Set to anything, it has the effect of {@code --diff}. LLVM's own FileCheck, which lacks that option, ignores it. */
    public static final String DIFF_VARIABLE = "RUNLINE_FILECHECK_DIFF";

    private static final int MISMATCH = 1;
    static final int TROUBLE = 2;

    @Override
    public String name() {
        return "FileCheck";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        try {
            var options =
                    FileCheckOptions.parse(invocation.arguments(), invocation.environment(), invocation.directory());
            if (options.help() || options.version() || options.dumpMode().equals("help")) {
                String text = options.help() ? Help.USAGE : options.version() ? Help.VERSION : Help.DUMP;
                invocation.out().write(Utf8.encode(text));
                return 0;
            }
            options.validate();
            return report(invocation, options);
        } catch (UsageException e) {
            invocation.err().write(Utf8.encode(String.valueOf(e.getMessage())));
            return e.status();
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    private static int report(Invocation invocation, FileCheckOptions options) throws UsageException {
        var console = new DiagnosticPrinter(invocation.err(), options.color());
        try {
            return check(invocation, options, console);
        } catch (CheckFileException e) {
            console.print(e);
            return e.style == CheckFileException.Style.FATAL ? MISMATCH : TROUBLE;
        } catch (OutOfMemoryError e) {
            console.write("FileCheck error: out of memory; give the JVM more with -Xmx\n");
            return TROUBLE;
        } finally {
            console.flush();
        }
    }

    private static int check(Invocation invocation, FileCheckOptions options, DiagnosticPrinter console)
            throws CheckFileException, UsageException {
        var variables = new Variables();
        SourceBuffer checkFile;
        List<Check> checks;
        SourceBuffer input;
        try (var checkSource = new SourceFile("check", options.checkFile(), invocation, options);
                var inputSource = new SourceFile("input", options.inputFile(), invocation, options)) {
            checkFile = checkSource.get();
            inputSource.readAhead();
            checks = new CheckFileParser(options, variables, console).parse(checkFile);
            input = inputSource.get();
        }
        if (input.length == 0 && !options.allowEmpty()) {
            String name = options.inputFile().equals("-") ? input.name : options.inputFile();
            throw new UsageException(
                    TROUBLE,
                    "FileCheck error: '" + name + "' is empty.\nFileCheck command line:  FileCheck "
                            + String.join(" ", invocation.arguments()) + "\n");
        }
        var checker = new Checker(input, variables, options, console);
        boolean passed = checker.passes(checks);
        boolean diffed = false;
        if (!passed && (options.diff() || invocation.environment().containsKey(DIFF_VARIABLE))) {
            // The first reading's variables hold what the failed run left in them.
            var fresh = new Variables();
            diffed = new CheckDiff(input, fresh, options)
                    .print(new CheckFileParser(options, fresh, silent()).parse(checkFile), checkFile.name, console);
        }
        if (options.dumpMode().equals("always")
                || (!passed && !diffed && options.dumpMode().equals("fail"))) {
            new InputDump(input, checker.findings().marks, options, console).print();
        }
        return passed ? 0 : MISMATCH;
    }

    /** Whether the input matches the checks, both given as bytes in place of the files that the options name. */
    public static boolean accepts(FileCheckOptions options, byte[] checkFile, byte[] input) {
        var variables = new Variables();
        try {
            List<Check> checks = new CheckFileParser(options, variables, silent())
                    .parse(SourceReader.of(checkFile, options.strictWhitespace()));
            return (input.length > 0 || options.allowEmpty())
                    && new Checker(SourceReader.of(input, options.strictWhitespace()), variables, options, silent())
                            .passes(checks);
        } catch (CheckFileException | UsageException e) {
            return false;
        }
    }

    private static DiagnosticPrinter silent() {
        return new DiagnosticPrinter(OutputStream.nullOutputStream(), false);
    }
}
