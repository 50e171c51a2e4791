package dev.runline.harness.shell;

import dev.runline.harness.process.Capture;
import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Command;
import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.shell.syntax.BashCommand;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.result.Failure;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The bash that runs a test's script, and what it printed. */
final class BashProcess {
    private final ScriptContext session;
    private final Path file;
    private final Capture out = new Capture();
    private final Capture err = new Capture();
    private Optional<Exit> exit = Optional.empty();

    /** Throws for a script that would not run all of its lines, or not on the tools that are meant. */
    BashProcess(ScriptContext session, List<Statement> statements, String script) throws IOException {
        this.session = session;
        this.file = session.write(".script", Utf8.encode(script));
        for (Statement statement : statements) {
            BashCommand outline = statement.outline();
            if (outline.has(BashCommand.Kind.OPEN_DOCUMENT)) {
                throw new ScriptException(
                        statement.line().number(),
                        "the here-document takes all the RUN lines below it, since none is its delimiter alone");
            }
            for (String program : outline.programs()) {
                session.find(program, session.environment(), session.directory());
            }
        }
    }

    /** What bash says against the script's syntax. */
    Optional<String> syntaxError() throws IOException {
        var said = new Capture();
        return spawn(List.of("-n", file.toString()), new Stdio(Channel.NULL, said, said))
                        .succeeded()
                ? Optional.empty()
                : Optional.of(said.text());
    }

    Exit run() throws IOException {
        return run(Channel.NULL, out);
    }

    Exit run(Channel stdin, Channel stdout) throws IOException {
        Exit ended = spawn(List.of(file.toString()), new Stdio(stdin, stdout, err));
        exit = Optional.of(ended);
        return ended;
    }

    /** Also for a bash that was stopped. */
    void record() {
        session.transcript().command(List.of("bash", file.toString()), out, err, exit);
    }

    Failure failure(RunLine line) {
        Exit ended = exit.orElseThrow();
        return line.failure(
                ended,
                ended.code() == Exit.killedBy(Exit.SIGPIPE).code()
                        ? "a command died of SIGPIPE, since its reader had ended"
                        : "the command " + ended.describe(err.text()));
    }

    static ScriptException endedEarly(RunLine line) {
        return new ScriptException(
                line.number(),
                "the script ended with status 0 before all of its RUN lines had run;"
                        + " use REQUIRES or UNSUPPORTED to skip a test");
    }

    private Exit spawn(List<String> arguments, Stdio stdio) throws IOException {
        Environment environment =
                session.environment().with("PWD", session.directory().toString());
        return session.sandbox().spawn(Command.of(session.bash(), arguments, session.directory(), environment), stdio);
    }
}
