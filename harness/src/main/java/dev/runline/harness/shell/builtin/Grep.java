package dev.runline.harness.shell.builtin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.regex.posix.Regex;
import dev.runline.harness.support.regex.posix.RegexException;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * {@code grep [-v|-c|-F] PATTERN [FILE]} for simple patterns over a little ASCII text, where no locale or version of the
 * real one could answer otherwise. Older suites check nearly everything with it.
 */
final class Grep implements Tool {
    private static final int MAX_INPUT = 1 << 20;

    private final String flag;
    private final Regex pattern;
    private final Optional<Path> file;

    private Grep(String flag, Regex pattern, Optional<Path> file) {
        this.flag = flag;
        this.pattern = pattern;
        this.file = file;
    }

    static Optional<Tool> of(String flag, List<String> operands, Path directory) {
        boolean fits = List.of("", "-v", "-c", "-F").contains(flag) && !operands.isEmpty() && operands.size() <= 2;
        for (String operand : operands) {
            fits &= !operand.isEmpty() && !operand.startsWith("-") && !operand.endsWith("/");
        }
        String extended = fits ? extended(operands.get(0), flag.equals("-F")) : null;
        if (extended == null) {
            return Optional.empty();
        }
        Optional<Path> file = operands.size() == 2 ? Optional.of(directory.resolve(operands.get(1))) : Optional.empty();
        try {
            return file.isPresent() && !(Files.isRegularFile(file.get()) && Files.isReadable(file.get()))
                    ? Optional.empty()
                    : Optional.of(new Grep(flag, new Regex(extended, false), file));
        } catch (RegexException forTheRealProgram) {
            return Optional.empty();
        }
    }

    /** The basic expression as an extended one; null unless it has only text, dots, single stars, anchors and plain sets. */
    private static @Nullable String extended(String basic, boolean literal) {
        var out = new StringBuilder();
        boolean canRepeat = false;
        for (int at = 0; at < basic.length(); ) {
            char c = basic.charAt(at);
            int end = !literal && c == '[' ? setEnd(basic, at) : at + 1;
            if (c < ' ' || c > '~' || end < 0 || (!literal && (c == '\\' || (c == '*' && !canRepeat)))) {
                return null;
            }
            boolean anchor = (c == '^' && at == 0) || (c == '$' && end == basic.length());
            if (!literal && (anchor || c == '.' || c == '*' || c == '[')) {
                out.append(basic, at, end);
            } else if (!literal && c == '$') {
                // Whether this is an anchor depends on what follows, and on the version.
                return null;
            } else {
                Regex.quote(String.valueOf(c), out);
            }
            canRepeat = !anchor && c != '*';
            at = end;
        }
        return out.toString();
    }

    private static int setEnd(String basic, int open) {
        int close = basic.indexOf(']', open);
        String members = close < 0 ? "" : basic.substring(open + 1, close).replace("0-9", "0");
        boolean plain = !members.isEmpty() && !members.equals("^");
        for (int i = 0; i < members.length(); i++) {
            char c = members.charAt(i);
            plain &= c >= ' ' && c <= '~' && "[-\\:".indexOf(c) < 0;
        }
        return plain ? close + 1 : -1;
    }

    @Override
    public String name() {
        return "grep";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        byte[] text = read(invocation.in());
        int selected = 0;
        // One search runs on to the next matching line, so most lines are never looked at one by one.
        for (int start = 0; start < text.length; ) {
            int[] match = pattern.find(text, start, text[text.length - 1] == '\n' ? text.length - 1 : text.length, 0);
            for (boolean matches = false; !matches && start < text.length; ) {
                int end = start;
                while (end < text.length && text[end] != '\n') {
                    end++;
                }
                matches = match != null && match[0] <= end;
                if (matches != flag.equals("-v")) {
                    selected++;
                    print(text, start, end, invocation.out());
                }
                start = end + 1;
            }
        }
        if (flag.equals("-c")) {
            invocation.out().write((selected + "\n").getBytes(UTF_8));
        }
        return selected > 0 ? 0 : 1;
    }

    private void print(byte[] text, int start, int end, OutputStream out) throws IOException {
        if (!flag.equals("-c")) {
            out.write(text, start, end - start);
            out.write('\n');
        }
    }

    private byte[] read(InputStream stdin) throws IOException {
        byte[] text;
        try (InputStream in = file.isPresent() ? new FileInputStream(file.get().toFile()) : null) {
            text = (in != null ? in : stdin).readNBytes(MAX_INPUT);
        }
        boolean ascii = text.length < MAX_INPUT;
        for (int i = 0; ascii && i < text.length; i++) {
            ascii = text[i] > 0;
        }
        if (!ascii) {
            throw new DeclinedException(file.isPresent() ? new byte[0] : text);
        }
        return text;
    }
}
