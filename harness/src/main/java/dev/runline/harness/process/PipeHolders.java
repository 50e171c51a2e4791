package dev.runline.harness.process;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds, through /proc, the background processes that keep a pipe from ending. */
public final class PipeHolders {
    /** How long a background process may keep a pipe open after its command has ended. */
    static final int GRACE_MILLIS = 250;

    private PipeHolders() {}

    static void killWriters(Descriptor readEnd) throws IOException {
        String pipe = Files.readSymbolicLink(Path.of("/proc/self/fd/" + readEnd.number()))
                .toString();
        // A holder may fork while it is being hunted, so look again for as long as one is found.
        boolean found = true;
        for (int round = 0; found && round < 20 && !readEnd.awaitHangUp(10 * round); round++) {
            found = false;
            for (ProcessHandle process : ProcessHandle.current().descendants().toList()) {
                if (pipes(process, PosixFilePermission.OWNER_WRITE).contains(pipe)) {
                    found |= process.destroyForcibly();
                }
            }
        }
    }

    /**
     * Does the same for the pipes that a shell makes itself, until {@code ended}: kills the orphans that write to a pipe
     * which the shell, or a command that it is waiting for, still reads.
     */
    public static void watchShell(Path script, CountDownLatch ended) throws InterruptedException {
        Set<ProcessHandle> suspects = Set.of();
        Optional<ProcessHandle> shell = Optional.empty();
        while (!ended.await(GRACE_MILLIS, TimeUnit.MILLISECONDS)) {
            // Descendants come nearest first, so this is the shell itself and not a subshell.
            shell = shell.or(() -> ProcessHandle.current()
                    .descendants()
                    .filter(process -> List.of(process.info().arguments().orElse(new String[0]))
                            .equals(List.of(script.toString())))
                    .findFirst());
            Set<ProcessHandle> holders = shell.map(PipeHolders::orphanedWriters).orElse(Set.of());
            holders.stream().filter(suspects::contains).forEach(ProcessHandle::destroyForcibly);
            suspects = holders;
        }
    }

    private static Set<ProcessHandle> orphanedWriters(ProcessHandle shell) {
        List<ProcessHandle> adopted = shell.parent().stream()
                .flatMap(ProcessHandle::children)
                .filter(child -> !child.equals(shell))
                .toList();
        if (adopted.isEmpty()) {
            return Set.of();
        }
        var read = new HashSet<String>();
        family(shell).forEach(process -> read.addAll(pipes(process, PosixFilePermission.OWNER_READ)));
        return adopted.stream()
                .flatMap(PipeHolders::family)
                .filter(process -> !Collections.disjoint(read, pipes(process, PosixFilePermission.OWNER_WRITE)))
                .collect(Collectors.toSet());
    }

    private static Stream<ProcessHandle> family(ProcessHandle process) {
        return Stream.concat(Stream.of(process), process.descendants());
    }

    /** A descriptor's link has the permissions of the way in which it is open. */
    private static Set<String> pipes(ProcessHandle process, PosixFilePermission way) {
        var pipes = new HashSet<String>();
        try (var links = Files.newDirectoryStream(Path.of("/proc/" + process.pid() + "/fd"))) {
            for (Path link : links) {
                String target = Files.readSymbolicLink(link).toString();
                if (target.startsWith("pipe:")
                        && Files.getPosixFilePermissions(link, LinkOption.NOFOLLOW_LINKS)
                                .contains(way)) {
                    pipes.add(target);
                }
            }
        } catch (IOException | DirectoryIteratorException ended) {
            pipes.clear();
        }
        return pipes;
    }
}
