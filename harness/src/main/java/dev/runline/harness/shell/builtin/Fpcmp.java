package dev.runline.harness.shell.builtin;

import dev.runline.harness.support.compare.Comparison;
import dev.runline.harness.support.compare.OutputCursor;
import dev.runline.harness.support.compare.Tolerance;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** llvm-test-suite's {@code fpcmp}: exits with 0 if two files agree, 1 if they differ and 2 for trouble. */
public final class Fpcmp implements Tool {
    private static final String USAGE = """
            usage: fpcmp [-a ABSOLUTE] [-r RELATIVE] [-i] ACTUAL EXPECTED
              -a, -r  compare numbers by value; being within either tolerance is enough
              -i      ignore white space
            A file named - is stdin.""";

    @Override
    public String name() {
        return "fpcmp";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        Tolerance tolerance = Tolerance.EXACT;
        var files = new ArrayList<String>();
        try {
            for (Iterator<String> words = invocation.arguments().iterator(); words.hasNext(); ) {
                String word = words.next();
                switch (word) {
                    case "-a" -> tolerance = tolerance.withAbsolute(value(word, words));
                    case "-r" -> tolerance = tolerance.withRelative(value(word, words));
                    case "-i" -> tolerance = tolerance.ignoringWhitespace(true);
                    case "--" -> words.forEachRemaining(files::add);
                    case "-h", "--help" -> {
                        invocation.out().write(Utf8.encode(USAGE + "\n"));
                        return 0;
                    }
                    default -> files.add(fileName(word));
                }
            }
            if (files.size() != 2 || files.equals(List.of("-", "-"))) {
                throw new IllegalArgumentException("two files are needed");
            }
            return compare(invocation, files, tolerance);
        } catch (IllegalArgumentException e) {
            return report(invocation, 2, e.getMessage() + "\n" + USAGE);
        }
    }

    private static int compare(Invocation invocation, List<String> files, Tolerance tolerance) throws IOException {
        try (InputStream actual = open(invocation, files.get(0));
                InputStream expected = open(invocation, files.get(1))) {
            Optional<String> difference = Comparison.firstDifference(
                    new OutputCursor(actual, Long.MAX_VALUE), new OutputCursor(expected, Long.MAX_VALUE), tolerance);
            return difference.isEmpty()
                    ? 0
                    : report(invocation, 1, files.get(0) + " differs from " + files.get(1) + " at " + difference.get());
        } catch (FileSystemException e) {
            return report(invocation, 2, Places.describe(e));
        }
    }

    private static InputStream open(Invocation invocation, String file) throws IOException {
        if (file.equals("-")) {
            return new FilterInputStream(invocation.in()) {
                @Override
                public void close() {}
            };
        } else if (Files.isDirectory(invocation.resolve(file))) {
            throw new FileSystemException(file, null, "Is a directory");
        }
        return Files.newInputStream(invocation.resolve(file));
    }

    private static String fileName(String word) {
        if (word.startsWith("-") && word.length() > 1) {
            throw new IllegalArgumentException("unknown option '" + word + "'");
        }
        return word;
    }

    private static double value(String flag, Iterator<String> words) {
        if (!words.hasNext()) {
            throw new IllegalArgumentException(flag + " needs a number");
        }
        return Tolerance.parse(words.next());
    }

    private static int report(Invocation invocation, int status, String message) throws IOException {
        invocation.err().write(Utf8.encode("fpcmp: " + message + "\n"));
        return status;
    }
}
