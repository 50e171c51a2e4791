package dev.runline.harness.process.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Java reads the working folder once, at start-up. This tells both of its file APIs of a change. */
record WorkingDirectory(Consumer<byte[]> ofPaths, Consumer<String> ofFiles) {
    /** Empty on a JDK whose insides differ. A worker then serves only the command that it was started for. */
    static Optional<WorkingDirectory> find() {
        try {
            Object files = JdkFields.ofClass("java.io.File", Runtime.version().feature() < 21 ? "fs" : "FS");
            return Optional.of(new WorkingDirectory(
                    JdkFields.setter(
                            FileSystems.getDefault(), "sun.nio.fs.UnixFileSystem", "defaultDirectory", byte[].class),
                    JdkFields.setter(files, "java.io.UnixFileSystem", "userDir", String.class)));
        } catch (ReflectiveOperationException otherInsides) {
            return Optional.empty();
        }
    }

    /** Asks the system each time, since a link on the way to the folder may lead elsewhere by now. */
    void follow(Path directory) throws IOException {
        String name = directory.toRealPath().toString();
        ofPaths.accept(name.getBytes(UTF_8));
        ofFiles.accept(name);
        System.setProperty("user.dir", name);
    }
}
