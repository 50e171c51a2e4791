package dev.runline.harness.shell.builtin;

import dev.runline.harness.filecheck.options.Integers;
import dev.runline.harness.support.text.Interrupts;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;

/** LLVM's {@code count N}: succeeds if stdin has exactly N newlines. */
final class Count implements Tool {
    @Override
    public String name() {
        return "count";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        if (invocation.arguments().size() != 1) {
            return fail(invocation, 2, "usage: count <expected line count>");
        }
        String word = invocation.arguments().get(0);
        // As C's strtol has it: white space, a sign, digits; with no digits at all the count is 0.
        int at = 0;
        while (at < word.length() && " \t\n\013\f\r".indexOf(word.charAt(at)) >= 0) {
            at++;
        }
        int digits = word.startsWith("-", at) || word.startsWith("+", at) ? at + 1 : at;
        int end = Integers.digitsEnd(word, digits, word.length(), 10);
        if (end > digits && end < word.length()) {
            return fail(invocation, 2, "count: invalid count argument '" + word + "'");
        }
        long expected = end == digits ? 0 : saturate(word.substring(at));
        long lines = 0;
        byte[] buffer = new byte[8192];
        for (int count = invocation.in().read(buffer);
                count >= 0;
                count = invocation.in().read(buffer)) {
            Interrupts.check();
            for (int i = 0; i < count; i++) {
                lines += buffer[i] == '\n' ? 1 : 0;
            }
        }
        if (lines == expected) {
            return 0;
        }
        return fail(invocation, 1, "Expected " + Long.toUnsignedString(expected) + " lines, got " + lines + ".");
    }

    private static long saturate(String number) {
        try {
            return number.startsWith("-")
                    ? -Long.parseUnsignedLong(number.substring(1))
                    : Long.parseUnsignedLong(number);
        } catch (NumberFormatException e) {
            return -1;
        }
    }

    private static int fail(Invocation invocation, int status, String message) throws IOException {
        invocation.err().write(Utf8.encode(message + "\n"));
        return status;
    }
}
