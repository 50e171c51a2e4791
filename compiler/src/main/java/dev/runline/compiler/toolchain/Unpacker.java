package dev.runline.compiler.toolchain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Fills a staging folder under a lock that the kernel drops if we die, then renames it into place. */
final class Unpacker {
    private final Platform platform;
    private final Path home;
    private final Path cache;
    private final Path staging;
    private final String prefix;

    Unpacker(Platform platform, Path home) {
        this.platform = platform;
        this.home = home;
        this.cache = requireNonNull(home.getParent());
        this.staging = cache.resolve(home.getFileName() + ".partial");
        this.prefix = "org/bytedeco/llvm/" + platform.classifier + "/";
    }

    /** Waits for whoever else is unpacking, and does the work only if the folder is still not ready then. */
    void unpackUnless(Predicate<Path> ready) {
        // A file lock belongs to the whole process, so its threads must take turns first.
        synchronized (Unpacker.class) {
            try {
                Files.createDirectories(cache);
                Path lock = cache.resolve(home.getFileName() + ".lock");
                try (FileChannel channel =
                        FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                    channel.lock();
                    if (!ready.test(home)) {
                        unpack();
                    }
                }
            } catch (IOException e) {
                throw new ToolchainException(
                        cache + ": cannot unpack the embedded toolchain: " + cause(e)
                                + "; set RUNLINE_CACHE to a writable folder with 320 MB free",
                        e);
            }
        }
    }

    private void unpack() throws IOException {
        delete(staging);
        try (ZipFile jar = new ZipFile(findJar().toFile())) {
            copyExecutables(jar, Files.createDirectories(staging.resolve("bin")));
            copyLibraries(jar, Files.createDirectories(staging.resolve("lib")));
            copyHeaders(jar);
            requireRuns(staging.resolve("bin/clang"));
            Contents.write(staging);
            delete(home);
            Files.move(staging, home, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            delete(staging);
        }
    }

    /** A tool that the loader refuses exits with a status that {@code not} would accept. */
    private void requireRuns(Path tool) throws IOException {
        if (!Files.isExecutable(tool)) {
            throw new ToolchainException(cache + ": programs cannot be run from this cache, as on a file system that is"
                    + " mounted noexec; set RUNLINE_CACHE to another folder");
        }
        var builder = new ProcessBuilder(tool.toString(), "--version").redirectErrorStream(true);
        builder.environment().clear();
        Process process = builder.start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new ToolchainException("the embedded toolchain does not run on this system: "
                    + said.lines().findFirst().orElse("") + "; name your own tools with 'path' in runline.toml");
        }
    }

    private void copyExecutables(ZipFile jar, Path bin) throws IOException {
        for (String name : Bundle.EXECUTABLES) {
            Path executable = bin.resolve(name);
            copy(jar, name, executable);
            Files.setPosixFilePermissions(executable, PosixFilePermissions.fromString("rwxr-xr-x"));
            for (String alias : Bundle.ALIASES.getOrDefault(name, List.of())) {
                Files.createSymbolicLink(bin.resolve(alias), Path.of(name));
            }
        }
    }

    private void copyLibraries(ZipFile jar, Path lib) throws IOException {
        for (String name : Bundle.LIBRARIES) {
            copy(jar, name, lib.resolve(name + Bundle.ABI_SUFFIX));
            Files.createSymbolicLink(lib.resolve(name), Path.of(name + Bundle.ABI_SUFFIX));
        }
        copy(jar, Bundle.JNI_LIBRARY, lib.resolve(Bundle.JNI_LIBRARY));
    }

    private void copyHeaders(ZipFile jar) throws IOException {
        for (ZipEntry entry : Collections.list(jar.entries())) {
            if (!entry.isDirectory() && entry.getName().startsWith(prefix + Bundle.HEADERS)) {
                String name = entry.getName().substring(prefix.length());
                Path header = staging.resolve(name);
                Files.createDirectories(header.getParent());
                copy(jar, name, header);
            }
        }
    }

    private void copy(ZipFile jar, String name, Path target) throws IOException {
        ZipEntry entry = jar.getEntry(prefix + name);
        if (entry == null) {
            throw new ToolchainException(jar.getName() + ": '" + name + "' is missing; delete the jar and build again");
        }
        try (InputStream in = jar.getInputStream(entry);
                OutputStream out = new BufferedOutputStream(Files.newOutputStream(target), 1 << 18)) {
            in.transferTo(out);
        }
    }

    private Path findJar() throws IOException {
        URL library = Unpacker.class.getResource("/" + prefix + Bundle.JNI_LIBRARY);
        if (library == null || !(library.openConnection() instanceof JarURLConnection connection)) {
            throw new ToolchainException("the embedded toolchain is not on the class path; add the jar of"
                    + " org.bytedeco:llvm with the classifier " + platform.classifier);
        }
        try {
            return Path.of(connection.getJarFileURL().toURI());
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
    }

    private static void delete(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
                for (Path child : children) {
                    delete(child);
                }
            }
        }
        Files.deleteIfExists(path);
    }

    /** Java leaves the reason out of the message of these exceptions. */
    private static String cause(IOException e) {
        if (e instanceof AccessDeniedException) {
            return e.getMessage() + ": Permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return e.getMessage() + ": Not a directory";
        }
        if (e instanceof NoSuchFileException) {
            return e.getMessage() + ": No such file or directory";
        }
        return String.valueOf(e.getMessage());
    }
}
