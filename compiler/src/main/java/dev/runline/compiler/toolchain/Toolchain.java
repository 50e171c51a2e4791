package dev.runline.compiler.toolchain;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The bundled LLVM, unpacked into a cache on first need. Safe for use by many threads and processes. */
public final class Toolchain {
    /** The system property through which code that runs LLVM in its own process finds the cache. */
    public static final String CACHE_PROPERTY = "runline.cache";

    private final Path cache;

    /** Touches no file. */
    public Toolchain(Path cache) {
        this.cache = cache.toAbsolutePath();
    }

    /** The toolchain in the cache that {@link #CACHE_PROPERTY} names. */
    public static Toolchain ofThisProcess() {
        String cache = System.getProperty(CACHE_PROPERTY, "");
        if (cache.isEmpty()) {
            throw new ToolchainException(
                    "the embedded toolchain needs a cache folder; start Java with -D" + CACHE_PROPERTY + "=DIR");
        }
        return new Toolchain(Path.of(cache));
    }

    /**
     * The folder of the executables, which holds nothing else.
     *
     * @throws ToolchainException if the platform is unsupported or the cache cannot be written or run from
     */
    public Path bin() {
        return home().resolve("bin");
    }

    /** The library behind bytedeco's Java classes. It finds LLVM beside itself. */
    public Path jniLibrary() {
        return home().resolve("lib").resolve(Bundle.JNI_LIBRARY);
    }

    /** The names in {@link #bin()}, known without unpacking. */
    public Set<String> executables() {
        Set<String> names = new TreeSet<>(Bundle.EXECUTABLES);
        for (List<String> aliases : Bundle.ALIASES.values()) {
            names.addAll(aliases);
        }
        return Collections.unmodifiableSet(names);
    }

    /** LLVM's version, as major.minor.patch. */
    public String llvmVersion() {
        return Bundle.LLVM_VERSION;
    }

    /**
     * The target that the tools compile for unless told otherwise.
     *
     * @throws ToolchainException if the platform is unsupported
     */
    public String defaultTriple() {
        return Platform.current().triple;
    }

    /** The back ends, spelled as in LLVM's build and in {@code llvm_supports_target}: X86, AArch64 and so on. */
    public List<String> targets() {
        return Bundle.TARGETS;
    }

    private Path home() {
        Platform platform = Platform.current();
        Path home = cache.resolve(Bundle.RELEASE + "-" + platform.classifier);
        if (!Contents.areWhole(home)) {
            new Unpacker(platform, home).unpackUnless(Contents::areWhole);
        }
        return home;
    }
}
