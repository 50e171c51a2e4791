package dev.runline.compiler.passes;

import dev.runline.compiler.llvm.Trace;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** The times of Java passes, in the table that LLVM prints for its own. */
final class Timings {
    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final Map<String, Times> passes = new HashMap<>();

    /** In nanoseconds. */
    record Times(long user, long cpu, long wall) {
        Times plus(Times other) {
            return new Times(user + other.user, cpu + other.cpu, wall + other.wall);
        }

        long[] columns() {
            return new long[] {user, cpu - user, cpu, wall};
        }
    }

    Times now() {
        return new Times(threads.getCurrentThreadUserTime(), threads.getCurrentThreadCpuTime(), System.nanoTime());
    }

    void add(String pass, Times start) {
        Times end = now();
        long cpu = end.cpu() - start.cpu();
        // User time goes in ticks, which may be longer than the whole pass.
        passes.merge(
                pass, new Times(Math.min(cpu, end.user() - start.user()), cpu, end.wall() - start.wall()), Times::plus);
    }

    String report() {
        if (passes.isEmpty()) {
            return "";
        }
        Times total = passes.values().stream().reduce(new Times(0, 0, 0), Times::plus);
        StringBuilder text = new StringBuilder(Trace.banner("Java pass execution timing report"));
        text.append(String.format(
                Locale.ROOT,
                "  Total Execution Time: %.4f seconds (%.4f wall clock)\n\n",
                total.cpu() / 1e9,
                total.wall() / 1e9));
        text.append("   ---User Time---   --System Time--   --User+System--   ---Wall Time---  --- Name ---\n");
        passes.entrySet().stream()
                .sorted(Comparator.comparingLong(pass -> -pass.getValue().wall()))
                .forEach(pass -> text.append(row(pass.getKey(), pass.getValue(), total)));
        return text + row("Total", total, total) + "\n";
    }

    private static String row(String name, Times times, Times total) {
        StringBuilder row = new StringBuilder();
        long[] parts = times.columns();
        long[] wholes = total.columns();
        for (int i = 0; i < parts.length; i++) {
            double share = wholes[i] == 0 ? 0 : 100.0 * parts[i] / wholes[i];
            row.append(String.format(Locale.ROOT, "  %7.4f (%5.1f%%)", parts[i] / 1e9, share));
        }
        return row + "  " + name + "\n";
    }
}
