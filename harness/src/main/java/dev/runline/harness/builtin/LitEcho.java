package dev.runline.harness.builtin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** lit's {@code echo}, with {@code -n} and {@code -e}. */
final class LitEcho implements Tool {
    private static final String LETTERS = "abefnrtv\\";
    private static final String CONTROLS = "\007\b\033\f\n\r\t\013\\";

    @Override
    public String name() {
        return "echo";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        List<String> words = invocation.arguments();
        boolean escapes = false;
        boolean newline = true;
        while (!words.isEmpty() && isFlag(words.get(0))) {
            escapes |= words.get(0).contains("e");
            newline &= !words.get(0).contains("n");
            words = words.subList(1, words.size());
        }
        byte[] text = Utf8.encode(String.join(" ", words));
        if (escapes) {
            newline &= unescape(new String(text, ISO_8859_1), invocation.out());
        } else {
            invocation.out().write(text);
        }
        if (newline) {
            invocation.out().write('\n');
        }
        return 0;
    }

    private static boolean isFlag(String word) {
        return word.equals("-n") || word.equals("-e") || word.equals("-ne") || word.equals("-en");
    }

    /** Returns false if {@code \c} cut the output short. */
    private static boolean unescape(String text, OutputStream out) throws IOException {
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at++);
            if (c != '\\' || at == text.length()) {
                out.write(c);
                continue;
            }
            char kind = text.charAt(at);
            int radix = kind == 'x' ? 16 : 8;
            int start = kind == 'x' ? at + 1 : at;
            int end = start;
            int most = kind == 'x' ? 2 : kind == '0' ? 4 : 3;
            while (end < text.length() && end - start < most && Character.digit(text.charAt(end), radix) >= 0) {
                end++;
            }
            if (kind == 'c') {
                return false;
            } else if (end > start) {
                out.write(Integer.parseInt(text, start, end, radix));
                at = end;
            } else if (LETTERS.indexOf(kind) >= 0) {
                out.write(CONTROLS.charAt(LETTERS.indexOf(kind)));
                at++;
            } else {
                out.write(c);
            }
        }
        return true;
    }
}
