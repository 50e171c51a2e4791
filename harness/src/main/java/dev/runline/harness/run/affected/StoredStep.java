package dev.runline.harness.run.affected;

import dev.runline.harness.process.FileStatus;
import dev.runline.harness.support.text.Utf8;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What a build step took from its program's scratch folder, what it left there, and what it printed. */
record StoredStep(List<Input> inputs, List<Output> outputs, String printed) {
    private static final long MAX_BYTES = 256 << 20;
    private static final int PERMISSIONS = 0777;

    /** A file, or a folder. */
    static final class Output {
        private final String path;
        private final int mode;
        private final byte[] content;

        private Output(String path, int mode, byte[] content) {
            this.path = path;
            this.mode = mode;
            this.content = content;
        }

        static Output read(String path, FileStatus status) throws IOException {
            if (!status.isFolder() && !(status.isFile() && status.size() <= MAX_BYTES)) {
                throw new FileSystemException(path, null, "is no ordinary file of up to " + (MAX_BYTES >> 20) + " MB");
            }
            return new Output(path, status.mode(), status.isFile() ? Files.readAllBytes(Path.of(path)) : new byte[0]);
        }
    }

    void restore() throws IOException {
        for (Output output : outputs) {
            Path path = Path.of(output.path);
            if (new FileStatus(output.mode, 0, 0, 0).isFolder()) {
                Files.createDirectories(path);
            } else {
                Files.deleteIfExists(path);
                Files.write(path, output.content);
            }
            Files.setAttribute(path, "unix:mode", output.mode & PERMISSIONS);
        }
    }

    byte[] bytes() throws IOException {
        var bytes = new ByteArrayOutputStream();
        var out = new DataOutputStream(bytes);
        out.writeInt(inputs.size());
        for (Input input : inputs) {
            out.writeUTF(input.kind().name());
            out.writeUTF(input.path());
            out.writeLong(input.value());
        }
        out.writeInt(outputs.size());
        for (Output output : outputs) {
            out.writeUTF(output.path);
            out.writeInt(output.mode);
            out.writeInt(output.content.length);
            out.write(output.content);
        }
        out.write(Utf8.encode(printed));
        return bytes.toByteArray();
    }

    /** Only for bytes that are known to be whole. */
    static StoredStep parse(byte[] bytes) throws IOException {
        var in = new DataInputStream(new ByteArrayInputStream(bytes));
        var inputs = new ArrayList<Input>();
        for (int count = in.readInt(); count > 0; count--) {
            inputs.add(new Input(Input.Kind.valueOf(in.readUTF()), in.readUTF(), in.readLong()));
        }
        var outputs = new ArrayList<Output>();
        for (int count = in.readInt(); count > 0; count--) {
            outputs.add(new Output(in.readUTF(), in.readInt(), in.readNBytes(in.readInt())));
        }
        return new StoredStep(inputs, outputs, Utf8.decode(in.readAllBytes()));
    }
}
