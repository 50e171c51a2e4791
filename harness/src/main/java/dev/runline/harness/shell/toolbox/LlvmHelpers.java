package dev.runline.harness.shell.toolbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/** Tells LLVM's FileCheck and its kin, which the built-in ones can stand in for, from other tools of the same names. */
public final class LlvmHelpers {
    private static final long MAX_BYTES = 64 << 20;

    /** Text that each has in its executable, in the releases that behave as the built-in one does. */
    private static final Map<String, String> SIGNATURES = Map.of(
            "FileCheck", "allow-unused-prefixes",
            "not", "LLVM_DISABLE_CRASH_REPORT",
            "count", "<expected line count>",
            "split-file", "Split input into multiple");

    private record Version(long length, long modified, boolean isLlvms) {}

    private final Map<Path, Version> known = new ConcurrentHashMap<>();

    /** The helpers that the file would be taken for, under their names. Nothing else in it matters to a stand-in. */
    public static Set<String> recognisedAs(File file) throws IOException {
        var names = new TreeSet<String>();
        if (file.length() <= MAX_BYTES && file.canRead()) {
            try (var in = new FileInputStream(file)) {
                String content = new String(in.readAllBytes(), ISO_8859_1);
                for (var signature : SIGNATURES.entrySet()) {
                    if (content.startsWith("\177ELF") && content.contains(signature.getValue())) {
                        names.add(signature.getKey());
                    }
                }
            }
        }
        return names;
    }

    boolean isLlvms(String name, Path executable) throws IOException {
        String signature = SIGNATURES.get(name);
        File file = executable.toFile();
        long length = file.length();
        long modified = file.lastModified();
        if (signature == null || length > MAX_BYTES || !file.canRead()) {
            return false;
        }
        Version version = known.get(executable);
        if (version == null || version.length() != length || version.modified() != modified) {
            try (var in = new FileInputStream(file)) {
                String content = new String(in.readAllBytes(), ISO_8859_1);
                version = new Version(length, modified, content.startsWith("\177ELF") && content.contains(signature));
            }
            known.put(executable, version);
        }
        return version.isLlvms();
    }
}
