package dev.runline.compiler.llvm;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The statistics and the debug switch of the command that is running. Outside a command nothing is recorded. */
public final class Trace implements AutoCloseable {
    private static volatile @Nullable Trace current;

    private final Map<String, Map<String, Long>> groups = new TreeMap<>();
    private volatile boolean debugging;

    private Trace() {}

    /** Starts from zero, and records until it is closed. */
    public static Trace begin() {
        Trace trace = new Trace();
        current = trace;
        return trace;
    }

    public static void count(String group, String description, long amount) {
        Trace trace = current;
        if (trace != null && amount != 0) {
            trace.add(group, description, amount);
        }
    }

    public static boolean isDebugging() {
        Trace trace = current;
        return trace != null && trace.debugging;
    }

    public void setDebugging(boolean debugging) {
        this.debugging = debugging;
    }

    /** The counts above zero in LLVM's format, or nothing if there is none. */
    public synchronized String statistics() {
        int countWidth = 0;
        int groupWidth = 0;
        for (var group : groups.entrySet()) {
            groupWidth = Math.max(groupWidth, group.getKey().length());
            countWidth = Math.max(
                    countWidth,
                    Collections.max(group.getValue().values()).toString().length());
        }
        StringBuilder lines = new StringBuilder();
        for (var group : groups.entrySet()) {
            for (var counter : group.getValue().entrySet()) {
                String count = counter.getValue().toString();
                lines.append(" ".repeat(countWidth - count.length()) + count + " " + group.getKey())
                        .append(" ".repeat(groupWidth - group.getKey().length()) + " - " + counter.getKey() + "\n");
            }
        }
        return lines.isEmpty() ? "" : banner("... Statistics Collected ...") + "\n" + lines + "\n";
    }

    /** The heading of one of LLVM's reports. */
    public static String banner(String title) {
        String rule = "===" + "-".repeat(73) + "===\n";
        return rule + " ".repeat((80 - title.length()) / 2) + title + "\n" + rule;
    }

    @Override
    public void close() {
        current = null;
    }

    private synchronized void add(String group, String description, long amount) {
        groups.computeIfAbsent(group, name -> new TreeMap<>()).merge(description, amount, Long::sum);
    }
}
