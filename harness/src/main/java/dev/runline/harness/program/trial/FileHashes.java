package dev.runline.harness.program.trial;

import dev.runline.harness.support.elf.ElfFile;
import dev.runline.harness.support.files.Digests;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipFile;

/** Hashes of single files. Those of large ones are kept while the file stays the same, since every program has the same engine. */
final class FileHashes {
    private static final long LARGE_BYTES = 1 << 20;
    private static final long MAX_SEARCHED_BYTES = 8 << 20;
    private static final Map<Path, Kept> KEPT = new ConcurrentHashMap<>();

    private record Kept(Map<String, Object> stamp, String hash) {}

    private FileHashes() {}

    static byte[] of(Path file) throws IOException {
        if (Files.size(file) < LARGE_BYTES) {
            return compute(file);
        }
        // No tool can set ctime back, as it can the time of the last change.
        Map<String, Object> stamp = Files.readAttributes(file, "unix:size,ino,dev,ctime,lastModifiedTime");
        Kept kept = KEPT.get(file);
        if (kept == null || !kept.stamp.equals(stamp)) {
            kept = new Kept(stamp, HexFormat.of().formatHex(compute(file)));
            KEPT.put(file, kept);
        }
        return HexFormat.of().parseHex(kept.hash);
    }

    /** The libraries that an executable names and may open while it runs. A large one is not searched. */
    static List<String> openedLibraries(Path file) throws IOException {
        return Files.size(file) > MAX_SEARCHED_BYTES
                ? List.of()
                : ElfFile.read(file).stream()
                        .flatMap(elf -> elf.namesItMayOpen().stream())
                        .filter(name -> name.contains(".so"))
                        .toList();
    }

    static boolean isJar(Path file) {
        return file.toString().endsWith(".jar");
    }

    private static byte[] compute(Path file) throws IOException {
        MessageDigest digest = Digests.sha256();
        Optional<ElfFile> elf = ElfFile.read(file);
        if (elf.isPresent()) {
            elf.get().digestCode(digest);
        } else if (isJar(file)) {
            // By its entries' checksums, which do not change with the time of the build.
            try (var jar = new ZipFile(file.toFile())) {
                jar.stream()
                        .map(entry -> entry.getName() + " " + entry.getSize() + " " + entry.getCrc() + "\n")
                        .sorted()
                        .forEach(line -> digest.update(Utf8.encode(line)));
            }
        } else {
            Digests.update(digest, file);
        }
        return digest.digest();
    }
}
