package dev.runline.harness.process.server;

import dev.runline.harness.process.Access;
import dev.runline.harness.process.Command;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The fork servers under one observer. Each starts between two tests, so that its start-up has a log of its own, which is
 * then part of the log of each test that it serves.
 */
final class ObservedForks {
    /** There is an observer for each job. */
    private static final int MAX_SERVERS = 12;

    private record Fork(Server server, List<Access> startUp, boolean hasBreakpoints) {}

    private final ForkServers starter;
    private final Path directory;
    private final Map<List<Object>, Integer> uses = new HashMap<>();
    private final Map<List<Object>, Fork> forks = new HashMap<>();
    private final List<Command> wanted = new ArrayList<>();
    private final Set<List<Object>> used = new LinkedHashSet<>();
    private final List<Access> inherited = new ArrayList<>();
    private int started;

    /** The servers start in {@code directory}, which is one that no tool has reason to look into. */
    ObservedForks(ForkServers starter, Path directory) {
        this.starter = starter;
        this.directory = directory;
    }

    /** Empty if the command is to be spawned. Otherwise the running test now depends on the server's start-up. */
    synchronized Optional<Server> find(Command command) throws IOException {
        if (!ForkServers.canServe(command)) {
            return Optional.empty();
        }
        List<Object> key = ForkServers.key(command);
        if (uses.size() >= ForkServers.MAX_REMEMBERED && !uses.containsKey(key)) {
            return Optional.empty();
        }
        int count = uses.merge(key, 1, Integer::sum);
        Fork fork = forks.get(key);
        if (fork == null) {
            // A server for a single command would be a loss.
            if (count == 2) {
                wanted.add(command);
            }
            return Optional.empty();
        }
        if (used.add(key)) {
            inherited.addAll(fork.startUp());
        }
        // Code with breakpoints must stay shared with the observer.
        if (count == ForkServers.HUGE_CODE_AT && !fork.hasBreakpoints()) {
            fork.server().moveToHugePages(Protocol.HUGE_CODE);
        } else if (count == ForkServers.HUGE_DATA_AT) {
            fork.server().moveToHugePages(Protocol.HUGE_DATA);
        }
        return Optional.of(fork.server());
    }

    /** Spawns the tool from now on. The server stays, as its commands may still be running. */
    synchronized void retire(Command command) {
        forks.remove(ForkServers.key(command));
    }

    /** At the end of a test: what the servers that it used had done before. */
    synchronized List<Access> takeStartUps() {
        List<Access> taken = List.copyOf(inherited);
        inherited.clear();
        used.clear();
        return taken;
    }

    /** The observer has ended, so no more can start. */
    synchronized void abandon() {
        wanted.clear();
    }

    /** For the time between two tests. {@code log} gives what has happened since it was last asked. */
    synchronized void startWanted(Server spawner, Supplier<List<Access>> log) throws IOException {
        while (!wanted.isEmpty() && started < MAX_SERVERS && starter.reserve()) {
            try {
                start(wanted.remove(0), spawner, log);
            } finally {
                starter.giveBack();
            }
        }
    }

    private void start(Command command, Server spawner, Supplier<List<Access>> log) throws IOException {
        Optional<Daemon> daemon = starter.start(command, spawner, directory);
        Optional<List<Access>> startUp = toolsOwn(log.get());
        if (daemon.isPresent() && startUp.isPresent()) {
            started++;
            boolean hasBreakpoints = startUp.get().stream().anyMatch(access -> access.kind() == Access.Kind.FUNCTIONS);
            forks.put(ForkServers.key(command), new Fork(daemon.get().server(), startUp.get(), hasBreakpoints));
        } else {
            daemon.ifPresent(Daemon::kill);
        }
    }

    /** Empty if the start-up wrote a file, used its folder or was not all seen: then each command needs its own. */
    private Optional<List<Access>> toolsOwn(List<Access> accesses) throws IOException {
        String folder = directory.toRealPath().toString();
        Predicate<String> isLibrary = starter.libraryPaths();
        var own = new ArrayList<Access>();
        boolean hasEntered = false;
        for (Access access : accesses) {
            boolean onlyLooks = switch (access.kind()) {
                case LOOK, READ, LOAD, FUNCTIONS, END -> true;
                default -> false;
            };
            if (!hasEntered && access.text().equals(folder)) {
                hasEntered = true;
            } else if (access.kind() != Access.Kind.END && !isLibrary.test(access.text())) {
                if (!onlyLooks || (access.text() + "/").startsWith(folder + "/")) {
                    return Optional.empty();
                }
                own.add(access);
            }
        }
        return Optional.of(own);
    }
}
