package dev.runline.harness.shell.builtin;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.filecheck.options.FileErrors;
import dev.runline.harness.filecheck.options.OptionParser;
import dev.runline.harness.filecheck.options.OptionParser.Spec;
import dev.runline.harness.filecheck.options.OptionParser.Takes;
import dev.runline.harness.filecheck.options.UsageException;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** LLVM's {@code split-file}: writes each part of a file, from a line such as {@code ;--- NAME}, to its own file. */
final class SplitFile implements Tool {
    private static final List<Spec> SPECS =
            List.of(Spec.of("leading-lines", Takes.BOOLEAN), Spec.of("no-leading-lines", Takes.BOOLEAN));
    private static final String SPACE = " \t\n\013\f\r";
    private static final String USAGE = """
            USAGE: split-file [options] FILE DIRECTORY

            Writes each part of FILE to DIRECTORY/NAME. A part follows a line that is any one
            character or //, and then "--- NAME".

              --leading-lines     pad each part with empty lines, to keep its line numbers
              --no-leading-lines  do not (the default)
            """;

    /** A part, and how many newlines of the file come before it. */
    private record Part(int newlinesBefore, StringBuilder text) {}

    @Override
    public String name() {
        return "split-file";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        try {
            var line = OptionParser.parse(
                    new OptionParser.Syntax(name(), SPECS, 2, false), invocation.arguments(), invocation.directory());
            if (line.flag(OptionParser.HELP) || line.flag(OptionParser.VERSION)) {
                String version = "runline split-file, compatible with LLVM version 22\n";
                invocation.out().write(Utf8.encode(line.flag(OptionParser.HELP) ? USAGE : version));
            } else {
                split(invocation, line.operands(), line.flag("leading-lines"));
            }
            return 0;
        } catch (UsageException e) {
            invocation.err().write(Utf8.encode(String.valueOf(e.getMessage())));
            return e.status();
        }
    }

    private static void split(Invocation invocation, List<String> operands, boolean pad) throws UsageException {
        if (operands.isEmpty() || operands.get(0).isEmpty()) {
            throw error("input filename is not specified");
        }
        if (operands.size() < 2 || operands.get(1).isEmpty()) {
            throw error("output directory is not specified");
        }
        String input = operands.get(0);
        String output = operands.get(1);
        String subject = input;
        try {
            String text = Utf8.decode(
                    input.equals("-") ? invocation.in().readAllBytes() : Files.readAllBytes(invocation.resolve(input)));
            subject = output;
            clear(invocation.resolve(output), output);
            subject = input;
            int firstReturn = text.indexOf('\r');
            String newline = firstReturn < 0
                    ? "\n"
                    : text.startsWith("\r\n", firstReturn)
                            ? "\r\n"
                            : text.startsWith("\n\r", firstReturn - 1) ? "\n\r" : "\r";
            for (Map.Entry<String, Part> entry : parts(text, input).entrySet()) {
                Path file = invocation.resolve(output + "/" + entry.getKey());
                Part part = entry.getValue();
                if (entry.getKey().endsWith("/")) {
                    Files.createDirectories(file);
                    throw error(input + ": Is a directory");
                }
                Files.createDirectories(requireNonNull(file.getParent()));
                Files.write(
                        file,
                        Utf8.encode(newline.repeat(pad ? part.newlinesBefore() : 0)
                                .concat(part.text().toString())));
            }
        } catch (IOException | InvalidPathException e) {
            throw error(subject + ": " + FileErrors.reason(e));
        }
    }

    /** Makes way for the directory: a plain file in its place goes. */
    private static void clear(Path output, String name) throws IOException, UsageException {
        try {
            if (Files.readAttributes(output, BasicFileAttributes.class).isOther()) {
                throw error(name + ": output cannot be a special file");
            }
            if (!Files.isDirectory(output)) {
                Files.delete(output);
            }
        } catch (NoSuchFileException e) {
            // Nothing is in the way.
        }
    }

    private static Map<String, Part> parts(String text, String input) throws UsageException {
        Map<String, Part> parts = new LinkedHashMap<>();
        var errors = new StringBuilder();
        var current = new StringBuilder();
        int number = 0;
        for (int start = 0, next; start < text.length(); start = next) {
            number++;
            int end = text.indexOf('\n', start);
            next = end < 0 ? text.length() : end + 1;
            end = end < 0 ? next : end > start && text.charAt(end - 1) == '\r' ? end - 1 : end;
            String line = text.substring(start, end);
            int marker = line.startsWith("//") ? 2 : 1;
            if (!line.startsWith("--- ", marker) || Utf8.encode(line.substring(0, 1)).length > 1) {
                current.append(text, start, next);
                continue;
            }
            String name = line.substring(marker + 4);
            current = new StringBuilder();
            String fault = null;
            if (name.isEmpty()) {
                fault = "empty part name";
            } else if (SPACE.indexOf(name.charAt(0)) >= 0 || SPACE.indexOf(name.charAt(name.length() - 1)) >= 0) {
                fault = "part name cannot have leading or trailing space";
            } else if (parts.putIfAbsent(name, new Part(end == next ? number - 1 : number, current)) != null) {
                fault = "'" + line + "' occurs more than once";
            }
            if (fault != null) {
                errors.append(input + ":" + number + ": error: " + fault + "\n");
            }
        }
        if (parts.isEmpty()) {
            errors.append(error(input + ": no part separator was found").getMessage());
        }
        if (errors.length() > 0) {
            throw new UsageException(1, errors.toString());
        }
        return parts;
    }

    private static UsageException error(String message) {
        return new UsageException(1, "split-file: error: " + message + "\n");
    }
}
