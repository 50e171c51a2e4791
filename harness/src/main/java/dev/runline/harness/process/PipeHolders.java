package dev.runline.harness.process;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;

/** Finds, through /proc, the processes that can still write to a pipe. */
final class PipeHolders {
    private PipeHolders() {}

    static void killWriters(Descriptor readEnd) throws IOException {
        Path pipe = Files.readSymbolicLink(Path.of("/proc/self/fd/" + readEnd.number()));
        // A holder may fork while it is being hunted, so look again for as long as one is found.
        boolean found = true;
        for (int round = 0; found && round < 20 && !readEnd.awaitHangUp(10 * round); round++) {
            found = false;
            for (ProcessHandle process : ProcessHandle.current().descendants().toList()) {
                if (writes(process, pipe)) {
                    found |= process.destroyForcibly();
                }
            }
        }
    }

    private static boolean writes(ProcessHandle process, Path pipe) {
        try (var links = Files.newDirectoryStream(Path.of("/proc/" + process.pid() + "/fd"))) {
            for (Path link : links) {
                // The link's own permissions tell which way the descriptor is open.
                if (Files.readSymbolicLink(link).equals(pipe)
                        && Files.getPosixFilePermissions(link, LinkOption.NOFOLLOW_LINKS)
                                .contains(PosixFilePermission.OWNER_WRITE)) {
                    return true;
                }
            }
            return false;
        } catch (IOException | DirectoryIteratorException ended) {
            return false;
        }
    }
}
