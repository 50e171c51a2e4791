package dev.runline.harness.shell.builtin;

import dev.runline.harness.process.Sandbox;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** lit's {@code cat}, with {@code -v}. */
final class LitCat implements Tool {
    @Override
    public String name() {
        return "cat";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        Flags flags;
        try {
            flags = new Flags(name(), invocation.arguments(), "v", "show-nonprinting");
        } catch (RefusedCommandException e) {
            return Flags.fail(invocation, String.valueOf(e.getMessage()));
        }
        boolean visible = flags.has("v") || flags.has("show-nonprinting");
        if (flags.operands().isEmpty()) {
            copy(invocation.in(), Long.MAX_VALUE, invocation.out(), visible);
        }
        for (String operand : flags.operands()) {
            Path file = invocation.resolve(operand);
            if (!Files.isReadable(file) || Files.isDirectory(file)) {
                String reason = Files.exists(file) ? "Cannot read" : "[Errno 2] No such file or directory";
                return Flags.fail(invocation, reason + ": '" + operand + "'");
            } else {
                // No more than is there now, or `cat a >> a` would fill the disk.
                long size = Files.isRegularFile(file) && !file.startsWith("/proc") ? Files.size(file) : Long.MAX_VALUE;
                try (InputStream in = Files.newInputStream(file)) {
                    copy(in, size, invocation.out(), visible);
                }
            }
        }
        return 0;
    }

    private static void copy(InputStream in, long most, OutputStream out, boolean visible) throws IOException {
        byte[] buffer = new byte[8192];
        long left = most;
        for (int count; left > 0 && (count = in.read(buffer, 0, (int) Math.min(left, buffer.length))) >= 0; ) {
            Sandbox.checkInterrupt();
            left -= count;
            if (!visible) {
                out.write(buffer, 0, count);
                continue;
            }
            for (int i = 0; i < count; i++) {
                show(buffer[i] & 0xFF, out);
            }
        }
    }

    private static void show(int b, OutputStream out) throws IOException {
        if (b >= 0x80) {
            out.write('M');
            out.write('-');
        }
        int low = b & 0x7F;
        if (b != '\t' && b != '\n' && (low < ' ' || low == 0x7F)) {
            out.write('^');
            low ^= 0x40;
        }
        out.write(low);
    }
}
