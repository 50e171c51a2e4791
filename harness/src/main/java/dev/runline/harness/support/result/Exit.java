package dev.runline.harness.support.result;

import dev.runline.harness.support.text.Utf8;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * How a command ended.
 *
 * @param code the exit status, or as a shell gives it for a signal: 128 more than its number
 * @param signal the signal that killed it, or 0
 */
public record Exit(int code, int signal, Optional<Usage> usage) {
    public static final Exit SUCCESS = of(0);
    public static final int SIGABRT = 6;
    public static final int SIGPIPE = 13;

    private static final int MAX_REASON = 400;
    private static final String SIGNALS = "Hangup,Interrupt,Quit,Illegal instruction,Trace/breakpoint trap,Aborted,"
            + "Bus error,Floating point exception,Killed,User defined signal 1,Segmentation fault,"
            + "User defined signal 2,Broken pipe,Alarm clock,Terminated,Stack fault,Child exited,Continued,"
            + "Stopped (signal),Stopped,Stopped (tty input),Stopped (tty output),Urgent I/O condition,"
            + "CPU time limit exceeded,File size limit exceeded,Virtual timer expired,Profiling timer expired,"
            + "Window changed,I/O possible,Power failure,Bad system call";

    /** What the kernel counted for a process and the children that it waited for. */
    public record Usage(Duration wall, Duration user, Duration system, long peakBytes, OptionalLong instructions) {}

    public static Exit of(int code) {
        return new Exit(code & 0xFF, 0, Optional.empty());
    }

    public static Exit killedBy(int signal) {
        return new Exit(128 + signal, signal, Optional.empty());
    }

    public boolean succeeded() {
        return code == 0;
    }

    public boolean crashed() {
        return signal != 0;
    }

    /** Whether SIGHUP, SIGINT, SIGKILL or SIGTERM ended it, or a command of which it is the shell. */
    public boolean wasToldToStop() {
        return code == 128 + 1 || code == 128 + 2 || code == 128 + 9 || code == 128 + 15;
    }

    /** As strsignal names it. */
    public String signalName() {
        String[] names = SIGNALS.split(",", -1);
        return signal >= 1 && signal <= names.length ? names[signal - 1] : "Unknown signal " + signal;
    }

    /** With the line of the command's output that most likely says why. */
    public String describe(String printed) {
        String why = why(printed);
        return describe() + (why.isEmpty() ? "" : ": " + why);
    }

    /** The line of a failed command's output that most likely says why, or nothing. */
    public static String why(String printed) {
        String line = printed.lines()
                .filter(Exit::complains)
                .findFirst()
                .or(() -> printed.lines().findFirst())
                .orElse("")
                .strip();
        return Utf8.withoutControls(line.substring(0, Math.min(line.length(), MAX_REASON)));
    }

    /** As {@link #why}, for a log in which the last line is a better guess than the first. */
    public static String whyAtEnd(String printed) {
        String text = printed.strip();
        return why(text.lines()
                .filter(line -> !line.startsWith("$ "))
                .filter(Exit::complains)
                .findFirst()
                .orElse(text.substring(text.lastIndexOf('\n') + 1)));
    }

    private static boolean complains(String line) {
        String lower = line.toLowerCase(Locale.ROOT);
        return lower.contains("error:")
                || lower.contains("error ")
                || lower.contains("assertion ")
                || lower.contains("undefined reference")
                || lower.contains("multiple definition")
                || lower.contains("cannot find");
    }

    public String describe() {
        return crashed()
                ? "crashed with signal " + signal + " (" + signalName() + ")"
                : "failed with exit status " + code;
    }
}
