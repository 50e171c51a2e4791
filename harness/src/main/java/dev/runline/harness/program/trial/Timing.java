package dev.runline.harness.program.trial;

import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.method.JitStart;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.Decimals;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** How a process ended, with the readings of {@link System#nanoTime} just before and after it. */
record Timing(Exit exit, long before, long after) {
    /** With a mark, what the JIT spent before it is code generation and not the program's. */
    Map<String, Double> metrics(Optional<JitStart.Mark> mark) {
        var metrics = new TreeMap<String, Double>();
        long wall = exit.usage().map(usage -> usage.wall().toNanos()).orElse(after - before);
        long running =
                mark.map(at -> Math.max(0, Math.min(wall, after - at.nanos()))).orElse(wall);
        metrics.put("exec_time", running / 1e9);
        if (mark.isPresent()) {
            metrics.put(BuiltProgram.CODEGEN_TIME, (wall - running) / 1e9);
        }
        exit.usage().ifPresent(usage -> {
            metrics.put("user_time", since(usage.user(), mark.map(JitStart.Mark::user)));
            metrics.put("system_time", since(usage.system(), mark.map(JitStart.Mark::system)));
            metrics.put("peak_memory", (double) usage.peakBytes());
            usage.instructions().ifPresent(count -> metrics.put("instructions", (double) count));
        });
        return metrics;
    }

    private static double since(Duration total, Optional<Duration> earlier) {
        return Math.max(0, Decimals.seconds(total.minus(earlier.orElse(Duration.ZERO))));
    }
}
