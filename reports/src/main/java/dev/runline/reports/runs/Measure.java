package dev.runline.reports.runs;

import dev.runline.harness.support.text.Decimals;
import java.util.Locale;

/**
 * What a metric's name says of it.
 *
 * @param method such as {@code llc}; empty for a metric that has none
 * @param base the name without the method
 */
public record Measure(String method, String base, Kind kind) {
    public enum Kind {
        /** The time of a program's run. */
        RUN_TIME,
        /** The user's or the system's share of that, which is too coarse to judge alone. */
        CPU_TIME,
        BUILD_TIME,
        MEMORY,
        INSTRUCTIONS,
        /** The only kind of which more is better. */
        SCORE,
        /** The only kind that is the same each time it is measured. */
        SIZE,
        OTHER
    }

    public static Measure of(String metric) {
        if (metric.startsWith("size.")) {
            // llvm-test-suite's sizes of sections, such as size..text.
            return new Measure("", metric, Kind.SIZE);
        }
        int dot = metric.lastIndexOf('.');
        Kind kind = kind(metric.substring(dot + 1));
        return kind == Kind.OTHER || dot < 0
                ? new Measure("", metric, kind)
                : new Measure(metric.substring(0, dot), metric.substring(dot + 1), kind);
    }

    private static Kind kind(String base) {
        return switch (base) {
            case "exec_time", "execution_time", "wall_time" -> Kind.RUN_TIME;
            case "user_time", "system_time", "sys_time" -> Kind.CPU_TIME;
            case "compile_time", "opt_time", "codegen_time", "link_time" -> Kind.BUILD_TIME;
            case "peak_memory", "mem_bytes" -> Kind.MEMORY;
            case "instructions" -> Kind.INSTRUCTIONS;
            case "score" -> Kind.SCORE;
            case "size", "code_size", "text_size", "bitcode_size", "size_bytes" -> Kind.SIZE;
            default -> Kind.OTHER;
        };
    }

    /** The name of another metric or label of the same method. */
    public String sibling(String otherBase) {
        return method.isEmpty() ? otherBase : method + "." + otherBase;
    }

    /** Whether only the binary and the machine decide it, so that an identical binary clears the compiler. */
    public boolean isOfTheBinary() {
        return kind != Kind.BUILD_TIME && kind != Kind.SIZE && kind != Kind.OTHER;
    }

    public boolean isTime() {
        return kind == Kind.RUN_TIME || kind == Kind.CPU_TIME || kind == Kind.BUILD_TIME;
    }

    /** Whether a change of it is news, where nothing but the name is known. */
    public boolean isWatched() {
        return kind != Kind.CPU_TIME && kind != Kind.OTHER;
    }

    /** "s", "B" or nothing. */
    public String unit() {
        return isTime() ? "s" : kind == Kind.MEMORY || kind == Kind.SIZE ? "B" : "";
    }

    /** For people, such as "12.3 ms". */
    public String show(double value) {
        double size = Math.abs(value);
        if (isTime()) {
            return size >= 1 || size == 0
                    ? digits(value) + " s"
                    : size >= 1e-3
                            ? digits(value * 1e3) + " ms"
                            : size >= 1e-6 ? digits(value * 1e6) + " µs" : digits(value * 1e9) + " ns";
        } else if (unit().equals("B")) {
            return size >= 1e7
                    ? digits(value / 1e6) + " MB"
                    : size >= 1e5 ? digits(value / 1e3) + " kB" : Math.round(value) + " B";
        }
        return value == (long) value ? Long.toString((long) value) : digits(value);
    }

    /** A ratio as a change, such as "+12.3%". */
    public static String percent(double ratio) {
        String change = Decimals.fixed((ratio - 1) * 100, 1);
        return (change.startsWith("-") ? "" : "+") + change + "%";
    }

    private static String digits(double value) {
        double size = Math.abs(value);
        if (size != 0 && (size < 0.1 || size >= 1e15)) {
            return String.format(Locale.ROOT, "%.3g", value);
        }
        return Decimals.fixed(value, size >= 99.95 || size == 0 ? 0 : size >= 9.995 ? 1 : size >= 0.9995 ? 2 : 3);
    }
}
