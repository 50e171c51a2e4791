package dev.runline.harness.process.server;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** The server branches of one running test. Whatever they have adopted is that test's, and dies with it. */
final class ServerBranches implements Closeable {
    private record Branch(Server server, int generation) {}

    private final IdentityHashMap<Server, Branch> branches = new IdentityHashMap<>();
    private final List<Server> outdated = new ArrayList<>();
    private final Set<Server> used = Collections.newSetFromMap(new IdentityHashMap<>());

    synchronized Server branchOf(Server root) throws IOException {
        Branch branch = branches.get(root);
        int generation = root.generation();
        if (branch == null || branch.generation() != generation) {
            Server fresh = root.branch();
            if (branch != null) {
                outdated.add(branch.server());
            }
            branch = new Branch(fresh, generation);
            branches.put(root, branch);
        }
        used.add(branch.server());
        return branch.server();
    }

    /** Kills what the test has started, and returns whether anything was still running. */
    synchronized boolean sweep() {
        boolean found = false;
        for (Server branch : used) {
            found |= branch.sweep();
        }
        return found;
    }

    /** Makes ready for the next test. */
    synchronized void reset() {
        used.clear();
        for (Server server : outdated) {
            server.close();
        }
        outdated.clear();
    }

    @Override
    public synchronized void close() {
        for (Branch branch : branches.values()) {
            branch.server().close();
        }
        branches.clear();
        reset();
    }
}
