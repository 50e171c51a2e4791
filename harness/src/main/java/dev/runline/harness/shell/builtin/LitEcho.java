package dev.runline.harness.shell.builtin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.util.List;
import java.util.StringJoiner;

/** The {@code echo} that lit has for commands outside pipelines: {@code -n}, and {@code -e} with Python's escapes. */
final class LitEcho implements Tool {
    private static final String LETTERS = "abfnrtv\\'\"";
    private static final String MEANINGS = "\007\b\f\n\r\t\013\\'\"";

    @Override
    public String name() {
        return "echo";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        List<String> words = invocation.arguments();
        boolean escapes = false;
        boolean newline = true;
        while (!words.isEmpty() && (words.get(0).equals("-n") || words.get(0).equals("-e"))) {
            escapes |= words.get(0).equals("-e");
            newline &= !words.get(0).equals("-n");
            words = words.subList(1, words.size());
        }
        var text = new StringJoiner(" ", "", newline ? "\n" : "");
        for (String word : words) {
            text.add(escapes ? unescape(new String(Utf8.encode(word), ISO_8859_1)) : word);
        }
        invocation.out().write(Utf8.encode(text.toString()));
        return 0;
    }

    /** As in lit, each byte and each number stands for a character, which is then written as UTF-8. */
    private static String unescape(String word) throws IOException {
        var out = new StringBuilder();
        int at = 0;
        for (int slash; (slash = word.indexOf('\\', at)) >= 0; ) {
            out.append(word, at, slash);
            char kind = slash + 1 < word.length() ? word.charAt(slash + 1) : 'x';
            int hexDigits = kind == 'x' ? 2 : kind == 'u' ? 4 : kind == 'U' ? 8 : 0;
            int radix = hexDigits > 0 ? 16 : 8;
            int start = hexDigits > 0 ? slash + 2 : slash + 1;
            at = start;
            while (at < word.length()
                    && at - start < (hexDigits > 0 ? hexDigits : 3)
                    && Character.digit(word.charAt(at), radix) >= 0) {
                at++;
            }
            long code = at > start ? Long.parseLong(word, start, at, radix) : -1;
            if (at - start < hexDigits || code > Character.MAX_CODE_POINT) {
                throw new IOException("echo -e: malformed escape in " + word);
            } else if (code >= 0) {
                out.appendCodePoint((int) code);
            } else if (LETTERS.indexOf(kind) >= 0) {
                out.append(MEANINGS.charAt(LETTERS.indexOf(word.charAt(at++))));
            } else {
                out.append('\\');
            }
        }
        return out.append(word, at, word.length()).toString();
    }
}
