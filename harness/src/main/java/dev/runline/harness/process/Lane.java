package dev.runline.harness.process;

import java.io.Closeable;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** The server branches of one running test. Whatever they have adopted is that test's, and dies with it. */
final class Lane implements Closeable {
    private final IdentityHashMap<Server, Server> branches = new IdentityHashMap<>();
    private final Set<Server> used = Collections.newSetFromMap(new IdentityHashMap<>());

    synchronized Server branchOf(Server root) throws IOException {
        Server branch = branches.get(root);
        if (branch == null) {
            branch = root.branch();
            branches.put(root, branch);
        }
        used.add(branch);
        return branch;
    }

    /** Kills what the test has started. */
    synchronized void sweep() {
        for (Server branch : used) {
            branch.sweep();
        }
    }

    /** Makes ready for the next test. */
    synchronized void reset() {
        used.clear();
    }

    @Override
    public synchronized void close() {
        for (Server branch : branches.values()) {
            branch.close();
        }
        branches.clear();
        used.clear();
    }
}
