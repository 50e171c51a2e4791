package dev.runline.harness.run;

import dev.runline.harness.suite.TestCase;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The tests still to run, in order, but holding back those whose group is full. Not thread-safe. */
final class TestQueue {
    private final Deque<TestCase> waiting;
    private final Map<String, Deque<TestCase>> heldBack = new HashMap<>();
    private final Map<String, Integer> running = new HashMap<>();

    TestQueue(List<TestCase> tests) {
        waiting = new ArrayDeque<>(tests);
    }

    /** Null if nothing can start now. The worker that finishes a group's test gets the group's next. */
    @Nullable
    TestCase take() {
        for (TestCase test = waiting.poll(); test != null; test = waiting.poll()) {
            Optional<TestCase.Group> group = test.group();
            if (group.isEmpty()) {
                return test;
            }
            String name = group.get().name();
            if (running.getOrDefault(name, 0) < group.get().limit()) {
                running.merge(name, 1, Integer::sum);
                return test;
            }
            heldBack.computeIfAbsent(name, key -> new ArrayDeque<>()).add(test);
        }
        return null;
    }

    void finished(TestCase test) {
        Optional<TestCase.Group> group = test.group();
        if (group.isPresent()) {
            running.merge(group.get().name(), -1, Integer::sum);
            Deque<TestCase> held = heldBack.get(group.get().name());
            if (held != null && !held.isEmpty()) {
                waiting.addFirst(held.pop());
            }
        }
    }

    List<TestCase> remaining() {
        var all = new ArrayList<>(waiting);
        for (Deque<TestCase> held : heldBack.values()) {
            all.addAll(held);
        }
        return all;
    }
}
