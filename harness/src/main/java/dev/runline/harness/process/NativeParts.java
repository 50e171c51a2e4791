package dev.runline.harness.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parts written in C, which a build may lack. */
public final class NativeParts {
    /** A folder that holds the parts ready to run, or "none" to do without them. */
    public static final String PROPERTY = "runline.native";

    private static final List<String> FILES =
            List.of("libposix.so", "libforkserver.so", "spawner", "observer", "graph", "not");
    private static final NativeParts FOUND = find();

    private final @Nullable Path folder;
    private final String absence;

    private NativeParts(@Nullable Path folder, String absence) {
        this.folder = folder;
        this.absence = absence;
    }

    public static Optional<Path> folder() {
        return Optional.ofNullable(FOUND.folder);
    }

    /** Why they are missing, and what runline then lacks. */
    public static Optional<String> absence() {
        return FOUND.folder != null
                ? Optional.empty()
                : Optional.of("running without the native parts (" + FOUND.absence + "): no fork server, warm workers,"
                        + " CPU times, peak memory or --nice for tests; a status above 128 counts as a crash; background processes may"
                        + " outlive their test");
    }

    /** Lowers the priority of this thread and of all that it starts. */
    public static void nice(int increment) {
        if (FOUND.folder != null) {
            Posix.nice(increment);
        }
    }

    private static NativeParts find() {
        String named = System.getProperty(PROPERTY, "");
        if (named.equals("none")) {
            return new NativeParts(null, "turned off");
        }
        try {
            Path folder = !named.isEmpty() && Files.isExecutable(Path.of(named, "spawner")) ? Path.of(named) : unpack();
            System.load(folder.toAbsolutePath().resolve("libposix.so").toString());
            requireStarts(folder.toAbsolutePath().resolve("spawner"));
            return new NativeParts(folder.toAbsolutePath(), "");
        } catch (IOException | UnsatisfiedLinkError | BadInputException e) {
            return new NativeParts(null, String.valueOf(e.getMessage()));
        }
    }

    /** The library asks less of the C library than the programs do, so it may load where they cannot start. */
    private static void requireStarts(Path spawner) throws IOException {
        try (Descriptor noRunner = Descriptor.open(Path.of("/dev/null"), Channel.Mode.READ)) {
            int process = Posix.check(Posix.spawn(Utf8.encode(spawner.toString()), noRunner.number()));
            if (Posix.await(process) != 0) {
                throw new IOException("they do not start here, perhaps as they were built for a newer glibc");
            }
        }
    }

    private static Path unpack() throws IOException {
        var files = new HashMap<String, byte[]>();
        for (String name : FILES) {
            files.put(name, resource(name));
        }
        return Cache.executables("native-" + new String(resource("stamp"), UTF_8), files);
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = NativeParts.class.getResourceAsStream("native/" + name)) {
            if (in == null) {
                throw new IOException("built without a C compiler");
            }
            return in.readAllBytes();
        }
    }
}
