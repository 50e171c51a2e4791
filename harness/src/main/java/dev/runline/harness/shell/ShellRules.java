package dev.runline.harness.shell;

import dev.runline.harness.shell.syntax.Dialect;

/** How a kind of suite reads its command lines, and what makes its script fail. */
public record ShellRules(Dialect dialect, boolean pipefail, Failing failing) {
    public static final ShellRules RUNLINE = new ShellRules(Dialect.BASH, true, Failing.ANY_COMMAND);
    public static final ShellRules DEJAGNU = new ShellRules(Dialect.BASH, false, Failing.LAST_COMMAND);

    public enum Failing {
        /** Any command whose status no {@code ||} or condition takes up. */
        ANY_COMMAND,
        /** The last command of any line. */
        ANY_LINE,
        /** The same, and any command that writes to the test's stderr, as under Tcl's exec. */
        ANY_LINE_OR_STDERR,
        /** The last command of the script. */
        LAST_COMMAND
    }

    /** lit's external shell, which gives each line to bash as it is. */
    boolean isLitsBash() {
        return dialect == Dialect.BASH && failing == Failing.ANY_LINE;
    }

    /** How much a pipe's reader may leave unread before the writer gets SIGPIPE. Under lit's bash, what the pipe holds. */
    long maxUnread() {
        return isLitsBash() || failing == Failing.ANY_LINE_OR_STDERR ? 64 << 10 : 128 << 20;
    }

    public static ShellRules ofLit(boolean external, boolean pipefail) {
        return new ShellRules(external ? Dialect.BASH : Dialect.LIT, pipefail, Failing.ANY_LINE);
    }

    /** For lines that were made from Tcl's words, and so hold only pipelines. */
    public static ShellRules ofTcl(boolean stderrFails) {
        return new ShellRules(Dialect.BASH, true, stderrFails ? Failing.ANY_LINE_OR_STDERR : Failing.ANY_LINE);
    }
}
