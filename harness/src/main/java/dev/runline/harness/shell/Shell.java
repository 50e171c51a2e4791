package dev.runline.harness.shell;

import dev.runline.harness.shell.syntax.BashCommand;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.syntax.ParsedLine;
import dev.runline.harness.shell.syntax.Pipeline;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.shell.syntax.SimpleCommand;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a script. Lines of lit's own shell keep their meaning whatever the others hold, and only those that it would refuse
 * go to bash. A script of bash's runs in the built-in shell if every line fits that, and otherwise whole under bash.
 */
public final class Shell {
    private final List<RunLine> lines;
    private final ShellRules rules;
    private final ScriptContext session;
    private final int[] starts;
    private String script = "";

    private Shell(List<RunLine> lines, ShellRules rules, ScriptContext session) {
        this.lines = lines;
        this.rules = rules;
        this.session = session;
        this.starts = new int[lines.size() + 1];
    }

    public static Outcome run(List<RunLine> lines, ShellRules rules, ScriptContext session) throws IOException {
        Outcome outcome = new Shell(lines, rules, session).run();
        if (session.sandbox().killLeftovers()) {
            session.transcript().note("a process that the test had left running was killed at its end");
        }
        return outcome;
    }

    private Outcome run() throws IOException {
        var statements = new ArrayList<Statement>(lines.size());
        var simple = new ArrayList<Statement.Simple>(lines.size());
        for (int next = 0; next < lines.size(); ) {
            next = read(next, statements);
            if (statements.get(statements.size() - 1) instanceof Statement.Simple fit) {
                simple.add(fit);
            }
        }
        if (simple.size() == statements.size()) {
            return new Interpreter(rules, session).run(simple);
        }
        for (Statement statement : statements) {
            if (rules.failing() == ShellRules.Failing.ANY_LINE_OR_STDERR
                    && statement instanceof Statement.ForBash other) {
                throw new ScriptException(
                        other.line().number(), "this line needs bash, under which no command's stderr can be judged");
            }
        }
        return rules.failing() == ShellRules.Failing.LAST_COMMAND
                ? new DejaGnuScript(session, lines, statements).run()
                : new BashScript(rules, session, statements).run();
    }

    /** Adds the statement that starts at that line, and returns the line after it. */
    private int read(int first, List<Statement> statements) throws IOException {
        RunLine line = lines.get(first);
        ParsedLine parsed = parse(line);
        int next = first + 1;
        if (parsed instanceof ParsedLine.Unfinished && rules.dialect() == Dialect.LIT) {
            throw new ScriptException(line.number(), "shell parser error on " + line.place() + ": " + line.text());
        } else if (!(parsed instanceof ParsedLine.Pipelines) && !rules.isLitsBash()) {
            next = endOfCommand(first);
            line = line.with(script.substring(starts[first], starts[next] - 1));
            parsed = next > first + 1 && rules.dialect() == Dialect.BASH ? parse(line) : parsed;
        }
        statements.add(
                parsed instanceof ParsedLine.Pipelines simple
                        ? new Statement.Simple(line, simple.pipelines())
                        : new Statement.ForBash(
                                line,
                                BashCommand.at(line.text() + "\n", 0),
                                parsed instanceof ParsedLine.ForBash forBash
                                        ? forBash.reason()
                                        : "the unfinished command"));
        return next;
    }

    private int endOfCommand(int first) {
        if (script.isEmpty()) {
            var all = new StringBuilder();
            for (int i = 0; i < lines.size(); i++) {
                starts[i + 1] = all.append(lines.get(i).text()).append('\n').length();
            }
            script = all.toString();
        }
        int end = BashCommand.at(script, starts[first]).end();
        int next = first + 1;
        while (starts[next] < end) {
            next++;
        }
        return next;
    }

    private ParsedLine parse(RunLine line) throws IOException {
        ParsedLine parsed = ShellParser.parse(line.text(), rules.dialect());
        if (rules.isLitsBash() && breaksLitsBraces(line.text())) {
            return new ParsedLine.ForBash("how the line ends");
        } else if (rules.dialect() == Dialect.LIT && parsed instanceof ParsedLine.Pipelines simple) {
            for (Pipeline pipeline : simple.pipelines()) {
                for (SimpleCommand command : pipeline.commands()) {
                    String name = command.words().get(0).text();
                    if (isOnlyBashs(name)) {
                        return new ParsedLine.ForBash("'" + name + "'");
                    }
                }
            }
        }
        return parsed;
    }

    /** lit would look for a program such as {@code unset}, and find none. */
    private boolean isOnlyBashs(String name) {
        if (!ShellParser.isBashBuiltin(name) || name.equals("!") || ShellState.isCommand(name, Dialect.LIT)) {
            return false;
        }
        session.sandbox().accesses().noteSearch(name, session.environment(), session.directory());
        return session.environment().which(name, session.directory()).isEmpty();
    }

    /** lit's external shell puts "; }" after each line, which a comment hides and a semicolon doubles. */
    private static boolean breaksLitsBraces(String line) {
        return line.endsWith(";")
                || (line.contains("#") && BashCommand.at(line, 0).has(BashCommand.Kind.COMMENT));
    }
}
