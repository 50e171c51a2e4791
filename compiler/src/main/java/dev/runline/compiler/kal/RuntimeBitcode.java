package dev.runline.compiler.kal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.toolchain.Toolchain;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** The runtime and the collector, which the bundled clang compiles once and which are then kept beside it. */
final class RuntimeBitcode {
    /** The first includes the others. */
    private static final List<String> SOURCES =
            List.of("kal/typed/codegen/runtime.c", "gc/collector.c", "gc/collector.h", "gc/roots.c", "gc/libc.h");

    /** The compiler is fixed, so a warning is always our mistake. The collector walks through its own frames too. */
    private static final String FLAGS =
            "-c -emit-llvm -std=gnu11 -O2 -fPIE -nostdlibinc -Wall -Wextra -Werror -fno-omit-frame-pointer";

    private RuntimeBitcode() {}

    static Source load() throws IOException, CommandException {
        Map<String, byte[]> sources = new HashMap<>();
        CRC32 checksum = new CRC32();
        checksum.update(FLAGS.getBytes(UTF_8));
        for (String source : SOURCES) {
            try (InputStream text =
                    requireNonNull(RuntimeBitcode.class.getResourceAsStream("/dev/runline/compiler/" + source))) {
                byte[] bytes = text.readAllBytes();
                sources.put(source.substring(source.lastIndexOf('/') + 1), bytes);
                checksum.update(bytes);
            }
        }
        Path bin = Toolchain.ofThisProcess().bin();
        Path kept = bin.resolveSibling("tkal-runtime-" + Long.toHexString(checksum.getValue()) + ".bc");
        byte[] found = Files.exists(kept) ? Files.readAllBytes(kept) : new byte[0];
        byte[] bitcode = Arrays.copyOf(found, Math.max(0, found.length - Long.BYTES));
        return new Source(
                "runtime",
                bitcode.length > 0 && Arrays.equals(found, sealed(bitcode)) ? bitcode : compile(sources, kept));
    }

    /** With a checksum at its end, so that a damaged file is compiled again. */
    private static byte[] sealed(byte[] bitcode) {
        CRC32 checksum = new CRC32();
        checksum.update(bitcode);
        return ByteBuffer.allocate(bitcode.length + Long.BYTES)
                .put(bitcode)
                .putLong(checksum.getValue())
                .array();
    }

    private static byte[] compile(Map<String, byte[]> sources, Path kept) throws IOException, CommandException {
        boolean mayKeep = Files.isWritable(kept.getParent());
        Path folder = mayKeep ? Files.createTempDirectory(kept.getParent(), "tkal") : Files.createTempDirectory("tkal");
        Path bitcode = folder.resolve("runtime.bc");
        try {
            for (Map.Entry<String, byte[]> source : sources.entrySet()) {
                Files.write(folder.resolve(source.getKey()), source.getValue());
            }
            List<String> arguments = new ArrayList<>(List.of(FLAGS.split(" ")));
            arguments.addAll(List.of(folder.resolve("runtime.c").toString(), "-o", bitcode.toString()));
            Clang.run(arguments, "cannot compile the runtime");
            byte[] bytes = Files.readAllBytes(bitcode);
            if (mayKeep) {
                // Another process sees the whole file or none.
                Files.move(Files.write(bitcode, sealed(bytes)), kept, StandardCopyOption.ATOMIC_MOVE);
            }
            return bytes;
        } finally {
            Files.deleteIfExists(bitcode);
            for (String name : sources.keySet()) {
                Files.deleteIfExists(folder.resolve(name));
            }
            Files.delete(folder);
        }
    }
}
