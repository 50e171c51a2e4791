package dev.runline.harness.filecheck.options;

import static java.nio.charset.StandardCharsets.UTF_16;

import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Replaces each {@code @FILE} argument by the words in that file. One that names no file stays as it is. */
final class ResponseFiles {
    private static final int MAX_DEPTH = 100;

    private ResponseFiles() {}

    static List<String> expand(List<String> words, Path directory) throws UsageException {
        List<String> out = new ArrayList<>();
        expand(words, directory, new ArrayList<>(), out);
        return out;
    }

    private static void expand(List<String> words, Path directory, List<Path> open, List<String> out)
            throws UsageException {
        for (String word : words) {
            if (!word.startsWith("@") || word.length() == 1) {
                out.add(word);
                continue;
            }
            try {
                Path file = directory.resolve(word.substring(1));
                String text = decode(Files.readAllBytes(file));
                if (open.contains(file.normalize()) || open.size() == MAX_DEPTH) {
                    throw new UsageException(1, "recursive expansion of: '" + file + "'\n");
                }
                open.add(file.normalize());
                expand(split(text), directory, open, out);
                open.remove(open.size() - 1);
            } catch (NoSuchFileException | InvalidPathException e) {
                out.add(word);
            } catch (IOException e) {
                String file = directory.resolve(word.substring(1)).toString();
                throw new UsageException(1, "cannot not open file '" + file + "': " + FileErrors.reason(e) + "\n");
            }
        }
    }

    private static String decode(byte[] bytes) {
        if (bytes.length >= 2 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1))) {
            return new String(bytes, UTF_16);
        }
        String text = Utf8.decode(bytes);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** Splits at white space. Quotes of either kind group, and a backslash escapes, inside quotes too. */
    static List<String> split(String text) {
        List<String> words = new ArrayList<>();
        var word = new StringBuilder();
        boolean inWord = false;
        char quote = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (quote == 0 && " \t\r\n".indexOf(c) >= 0) {
                if (inWord) {
                    words.add(word.toString());
                }
                word.setLength(0);
                inWord = false;
                continue;
            }
            inWord = true;
            if (c == '\\' && i + 1 < text.length()) {
                word.append(text.charAt(++i));
            } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
                quote = quote == 0 ? c : 0;
            } else {
                word.append(c);
            }
        }
        if (inWord) {
            words.add(word.toString());
        }
        return words;
    }
}
