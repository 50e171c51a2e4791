package dev.runline.harness.shell.syntax;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.shell.syntax.BashCommand.Kind;
import dev.runline.harness.shell.syntax.BashCommand.Mark;
import dev.runline.harness.support.text.QuoteScanner;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the outline of a command in bash's full syntax. It judges nothing: what is malformed is for bash to refuse. */
final class BashScanner {
    private static final Set<String> OPENERS = Set.of("if", "while", "until", "for", "select", "case", "{");
    private static final Set<String> CLOSERS = Set.of("fi", "done", "esac", "}");
    private static final Set<String> BEFORE_COMMAND = Set.of("then", "elif", "else", "do", "time", "!");

    // In a construct, `[ a ] && b` and `a && continue` are short for an `if`, and check nothing.
    private static final Set<String> TESTS = Set.of("[", "[[", "test");
    private static final Set<String> JUMPS = Set.of("continue", "break", "return", "exit");

    /** The text of a substitution that would mean something else in a subshell, or that bash 5.2 would misread there. */
    private static final Pattern NEEDS_OWN_SHELL = Pattern.compile("\\s*(<|$|jobs\\b)|(?s).*[^<]<<[^<]");

    private static final Pattern ASSIGNMENT = Pattern.compile("\\w+(\\[.*])?\\+?=");
    private static final Pattern ELEMENT = Pattern.compile("\\w+\\[[^\\]\n]*](?=\\+?=)");
    private static final String WORD_ENDS = " \t\n;&|<>()";

    private enum Expected {
        COMMAND,
        ARGUMENT,
        CASE_SUBJECT,
        CASE_PATTERN,
        FUNCTION_NAME
    }

    private record Document(String delimiter, boolean tabsStripped) {}

    /** What is known of the {@code a && b || c} that is being read. */
    private static final class AndOrList {
        boolean negated;
        boolean several;
        boolean hasAnd;
        boolean hasOr;
        boolean startsWithTest;
        boolean afterTest;
        boolean jumps;
        boolean afterOr;

        /** Whether it has {@code || true}, by which the user allows any failure before it. */
        boolean excused;

        /** Where its last command starts, if that is with {@code !}. */
        int negationAt = -1;

        /** The marks that hold or not by how the list ends. */
        final List<Mark> pending = new ArrayList<>();

        void test() {
            afterTest = true;
            startsWithTest |= !several;
        }
    }

    private final String text;
    private final int start;
    private final List<Mark> marks = new ArrayList<>();
    private final List<String> programs = new ArrayList<>();
    private final List<Document> documents = new ArrayList<>();
    private @Nullable Commands reading;
    private int at;

    BashScanner(String text, int start) {
        this.text = text;
        this.start = start;
        this.at = start;
    }

    BashCommand command() {
        new Commands(false).read();
        marks.sort(Comparator.comparingInt(Mark::at));
        return new BashCommand(start, Math.min(at, text.length()), marks, programs);
    }

    /** The commands up to the end of a line, or of the parentheses around them. */
    private final class Commands {
        private final boolean inParentheses;
        private final Deque<AndOrList> enclosing = new ArrayDeque<>();
        private AndOrList list = new AndOrList();
        private Expected expected = Expected.COMMAND;
        private boolean needsMore;
        private boolean afterPipe;
        private boolean afterPrefix;
        private boolean inCondition;
        private int tokenEnd;

        Commands(boolean inParentheses) {
            this.inParentheses = inParentheses;
        }

        void read() {
            Commands outer = reading;
            reading = this;
            readTokens();
            reading = outer;
        }

        private void readTokens() {
            for (skipBlanks(); at < text.length(); skipBlanks()) {
                if (take("\n")) {
                    if (newline()) {
                        return;
                    }
                } else if (expected != Expected.CASE_PATTERN && take(")")) {
                    endList();
                    if (inParentheses) {
                        return;
                    }
                } else {
                    token();
                    tokenEnd = at;
                }
            }
            if (inParentheses || needsMore || !enclosing.isEmpty()) {
                mark(Kind.UNFINISHED);
            }
        }

        private void operator() {
            afterPipe = !text.startsWith("&&", at - 2) && !text.startsWith("||", at - 2);
            if (text.startsWith("||", at - 2)) {
                // The user has allowed for the failure of all before it.
                list.hasOr = true;
                list.pending.removeIf(mark -> mark.kind() == Kind.AND);
            } else if (!afterPipe) {
                list.hasAnd = true;
                if (!(list.afterTest && list.startsWithTest && isInConstruct())) {
                    list.pending.add(new Mark(at - 2, Kind.AND));
                }
            }
            list.afterOr = text.startsWith("||", at - 2);
            list.negationAt = afterPipe ? list.negationAt : -1;
            list.several = true;
            list.afterTest = false;
            expected = Expected.COMMAND;
            needsMore = true;
        }

        private boolean isInConstruct() {
            return inParentheses || !enclosing.isEmpty();
        }

        /** Returns whether the command ends here. */
        private boolean newline() {
            if (!needsMore && expected != Expected.CASE_PATTERN && expected != Expected.CASE_SUBJECT) {
                endList();
            }
            skipDocuments();
            return !inParentheses && !needsMore && enclosing.isEmpty();
        }

        private void token() {
            if (expected == Expected.CASE_PATTERN && (take("(") || take("|") || take(")"))) {
                expected = text.charAt(at - 1) == ')' ? Expected.COMMAND : expected;
            } else if (take(";;&") || take(";;") || take(";&")) {
                endList();
                expected = Expected.CASE_PATTERN;
            } else if (take(";")) {
                endList();
            } else if (take("&&") || take("||") || take("|&") || take("|")) {
                operator();
            } else if (!sees("<(") && !sees(">(") && (sees("<") || sees(">") || sees("&>"))) {
                redirection();
            } else if (take("&")) {
                marks.add(new Mark(at - 1, Kind.JOB));
                if (list.several) {
                    mark(Kind.LASTING);
                }
                list.pending.removeIf(mark -> mark.kind() == Kind.AND || mark.kind() == Kind.PIPE_READER);
                list.negated = false;
                list.hasAnd = false;
                endList();
            } else if (sees("(")) {
                parenthesis();
            } else {
                int from = at;
                skipWord();
                boolean descriptor =
                        (sees("<") || sees(">")) && text.substring(from, at).matches("\\d+|\\{\\w+}");
                if (!descriptor) {
                    word(text.substring(from, at), from);
                }
            }
        }

        private void redirection() {
            boolean document = !take("<<<") && take("<<");
            boolean tabsStripped = document && take("-");
            while (!document && (take("&") || take("|") || (!sees("<(") && !sees(">(") && (take("<") || take(">"))))) {
                afterPipe = false;
            }
            skipBlanks();
            int from = at;
            skipWord();
            if (document) {
                documents.add(new Document(text.substring(from, at).replaceAll("\\\\(.)|['\"]", "$1"), tabsStripped));
            }
            needsMore = false;
        }

        private void parenthesis() {
            needsMore = false;
            afterPipe = false;
            if (sees("((")) {
                list.test();
                skipBracketed('(', ')');
                return;
            }
            at++;
            skipBlanks();
            // Empty ones follow the name of a function, whose body comes next.
            needsMore = take(")");
            if (!needsMore) {
                new Commands(true).read();
            }
            expected = Expected.COMMAND;
        }

        private void word(String word, int from) {
            needsMore = false;
            if (expected == Expected.CASE_SUBJECT) {
                expected = word.equals("in") ? Expected.CASE_PATTERN : expected;
            } else if (expected == Expected.FUNCTION_NAME) {
                expected = Expected.COMMAND;
                needsMore = true;
            } else if (expected == Expected.COMMAND || (expected == Expected.CASE_PATTERN && word.equals("esac"))) {
                commandWord(word, from);
            } else if (afterPrefix && !word.startsWith("-") && !word.contains("=")) {
                program(word);
            }
            afterPipe = false;
        }

        private void commandWord(String word, int from) {
            list.jumps |= JUMPS.contains(word);
            list.excused |= list.afterOr && (word.equals("true") || word.equals(":"));
            list.negationAt = word.equals("!") && list.hasAnd ? from : list.negationAt;
            if (TESTS.contains(word)) {
                list.test();
            }
            inCondition = Set.of("if", "elif", "while", "until").contains(word)
                    || (inCondition && !word.equals("then") && !word.equals("do"));
            expected = Expected.COMMAND;
            afterPrefix = false;
            if (OPENERS.contains(word)) {
                enclosing.push(list);
                list = new AndOrList();
                expected = word.equals("case")
                        ? Expected.CASE_SUBJECT
                        : word.equals("for") || word.equals("select") ? Expected.ARGUMENT : expected;
            } else if (CLOSERS.contains(word)) {
                list = enclosing.isEmpty() ? list : enclosing.pop();
            } else if (BEFORE_COMMAND.contains(word)) {
                list.negated |= word.equals("!");
            } else if (word.equals("function")) {
                expected = Expected.FUNCTION_NAME;
            } else if (word.equals("[[")) {
                skipCondition();
            } else if (!ASSIGNMENT.matcher(word).lookingAt()) {
                expected = Expected.ARGUMENT;
                program(word);
                if (word.equals("exec") || word.equals("coproc")) {
                    mark(Kind.LASTING);
                } else if (afterPipe) {
                    list.pending.add(new Mark(from, Kind.PIPE_READER));
                }
            }
        }

        private void program(String word) {
            programs.add(word);
            afterPrefix = word.equals("not") || word.equals("env");
        }

        private void endList() {
            boolean guard = isInConstruct() && list.hasAnd && (list.startsWithTest || list.jumps);
            for (Mark mark : list.pending) {
                if (list.excused && (mark.kind() == Kind.CHECKED_END || mark.kind() == Kind.CRASH_CHECKED_END)) {
                    marks.add(new Mark(mark.at(), Kind.SUBSTITUTION_END));
                } else if (mark.kind() == Kind.CRASH_CHECKED_END && list.negated && !list.hasOr && !inCondition) {
                    marks.add(new Mark(mark.at(), Kind.CHECKED_END));
                } else if (mark.kind() != Kind.AND || !(guard && list.jumps)) {
                    marks.add(mark);
                }
            }
            if ((list.hasAnd || list.negated) && !needsMore && !guard) {
                marks.add(new Mark(tokenEnd, Kind.UNCHECKED_LIST));
            } else if (guard && list.negationAt >= 0 && !needsMore) {
                marks.add(new Mark(list.negationAt, Kind.GUARDED_START));
                marks.add(new Mark(tokenEnd, Kind.GUARDED_END));
            }
            list = new AndOrList();
            expected = Expected.COMMAND;
        }
    }

    private void skipBlanks() {
        while (take(" ") || take("\t") || take("\\\n") || sees("#")) {
            if (sees("#") && (at == start || WORD_ENDS.indexOf(text.charAt(at - 1)) >= 0)) {
                mark(Kind.COMMENT);
                at = lineEnd();
            } else if (sees("#")) {
                return;
            }
        }
    }

    private void skipWord() {
        int from = at;
        Matcher element = ELEMENT.matcher(text).region(at, text.length());
        at = element.lookingAt() ? element.end() : at;
        while (at < text.length()) {
            if (take("<(") || take(">(")) {
                mark(text.charAt(at - 2) == '<' ? Kind.INPUT_SUBSTITUTION : Kind.OUTPUT_SUBSTITUTION);
                substitution(new Commands(true)::read);
            } else if (sees("(")
                    && at > from
                    && "=@?*+!".indexOf(text.charAt(at - 1)) >= 0
                    && !text.startsWith("!(", from)) {
                // An array, or a pattern of extglob.
                skipBracketed('(', ')');
            } else if (WORD_ENDS.indexOf(text.charAt(at)) >= 0) {
                return;
            } else {
                skipPiece();
            }
        }
    }

    /** One character, or a whole quotation or expansion. */
    private void skipPiece() {
        var quotes = new QuoteScanner(QuoteScanner.BASH);
        do {
            if (!quotes.expands() || !skipExpansion(quotes.isBare())) {
                at = quotes.step(text, at, new StringBuilder(0));
            }
        } while (!quotes.isBare() && at < text.length());
        if (!quotes.isBare()) {
            mark(Kind.UNFINISHED);
        }
    }

    private boolean skipExpansion(boolean bare) {
        if (sees("$((") || sees("${")) {
            at++;
            skipBracketed(text.charAt(at), sees("(") ? ')' : '}');
        } else if (sees("$[")) {
            at++;
            skipBracketed('[', ']');
        } else if (take("$(")) {
            substitution(new Commands(true)::read);
        } else if (take("`")) {
            substitution(() -> skipEscaped("`"));
        } else if (bare && take("$'")) {
            skipEscaped("'");
        } else {
            return false;
        }
        return true;
    }

    private void substitution(Runnable skipToEnd) {
        int from = at;
        skipToEnd.run();
        String inside = text.substring(from, Math.max(from, at - 1));
        // Between backquotes, a comment would hide what is put at the end.
        if (!NEEDS_OWN_SHELL.matcher(inside).lookingAt() && !(text.charAt(from - 1) == '`' && inside.contains("#"))) {
            Commands around = requireNonNull(reading);
            // `x=$(a)` has the status of a, which a condition may well be asking for.
            Kind end = text.startsWith("<(", from - 2) || text.startsWith(">(", from - 2)
                    ? Kind.CHECKED_END
                    : around.expected == Expected.ARGUMENT ? Kind.CRASH_CHECKED_END : Kind.SUBSTITUTION_END;
            marks.add(new Mark(from, Kind.SUBSTITUTION_START));
            around.list.pending.add(new Mark(at - 1, end));
        }
    }

    private void skipEscaped(String end) {
        skipPast(end, () -> at += sees("\\") ? 2 : 1);
    }

    private void skipPast(String end, Runnable step) {
        while (!take(end)) {
            if (at >= text.length()) {
                at = text.length();
                mark(Kind.UNFINISHED);
                return;
            }
            step.run();
        }
    }

    private void skipBracketed(char open, char close) {
        at++;
        skipPast(String.valueOf(close), () -> {
            if (open == '(' && text.charAt(at) == open) {
                skipBracketed(open, close);
            } else {
                skipPiece();
            }
        });
    }

    private void skipCondition() {
        while (at < text.length() && !(sees("]]") && WORD_ENDS.indexOf(text.charAt(at - 1)) >= 0)) {
            skipPiece();
        }
        skipPast("]]", () -> at++);
    }

    private void skipDocuments() {
        for (Document document : documents) {
            String line = null;
            while (!document.delimiter().equals(line)) {
                if (at >= text.length()) {
                    mark(Kind.OPEN_DOCUMENT);
                    break;
                }
                line = text.substring(at, lineEnd());
                at = Math.min(text.length(), at + line.length() + 1);
                line = document.tabsStripped() ? line.replaceFirst("^\t+", "") : line;
            }
        }
        documents.clear();
    }

    private int lineEnd() {
        int end = text.indexOf('\n', at);
        return end < 0 ? text.length() : end;
    }

    private void mark(Kind kind) {
        marks.add(new Mark(at, kind));
    }

    private boolean sees(String token) {
        return text.startsWith(token, at);
    }

    private boolean take(String token) {
        boolean found = sees(token);
        at += found ? token.length() : 0;
        return found;
    }
}
