package dev.runline.harness.shell;

import dev.runline.harness.process.Channel;
import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Stdio;
import dev.runline.harness.shell.builtin.RefusedCommandException;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.syntax.Pipeline;
import dev.runline.harness.shell.syntax.Redirect;
import dev.runline.harness.shell.syntax.SimpleCommand;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.Places;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the stages of one pipeline side by side, with their pipes and redirections. */
final class PipelineRun {
    private final Dialect dialect;
    private final long maxUnread;
    private final ScriptContext session;
    private final ShellState state;
    private final RunLine line;
    private final Expansion expansion;

    PipelineRun(ShellRules rules, ScriptContext session, ShellState state, RunLine line) {
        this.dialect = rules.dialect();
        this.maxUnread = rules.maxUnread();
        this.session = session;
        this.state = state;
        this.line = line;
        this.expansion =
                new Expansion(dialect, state.directory(), session.sandbox().accesses());
    }

    List<Stage> run(Pipeline pipeline) throws IOException {
        int count = pipeline.commands().size();
        var stages = new ArrayList<Stage>(count);
        var commands = new ArrayList<CommandRun>(count);
        var resolver = new CommandResolver(dialect, session, state, count > 1);
        for (SimpleCommand command : pipeline.commands()) {
            var stage = new Stage(expansion.expand(command.words()));
            if (dialect == Dialect.LIT && stage.words().get(0).isEmpty()) {
                throw new ScriptException(
                        line.number(), "the command is an empty word; did a substitution come to nothing?");
            }
            stages.add(stage);
            Prefixes prefixes = resolver.prefixes(stage.words());
            commands.add(new CommandRun(stage, prefixes, resolver.resolve(prefixes), dialect, session, state));
        }
        var pipes = new ArrayList<Pipe>(count - 1);
        try {
            while (pipes.size() < count - 1) {
                pipes.add(session.sandbox().pipe());
            }
            var wired = new ArrayList<StageThreads.Part>(count);
            for (int i = 0; i < count; i++) {
                wired.add(new Wiring(
                        stages.get(i),
                        commands.get(i),
                        pipeline.commands().get(i).redirects(),
                        i > 0 ? pipes.get(i - 1) : null,
                        i < count - 1 ? pipes.get(i) : null));
            }
            new StageThreads(session.sandbox(), wired, pipes).run();
        } finally {
            for (int i = 0; i < count; i++) {
                if (i < pipes.size()) {
                    pipes.get(i).close();
                }
                stages.get(i).record(session.transcript());
            }
        }
        return stages;
    }

    /** One stage's three streams. */
    private final class Wiring implements StageThreads.Part {
        private final Stage stage;
        private final CommandRun command;
        private final List<Redirect> redirects;
        private final @Nullable Pipe before;
        private final @Nullable Pipe after;
        private final Channel[] streams;
        private final List<Channel> opened = new ArrayList<>(1);
        private boolean appends;

        Wiring(Stage stage, CommandRun command, List<Redirect> redirects, @Nullable Pipe before, @Nullable Pipe after) {
            this.stage = stage;
            this.command = command;
            this.redirects = redirects;
            this.before = before;
            this.after = after;
            streams = new Channel[] {
                before == null ? Channel.NULL : before.reader(),
                after == null ? stage.out() : after.writer(),
                stage.err()
            };
        }

        @Override
        public boolean canStartLate() {
            return command.isLightReader() && !opensFile(false);
        }

        @Override
        public boolean canStartAlone() {
            return !opensFile(true);
        }

        private boolean opensFile(boolean toWrite) {
            for (Redirect redirect : redirects) {
                if (redirect instanceof Redirect.ToFile file && !(toWrite && file.mode() == Channel.Mode.READ)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public void run() throws IOException {
            try {
                try {
                    stage.ended(
                            redirect()
                                    ? command.run(new Stdio(streams[0], streams[1], streams[2]), appends)
                                    : Exit.of(1));
                } finally {
                    for (Channel channel : opened) {
                        channel.close();
                    }
                    if (after != null) {
                        after.writerEnded();
                    }
                }
                if (before != null) {
                    before.readerEnded(maxUnread);
                }
            } finally {
                if (before != null) {
                    before.closeReader();
                }
            }
        }

        private boolean redirect() throws IOException {
            for (Redirect redirect : redirects) {
                if (redirect instanceof Redirect.Duplicate duplicate) {
                    streams[duplicate.fd()] = streams[duplicate.from()];
                } else if (redirect instanceof Redirect.ToFile toFile) {
                    List<String> names = expansion.expand(List.of(toFile.file()));
                    if (names.size() > 1 && dialect == Dialect.LIT) {
                        throw new RefusedCommandException("Unsupported: glob in redirect expanded to multiple files");
                    }
                    try {
                        appends |= toFile.mode() == Channel.Mode.APPEND;
                        streams[toFile.fd()] = open(names, toFile.mode());
                    } catch (FileSystemException | InvalidPathException e) {
                        String message = "cannot open "
                                + (e instanceof IOException failure ? Places.describe(failure) : e.getMessage());
                        stage.ended(stage.refuse(message, 1));
                        if (dialect == Dialect.LIT) {
                            throw new ScriptException(line.number(), message);
                        }
                        return false;
                    }
                }
            }
            return true;
        }

        private Channel open(List<String> names, Channel.Mode mode) throws IOException {
            if (names.size() > 1) {
                throw new FileSystemException(String.join(" ", names), null, "ambiguous redirect");
            }
            // Opened here, these would be the runner's own.
            return switch (names.get(0)) {
                case "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0" -> streams[0];
                case "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1" -> streams[1];
                case "/dev/stderr", "/dev/fd/2", "/proc/self/fd/2" -> streams[2];
                case "/dev/null" -> Channel.NULL;
                default -> {
                    if (CommandResolver.namesOwnProcess(
                            state.directory().resolve(names.get(0)).normalize().toString())) {
                        throw new FileSystemException(names.get(0), null, "Bad file descriptor");
                    }
                    Channel file = session.sandbox().open(state.directory().resolve(names.get(0)), mode);
                    opened.add(file);
                    yield file;
                }
            };
        }
    }
}
