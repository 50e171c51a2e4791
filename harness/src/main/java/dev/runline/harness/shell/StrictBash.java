package dev.runline.harness.shell;

import dev.runline.harness.shell.syntax.BashCommand;
import dev.runline.harness.shell.syntax.BashCommand.Kind;
import dev.runline.harness.support.text.ShellQuoting;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Makes bash treat a command as the built-in shell would: no failure passes unseen, and no writer races with SIGPIPE. */
final class StrictBash {
    /**
     * The trap notes the status of {@code a} in {@code c $(a)} and {@code c <(a)}, which bash drops. SIGPIPE and SIGTERM only
     * say that a subshell was no longer wanted. {@code runline_check} repeats a status as a simple command's, which -e sees.
     * {@code runline_note} does the trap's work where -e is off, for a status of at least its argument.
     * {@code runline_reader} discards what a pipe's reader leaves; a function or eval is left alone, since -e is off before {@code ||}.
     */
    private static final String PROLOGUE = """
        exec 202>>%s
        set -eE +h; shopt -s inherit_errexit 2>/dev/null || :
        runline_trap() {
          local runline_status=$?
          trap 'runline_status=$?; [[ $BASH_SUBSHELL = 0 || $- != *e* || $runline_status = 14[13] ]] ||
            builtin echo "exit status $runline_status in a subshell: $BASH_COMMAND" >&202' ERR
          return $runline_status
        }
        runline_trap || :
        runline_check() { return; }
        runline_note() {
          local runline_status=$?
          [[ $runline_status -lt $1 || $runline_status = 14[13] || $- != *e* ]] ||
            builtin echo "exit status $runline_status in a substitution" >&202
          return $runline_status
        }
        runline_reader() {
          local runline_status=0
          if [[ ${1-} = @(eval|source|.) ]] || declare -F -- "${1-}" >/dev/null; then "$@" 207<&-; return; fi
          "$@" 207<&- || runline_status=$?
          if [[ -p /dev/fd/207 ]] && read -r -d '' -n 1 -t 10 -u 207 _; then
            PATH=/usr/bin:/bin timeout 3 head -c %d <&207 >/dev/null || :
          fi
          return $runline_status
        }
        """;

    private static final String STOP_IF_SUBSHELL_FAILED = "[[ ! -s /dev/fd/202 ]] || exit 1\n";

    /** bash does not wait for a process substitution. Each inherits this pipe, which thus ends when all of them have. */
    private static final String OPEN_WATCH = "exec 205> >(:); exec 206</dev/fd/205\n";

    private static final String AWAIT_WATCH = "exec 205>&-; builtin read %s -u 206 _ || :; exec 206<&-\n";

    /** A function that goes to another bash takes our calls with it. */
    private static final Pattern PASSES_FUNCTIONS = Pattern.compile("\\b(export|declare|typeset) +-\\w*f");

    private StrictBash() {}

    static String prologue(Path failures, long maxUnread) {
        return PROLOGUE.formatted(ShellQuoting.quote(failures.toString()), maxUnread);
    }

    /** The statement's text with its checks, and {@code stopIfFailed} right after it. */
    static String checked(Statement statement, String stopIfFailed) {
        String text = statement.line().text();
        BashCommand outline = statement.outline();
        if (outline.has(Kind.UNFINISHED)) {
            // The braces keep a dangling operator from taking the next line for its operand.
            return "{ " + text + "\n}\n" + stopIfFailed;
        }
        boolean watched = !outline.has(Kind.LASTING)
                && (outline.has(Kind.INPUT_SUBSTITUTION) || outline.has(Kind.OUTPUT_SUBSTITUTION));
        var script = new StringBuilder(watched ? OPEN_WATCH : "");
        script.append(
                PASSES_FUNCTIONS.matcher(text).find()
                        ? "export -f runline_check runline_note runline_reader runline_trap\n"
                        : "");
        int done = 0;
        for (BashCommand.Mark mark : outline.marks()) {
            int at = Math.min(mark.at(), text.length());
            script.append(text, done, at)
                    .append(mark.kind() == Kind.AND && text.contains("PIPESTATUS") ? "" : insertion(mark.kind()));
            done = at;
        }
        script.append(text, done, text.length()).append('\n').append(stopIfFailed);
        // One that is only read may never end, once its reader has.
        script.append(watched ? AWAIT_WATCH.formatted(outline.has(Kind.OUTPUT_SUBSTITUTION) ? "" : "-t 10") : "");
        return script.append(STOP_IF_SUBSHELL_FAILED).toString();
    }

    private static String insertion(Kind kind) {
        return switch (kind) {
            // `a; runline_check && b` means the same as `a && b`, but has -e on for a.
            // The argument keeps $_ as it is.
            case UNCHECKED_LIST, AND -> "; runline_check \"$_\" ";
            case GUARDED_START -> "{ ";
            case GUARDED_END -> "; runline_check; } ";
            // The trap does not see exit, exec or a fatal expansion, but does see the subshell that they end.
            // It is set anew, since a test may have put its own in its place.
            case SUBSTITUTION_START -> " runline_trap && :; ( ";
            case SUBSTITUTION_END -> " ); runline_check";
            case CRASH_CHECKED_END -> " ); runline_note 126";
            case CHECKED_END -> " ); runline_note 1";
            // A job's failure counts only through wait, and it must hold none of our pipes open.
            case JOB -> " 202>/dev/null 204>&- 205>&- ";
            // The copy is the pipe even if the command redirects its input.
            case PIPE_READER -> "runline_reader 207<&0 ";
            default -> "";
        };
    }
}
