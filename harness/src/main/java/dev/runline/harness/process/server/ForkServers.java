package dev.runline.harness.process.server;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Descriptor;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Limits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One fork server for each tool and environment, since a tool's start-up code may have read any variable. */
public final class ForkServers implements Closeable {
    static final int MAX_REMEMBERED = 4096;
    static final int HUGE_CODE_AT = 16;
    static final int HUGE_DATA_AT = 300;

    /** A suite that gives every test its own environment would otherwise fill the machine. */
    private static final int MAX_SERVERS = 64;

    private static final int USES_WHILE_COPYING = 4;
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final Servers servers;
    private final Path library;
    private final Map<List<Object>, Slot> slots = new ConcurrentHashMap<>();
    private final List<Daemon> started = new CopyOnWriteArrayList<>();
    private final Set<String> served = ConcurrentHashMap.newKeySet();
    private final long startMillis = System.currentTimeMillis();
    private @Nullable Descriptor opened;
    private int borrowed;
    private boolean stopped;

    private static final class Slot {
        int uses;

        @Nullable
        Server server;
    }

    ForkServers(Servers servers, Path library) {
        this.servers = servers;
        this.library = library;
    }

    /** Empty if the command is to be spawned. Otherwise the caller must {@link #giveBack} when the command has ended. */
    Optional<Server> borrow(Command command) throws IOException {
        if (!reserve()) {
            return Optional.empty();
        }
        Optional<Server> server = Optional.empty();
        try {
            server = find(command);
            return server;
        } finally {
            if (server.isEmpty()) {
                giveBack();
            }
        }
    }

    /** False once the servers are stopped. Otherwise they stay until {@link #giveBack}. */
    synchronized boolean reserve() {
        borrowed += stopped ? 0 : 1;
        return !stopped;
    }

    synchronized void giveBack() {
        borrowed--;
        notifyAll();
    }

    /** If a message names a tool that has a server, lets the running commands end, kills every server and returns true. */
    public synchronized boolean stopIfNamedIn(List<String> messages) throws InterruptedIOException {
        if (messages.stream().noneMatch(message -> served.stream().anyMatch(message::contains))) {
            return false;
        }
        stop();
        return true;
    }

    /** Lets the running commands end, and kills every server. */
    public synchronized void stop() throws InterruptedIOException {
        stopped = true;
        try {
            while (borrowed > 0) {
                wait();
            }
        } catch (InterruptedException e) {
            throw new InterruptedIOException();
        }
        started.forEach(Daemon::kill);
    }

    private Optional<Server> find(Command command) throws IOException {
        if (!canServe(command)) {
            return Optional.empty();
        }
        List<Object> key = key(command);
        if (slots.size() < MAX_REMEMBERED) {
            slots.putIfAbsent(key, new Slot());
        }
        Slot slot = slots.get(key);
        if (slot == null) {
            return Optional.empty();
        }
        synchronized (slot) {
            // A server for a single command would be a loss.
            if (++slot.uses == 2 && started.size() < MAX_SERVERS) {
                slot.server = start(command).map(Daemon::server).orElse(null);
            }
            if (slot.server != null) {
                warm(slot.server, slot.uses);
            }
            return Optional.ofNullable(slot.server);
        }
    }

    /** Copying LLVM's code costs about ten commands' page faults, and its data, which is faulted less, many more. */
    private static void warm(Server server, int uses) throws IOException {
        if (uses == HUGE_CODE_AT || uses == HUGE_DATA_AT) {
            server.moveToHugePages(uses == HUGE_CODE_AT ? Protocol.HUGE_CODE : Protocol.HUGE_DATA);
        } else if (uses == HUGE_CODE_AT + USES_WHILE_COPYING || uses == HUGE_DATA_AT + USES_WHILE_COPYING) {
            server.nextGeneration();
        }
    }

    /** Spawns the tool from now on, since its files have changed. The server stays, as its commands may still be running. */
    void retire(Command command) {
        Slot slot = requireNonNull(slots.get(key(command)));
        synchronized (slot) {
            slot.server = null;
        }
    }

    /** The address space is laid out at exec, by the limits of that moment. */
    static boolean canServe(Command command) {
        return command.limits().isEmpty();
    }

    static List<Object> key(Command command) {
        return List.of(
                command.executable(),
                command.words().get(0),
                command.environment().shared());
    }

    /** Starts a server for the command, to see whether that works. */
    public boolean canStart(Command command) throws IOException {
        return start(command).isPresent();
    }

    private Optional<Daemon> start(Command command) throws IOException {
        return start(command, servers.spawner(), command.directory());
    }

    /** Empty if the tool is not fit for it. */
    Optional<Daemon> start(Command command, Server spawner, Path directory) throws IOException {
        Environment environment = command.environment().shared();
        // The loader splits LD_PRELOAD at these, and would run the tool for real without the library.
        boolean loadable =
                library.toString().indexOf(' ') < 0 && library.toString().indexOf(':') < 0;
        if (environment.get("LD_PRELOAD").isPresent()
                || environment.get("LD_AUDIT").isPresent()
                || hasChanged(command.executable())
                || !ForkFitness.canBeForked(command.executable(), library)) {
            return Optional.empty();
        }
        var server = new Command(
                command.executable(),
                command.words().subList(0, 1),
                directory,
                environment.with(Map.of(
                        "LD_PRELOAD",
                        loadable ? library.toString() : pathThroughProc(),
                        "RUNLINE_RUN_START",
                        Long.toString(startMillis))),
                Limits.NONE);
        var daemon = new Daemon(spawner, server);
        if (daemon.awaitReady(PATIENCE) && !daemon.hasPrinted()) {
            started.add(daemon);
            served.add(String.valueOf(command.executable().getFileName()));
            served.add(String.valueOf(command.executable().toRealPath().getFileName()));
            return Optional.of(daemon);
        }
        daemon.close();
        return Optional.empty();
    }

    /** What a test has made, it may overwrite, and the kernel refuses that while a server runs it. */
    private boolean hasChanged(Path executable) throws IOException {
        return ((FileTime) Files.getAttribute(executable, "unix:ctime")).toMillis() >= startMillis;
    }

    /** Tells whether a path is the preloaded library's, or leads to it. */
    Predicate<String> libraryPaths() throws IOException {
        String real = library.toRealPath().toString();
        String descriptors = ownDescriptors();
        return path -> path.equals(real) || path.startsWith(descriptors);
    }

    private static String ownDescriptors() {
        return "/proc/" + ProcessHandle.current().pid() + "/fd/";
    }

    /** Another name for the library, through a descriptor that stays open for the run. */
    private synchronized String pathThroughProc() throws IOException {
        if (opened == null) {
            opened = Descriptor.open(library, Channel.Mode.READ);
        }
        return ownDescriptors() + opened.number();
    }

    @Override
    public synchronized void close() {
        for (Daemon daemon : started) {
            daemon.close();
        }
        if (opened != null) {
            opened.close();
        }
    }
}
