package dev.runline.harness.shell.builtin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.regex.python.PythonRegex;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** lit's {@code diff}: context format by default, and the flags {@code -w -b -u -U -r -I --strip-trailing-cr}. */
final class LitDiff implements Tool {
    @Override
    public String name() {
        return "diff";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        Comparison comparison;
        List<String> operands;
        try {
            var flags = new Flags(name(), invocation.arguments(), "wbI:uU:r", "strip-trailing-cr");
            operands = flags.operands();
            if (operands.size() != 2) {
                throw new RefusedCommandException("Error: missing or extra operand");
            }
            comparison = new Comparison(invocation, flags);
        } catch (RefusedCommandException | IllegalArgumentException e) {
            return Flags.fail(invocation, String.valueOf(e.getMessage()));
        }
        try {
            return comparison.same(operands.get(0), operands.get(1)) ? 0 : 1;
        } catch (FileSystemException e) {
            return Flags.fail(invocation, "Error: 'diff' command failed, " + Places.describe(e));
        }
    }

    private static final class Comparison {
        private final Invocation invocation;
        private final Flags flags;
        private final int context;
        private final Optional<PythonRegex> ignored;

        Comparison(Invocation invocation, Flags flags) throws RefusedCommandException {
            this.invocation = invocation;
            this.flags = flags;
            String lines = flags.value("U").orElse("3");
            if (!lines.matches("[0-9]{1,9}")) {
                throw new RefusedCommandException("Error: invalid '-U' argument: " + lines);
            }
            context = Integer.parseInt(lines);
            ignored = flags.value("I").map(PythonRegex::compile);
        }

        boolean same(String left, String right) throws IOException {
            if (flags.has("r") && (left.equals("-") || right.equals("-"))) {
                Flags.fail(invocation, "Error: cannot recursively compare '-'");
                return false;
            }
            return flags.has("r")
                    ? sameTrees(invocation.resolve(left), invocation.resolve(right))
                    : sameFiles(label(left), label(right));
        }

        private String label(String operand) {
            return operand.equals("-") ? "-" : invocation.resolve(operand).toString();
        }

        private boolean sameTrees(Path left, Path right) throws IOException {
            if (!Files.isDirectory(left) && !Files.isDirectory(right)) {
                return sameFiles(left.toString(), right.toString());
            }
            if (!Files.isDirectory(left) || !Files.isDirectory(right)) {
                print("File " + left + " is a " + kind(left) + " while file " + right + " is a " + kind(right) + "\n");
                return false;
            }
            var names = new TreeSet<>(FileTrees.names(left));
            names.addAll(FileTrees.names(right));
            boolean same = true;
            for (String name : names) {
                boolean inLeft = Files.exists(left.resolve(name), LinkOption.NOFOLLOW_LINKS);
                if (inLeft && Files.exists(right.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                    same &= sameTrees(left.resolve(name), right.resolve(name));
                } else {
                    print("Only in " + (inLeft ? left : right) + ": " + name + "\n");
                    same = false;
                }
            }
            return same;
        }

        private static String kind(Path path) throws IOException {
            return Files.isDirectory(path)
                    ? "directory"
                    : Files.size(path) == 0 ? "regular empty file" : "regular file";
        }

        private boolean sameFiles(String left, String right) throws IOException {
            byte[] leftBytes = read(left);
            byte[] rightBytes = read(right);
            if (Arrays.equals(leftBytes, rightBytes)) {
                return true;
            }
            String leftText = Utf8.decode(leftBytes);
            String rightText = Utf8.decode(rightBytes);
            // Files that are not text are compared exactly, whatever the flags.
            boolean isText = Utf8.isValid(leftText) && Utf8.isValid(rightText);
            List<String> before = lines(leftText, isText);
            List<String> after = lines(rightText, isText);
            if (before.equals(after)) {
                return true;
            }
            var format = new DiffFormat(before, after, context);
            print(flags.has("u") || flags.has("U") ? format.unified(left, right) : format.context(left, right));
            return false;
        }

        private byte[] read(String label) throws IOException {
            if (label.equals("-")) {
                return invocation.in().readAllBytes();
            } else if (Files.isDirectory(Path.of(label))) {
                throw new FileSystemException(label, null, "Is a directory");
            }
            return Files.readAllBytes(Path.of(label));
        }

        private List<String> lines(String text, boolean applyFlags) {
            var lines = new ArrayList<String>();
            for (int start = 0, end; start < text.length(); start = end) {
                end = text.indexOf('\n', start) + 1;
                end = end == 0 ? text.length() : end;
                String line = applyFlags ? normalize(text.substring(start, end)) : text.substring(start, end);
                if (!applyFlags || ignored.isEmpty() || !ignored.get().matchesStart(line)) {
                    lines.add(line);
                }
            }
            return lines;
        }

        private String normalize(String line) {
            if (flags.has("w") || flags.has("b")) {
                return line.strip().replaceAll("\\s+", flags.has("w") ? "" : " ") + "\n";
            }
            return flags.has("strip-trailing-cr") ? line.replace("\r\n", "\n") : line;
        }

        private void print(String text) throws IOException {
            invocation.out().write(Utf8.printable(text).getBytes(UTF_8));
        }
    }
}
