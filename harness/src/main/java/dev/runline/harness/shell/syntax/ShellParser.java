package dev.runline.harness.shell.syntax;

import dev.runline.harness.process.Channel;
import dev.runline.harness.shell.syntax.ShellLexer.Operator;
import dev.runline.harness.shell.syntax.ShellLexer.Stop;
import dev.runline.harness.shell.syntax.ShellLexer.Text;
import dev.runline.harness.shell.syntax.ShellLexer.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a command line, or finds that it is bash's to read. */
public final class ShellParser {
    private static final Set<String> KEYWORDS =
            Set.of("if then else elif fi for while until do done case esac function select coproc { } [[".split(" "));

    /** What bash does itself, and no program could do for it. */
    private static final Set<String> BASH_BUILTINS =
            Set.of(("! . alias bg break builtin caller command compgen continue declare dirs disown enable eval "
                            + "exec exit fg getopts hash jobs kill let local mapfile popd pushd read readarray readonly return set "
                            + "shift shopt source time times trap type typeset ulimit umask unalias unset wait")
                    .split(" "));

    private final ShellLexer lexer;
    private final Dialect dialect;
    private @Nullable Token token;

    private ShellParser(String line, Dialect dialect) {
        this.lexer = new ShellLexer(line, dialect);
        this.dialect = dialect;
    }

    public static ParsedLine parse(String line, Dialect dialect) {
        try {
            return new ParsedLine.Pipelines(new ShellParser(line, dialect).list());
        } catch (Stop stop) {
            return stop.answer;
        }
    }

    /** Whether bash does this itself, where no program could do it. */
    public static boolean isBashBuiltin(String name) {
        return BASH_BUILTINS.contains(name);
    }

    /** Text split at blanks outside quotes, as for a variable that holds flags. Empty if a quote is left open. */
    public static Optional<List<String>> words(String text) {
        try {
            return Optional.of(new ShellLexer(text, Dialect.LIT).words());
        } catch (Stop stop) {
            return Optional.empty();
        }
    }

    private List<Pipeline> list() throws Stop {
        var pipelines = new ArrayList<Pipeline>(1);
        token = lexer.next();
        var link = Pipeline.Link.THEN;
        while (token != null || link != Pipeline.Link.THEN) {
            pipelines.add(pipeline(link));
            if (take("&&")) {
                link = Pipeline.Link.AND;
            } else if (take("||")) {
                link = Pipeline.Link.OR;
            } else if (take(";") || !(token instanceof Operator operator)) {
                link = Pipeline.Link.THEN;
            } else {
                throw Stop.forBash("'" + operator.text() + "'");
            }
        }
        return pipelines;
    }

    private Pipeline pipeline(Pipeline.Link link) throws Stop {
        var commands = new ArrayList<SimpleCommand>(2);
        do {
            commands.add(command());
        } while (take("|"));
        if (dialect == Dialect.BASH) {
            for (SimpleCommand command : commands) {
                refuseUnusualState(command, commands.size() > 1);
            }
        }
        return new Pipeline(link, commands);
    }

    private SimpleCommand command() throws Stop {
        if (token == null) {
            throw new Stop(new ParsedLine.Unfinished());
        }
        if (!(token instanceof Text first)) {
            throw Stop.forBash("an operator where a command belongs");
        }
        refuseCommandWord(first);
        var words = new ArrayList<Word>();
        var redirects = new ArrayList<Redirect>(1);
        while (true) {
            if (token instanceof Text text) {
                words.add(text.word());
            } else if (token instanceof Operator operator
                    && (operator.text().contains("<") || operator.text().contains(">"))) {
                redirect(operator, redirects);
            } else {
                return new SimpleCommand(words, redirects);
            }
            token = lexer.next();
        }
    }

    /** lit would look for a program of such a name, and fail. */
    private void refuseCommandWord(Text first) throws Stop {
        String source = first.source();
        if (KEYWORDS.contains(source)
                || "($`".indexOf(source.charAt(0)) >= 0
                || source.startsWith("\"$")
                || source.endsWith("()")
                || isAssignment(source)
                || (dialect == Dialect.BASH
                        && BASH_BUILTINS.contains(first.word().text()))) {
            throw Stop.forBash("'" + source + "'");
        }
    }

    /** Only {@code cd FOLDER} and {@code export NAME=VALUE...}, each on its own, are simple enough. */
    private static void refuseUnusualState(SimpleCommand command, boolean piped) throws Stop {
        String name = command.words().get(0).text();
        if (!name.equals("cd") && !name.equals("export")) {
            return;
        }
        List<Word> arguments = command.words().subList(1, command.words().size());
        boolean simple = !piped && !arguments.isEmpty() && (name.equals("export") || arguments.size() == 1);
        for (Word word : arguments) {
            simple &=
                    name.equals("cd") ? !word.text().startsWith("-") : word.glob() == null && isAssignment(word.text());
        }
        if (!simple) {
            throw Stop.forBash("this use of " + name);
        }
    }

    private void redirect(Operator operator, List<Redirect> redirects) throws Stop {
        String sign = operator.text();
        if (!(lexer.next() instanceof Text target) || target.source().startsWith("(") || operator.fd() > 2) {
            throw Stop.forBash("this use of '" + sign + "'");
        }
        int fd = operator.fd() >= 0 ? operator.fd() : sign.startsWith("<") ? 0 : 1;
        String name = target.word().text();
        boolean number =
                name.equals("-") || (!name.isEmpty() && Character.isDigit(name.charAt(0)) && name.length() < 3);
        if (sign.equals(">&") && fd != 0 && (name.equals("1") || name.equals("2"))) {
            redirects.add(new Redirect.Duplicate(fd, Integer.parseInt(name)));
        } else if (sign.startsWith("&>") || (sign.equals(">&") && operator.fd() < 0 && !number)) {
            redirects.add(new Redirect.ToFile(
                    1, sign.equals("&>>") ? Channel.Mode.APPEND : Channel.Mode.WRITE, target.word()));
            redirects.add(new Redirect.Duplicate(2, 1));
        } else if (sign.equals("<") && fd == 0) {
            redirects.add(new Redirect.ToFile(0, Channel.Mode.READ, target.word()));
        } else if ((sign.equals(">") || sign.equals(">>")) && fd != 0) {
            redirects.add(new Redirect.ToFile(
                    fd, sign.equals(">") ? Channel.Mode.WRITE : Channel.Mode.APPEND, target.word()));
        } else {
            throw Stop.forBash("this use of '" + sign + "'");
        }
    }

    private static boolean isAssignment(String word) {
        int end = 0;
        while (end < word.length() && (Character.isLetterOrDigit(word.charAt(end)) || word.charAt(end) == '_')) {
            end++;
        }
        return end > 0
                && !Character.isDigit(word.charAt(0))
                && (word.startsWith("=", end) || word.startsWith("+=", end));
    }

    private boolean take(String text) throws Stop {
        if (token instanceof Operator operator && operator.text().equals(text)) {
            token = lexer.next();
            return true;
        }
        return false;
    }
}
