package dev.runline.harness.shell;

import dev.runline.harness.process.Environment;
import dev.runline.harness.process.Limits;
import dev.runline.harness.process.Pipe;
import dev.runline.harness.process.Sandbox;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.support.text.QuoteScanner;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Utf8;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs the lines of lit's own shell for a bash that runs the script's other lines. bash asks for each in turn, with its
 * folder and environment, and is answered with the commands that repeat what the line has changed in those.
 */
final class LitLines {
    /** A request is the index, the folder and each variable, all ended by NUL, and one more NUL. */
    static final String PROLOGUE = """
        exec 203<&0 204>&1 </dev/null >&2
        runline_lit() {
          { builtin printf '%s\\0' "$1" "$PWD"; command -p env -0; builtin printf '\\0'; } >&204
          IFS= builtin read -r -d '' -u 203 runline_reply || exit
          builtin eval "$runline_reply"
        }
        """;

    private static final Pattern SETS = Pattern.compile("(?:^|[\\s;&|(])(\\w+)=|\\b(?:for|read(?: +-\\w+)*) +(\\w+)");
    private static final Pattern USES = Pattern.compile("\\$\\{?(\\w+)");
    private static final List<String> SET_BY_BASH = List.of("_", "SHLVL", "PWD", "OLDPWD");

    private final ScriptContext session;
    private final Interpreter interpreter;
    private final IntFunction<Statement.Simple> statements;
    private Outcome outcome = Outcome.SUCCESS;

    LitLines(ShellRules rules, ScriptContext session, IntFunction<Statement.Simple> statements) {
        this.session = session;
        this.interpreter = new Interpreter(rules, session);
        this.statements = statements;
    }

    static String call(int index) {
        return "runline_lit " + index + "\n";
    }

    /** Throws if one of lit's lines seems to use a variable of a bash line, since {@code not grep $X} would then pass unasked. */
    static void refuseVariables(List<Statement> statements) throws ScriptException {
        var names = new HashSet<String>();
        for (Statement statement : statements) {
            RunLine line = statement.line();
            if (statement instanceof Statement.ForBash) {
                SETS.matcher(line.text()).results().forEach(set -> names.add(set.group(set.group(1) == null ? 2 : 1)));
                continue;
            }
            var quotes = new QuoteScanner(QuoteScanner.LIT);
            Matcher use = USES.matcher(line.text());
            for (int at = 0; at < line.text().length(); at = quotes.step(line.text(), at, new StringBuilder(0))) {
                if (quotes.expands()
                        && use.region(at, line.text().length()).lookingAt()
                        && names.contains(use.group(1))) {
                    throw new ScriptException(
                            line.number(),
                            "$" + use.group(1)
                                    + " is only text in a line of lit's own shell; use it in the line that sets it, or write DEFINE:");
                }
            }
        }
    }

    /** Of the last line that was run. */
    Outcome outcome() {
        return outcome;
    }

    /** Runs bash, and answers it until it ends. */
    Exit serve(BashProcess bash) throws IOException {
        try (Pipe replies = session.sandbox().pipe();
                Pipe requests = session.sandbox().pipe()) {
            CompletableFuture<Exit> running = session.sandbox().inBackground(() -> {
                try {
                    return bash.run(replies.reader(), requests.writer());
                } finally {
                    // A background job may hold the pipe, so its end cannot be the sign.
                    requests.writer().output().write(new byte[2]);
                }
            });
            try {
                var in = new BufferedInputStream(requests.reader().input());
                for (List<String> request = read(in); request.size() > 1; request = read(in)) {
                    replies.writer().output().write(Utf8.encode(answer(request) + "\0"));
                }
            } finally {
                replies.writerEnded();
                running.exceptionally(reportedBelow -> Exit.SUCCESS).join();
            }
            return Sandbox.await(running);
        }
    }

    private static List<String> read(InputStream in) throws IOException {
        var fields = new ArrayList<String>();
        var field = new ByteArrayOutputStream();
        for (int next = in.read(); next > 0 || (next == 0 && field.size() > 0); next = in.read()) {
            if (next > 0) {
                field.write(next);
            } else {
                fields.add(Utf8.decode(field.toByteArray()));
                field.reset();
            }
        }
        return fields;
    }

    private String answer(List<String> request) throws IOException {
        ShellState state = interpreter.state();
        var variables = new HashMap<String, String>();
        for (String variable : request.subList(2, request.size())) {
            int equals = variable.indexOf('=');
            variables.put(variable.substring(0, Math.max(0, equals)), variable.substring(equals + 1));
        }
        for (String name : SET_BY_BASH) {
            variables.remove(name);
            state.environment().get(name).ifPresent(value -> variables.put(name, value));
        }
        Path directory = Path.of(request.get(1));
        Limits limits = state.limits();
        state.become(directory, new Environment(variables));
        outcome = interpreter.run(List.of(statements.apply(Integer.parseInt(request.get(0)))));
        if (outcome.status() != 0) {
            return "exit " + outcome.status();
        }
        var commands = new StringBuilder(
                state.limits().equals(limits) ? "" : state.limits().asBash());
        if (!state.directory().equals(directory)) {
            commands.append("builtin cd -- ")
                    .append(ShellQuoting.quote(state.directory().toString()))
                    .append('\n');
        }
        state.environment().variables().forEach((name, value) -> {
            if (!value.equals(variables.get(name)) && name.matches("[A-Za-z_]\\w*")) {
                commands.append("export ")
                        .append(ShellQuoting.quote(name + "=" + value))
                        .append('\n');
            }
        });
        return commands.toString();
    }
}
