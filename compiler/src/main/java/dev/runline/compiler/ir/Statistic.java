package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Trace;

/** A counter that {@code opt -stats} prints. It starts from zero in each command, even in a static field. */
public final class Statistic {
    private final String group;
    private final String description;

    /**
     * Statistics that are alike in both strings share one count.
     *
     * @param group one word, usually the name of the pass
     * @param description one line, such as "Number of loads removed"
     */
    public Statistic(String group, String description) {
        if (group.isEmpty() || group.chars().anyMatch(Character::isWhitespace)) {
            throw new IllegalArgumentException("a statistic's group must be one word, not '" + group + "'");
        }
        if (description.lines().count() != 1 || description.endsWith("\n")) {
            throw new IllegalArgumentException("a statistic's description must be one line");
        }
        this.group = group;
        this.description = description;
    }

    public void increment() {
        add(1);
    }

    public void add(long amount) {
        if (amount < 0) {
            throw new IllegalArgumentException("a statistic cannot go down, as by " + amount);
        }
        Trace.count(group, description, amount);
    }
}
