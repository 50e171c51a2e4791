package dev.runline.harness.shell;

import dev.runline.harness.syntax.Dialect;
import dev.runline.harness.syntax.ParsedLine;
import dev.runline.harness.syntax.ShellParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Runs a script: in the built-in shell if every line fits it, and otherwise whole under bash. */
public final class Shell {
    private static final int MAX_JOINED_LINES = 1000;

    /** A RUN line, or several that bash would read as one. */
    record Statement(RunLine line, ParsedLine parsed) {}

    private Shell() {}

    public static Outcome run(List<RunLine> lines, ShellRules rules, Session session) throws IOException {
        List<Statement> statements = parse(lines, rules);
        for (Statement statement : statements) {
            if (!(statement.parsed() instanceof ParsedLine.Pipelines)) {
                return new BashScript(rules, session).run(lines, statement);
            }
        }
        return new Interpreter(rules, session).run(statements);
    }

    /** lit's external shell puts "; }" after each line, which a comment hides and a semicolon doubles. */
    private static boolean breaksLitsBraces(RunLine line) {
        // An operator that only bash knows goes unseen if it lands in a comment.
        return line.text().endsWith(";")
                || (line.text().contains("#")
                        && ShellParser.parse(line.text() + " &", Dialect.BASH) instanceof ParsedLine.Pipelines);
    }

    private static List<Statement> parse(List<RunLine> lines, ShellRules rules) {
        var statements = new ArrayList<Statement>(lines.size());
        for (var rest = lines.iterator(); rest.hasNext(); ) {
            RunLine line = rest.next();
            ParsedLine parsed = ShellParser.parse(line.text(), rules.dialect());
            if (rules.dialect() == Dialect.BASH
                    && rules.failing() == ShellRules.Failing.ANY_LINE
                    && breaksLitsBraces(line)) {
                parsed = new ParsedLine.ForBash("how the line ends");
            }
            for (int joined = 0;
                    parsed instanceof ParsedLine.Unfinished
                            && rules.failing() != ShellRules.Failing.ANY_LINE
                            && rest.hasNext()
                            && joined < MAX_JOINED_LINES;
                    joined++) {
                line = new RunLine(
                        line.number(), line.text() + "\n" + rest.next().text());
                parsed = ShellParser.parse(line.text(), rules.dialect());
            }
            statements.add(new Statement(line, parsed));
        }
        return statements;
    }
}
