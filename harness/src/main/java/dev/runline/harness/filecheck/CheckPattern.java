package dev.runline.harness.filecheck;

import dev.runline.harness.support.regex.posix.Regex;
import dev.runline.harness.support.regex.posix.RegexException;
import dev.runline.harness.support.regex.posix.Substring;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A directive with its pattern parsed. {@link PatternParser} fills it in. */
final class CheckPattern {
    /** A variable that takes the text of a group; {@code number} is null for a string variable. */
    record Capture(String name, int group, @Nullable NumericVariable number) {}

    final CheckDirective directive;
    final SourceBuffer source;
    final int position;
    /** For {@code --implicit-check-not}, which one it is, from 1; or else 0. */
    final int implicitIndex;

    /** The pattern as a regular expression, without its substitutions. Empty for a fixed string. */
    String regex = "";
    /** The pattern as plain text, without its substitutions, if it is no more than that. */
    @Nullable
    String plain;

    final List<PatternSubstitution> substitutions = new ArrayList<>();
    final List<Capture> captures = new ArrayList<>();

    private final boolean ignoreCase;
    private String compiledFrom = "";
    private @Nullable Substring compiledPlain;
    private @Nullable Regex compiledRegex;

    CheckPattern(CheckDirective directive, SourceBuffer source, int position, int implicitIndex, boolean ignoreCase) {
        this.directive = directive;
        this.source = source;
        this.position = position;
        this.implicitIndex = implicitIndex;
        this.ignoreCase = ignoreCase;
    }

    DirectiveKind kind() {
        return directive.kind();
    }

    /**
     * Finds the first match in a range of the input, and sets the variables that the pattern defines.
     *
     * @param problems gets what kept the search from being made
     * @return the start and end of the match, then those of the groups
     */
    int @Nullable [] find(SourceBuffer input, int from, int to, Variables variables, List<Problem> problems) {
        if (kind() == DirectiveKind.END_OF_INPUT) {
            return new int[] {to, to};
        }
        String text = substitute(variables, problems);
        if (text.isEmpty() || !problems.isEmpty()) {
            return null;
        }
        if (!text.equals(compiledFrom)) {
            compile(text, problems);
        }
        if (compiledPlain != null) {
            int start = compiledPlain.find(input.bytes, from, to);
            return start < 0 ? null : new int[] {start, start + text.length()};
        }
        int lastGroup =
                captures.isEmpty() ? 0 : captures.get(captures.size() - 1).group();
        int[] match = compiledRegex == null ? null : compiledRegex.find(input.bytes, from, to, lastGroup);
        if (match == null) {
            return null;
        }
        for (Capture capture : captures) {
            String value = input.text(match[2 * capture.group()], match[2 * capture.group() + 1]);
            NumericVariable number = capture.number();
            if (number == null) {
                variables.set(capture.name(), value);
            } else {
                variables.set(number, number.format.read(value));
            }
        }
        // The newline that -EMPTY looks for ends the line before.
        match[0] += kind() == DirectiveKind.EMPTY ? 1 : 0;
        return match;
    }

    /** Frees what was compiled, which for ten thousand patterns would add up. */
    void release() {
        if (implicitIndex == 0) {
            forget();
        }
    }

    private void forget() {
        compiledFrom = "";
        compiledPlain = null;
        compiledRegex = null;
    }

    private void compile(String text, List<Problem> problems) {
        forget();
        try {
            if (plain != null) {
                compiledPlain = new Substring(text, ignoreCase);
            } else {
                compiledRegex = new Regex(text, ignoreCase);
            }
            compiledFrom = text;
        } catch (RegexException e) {
            // Pieces that are valid alone can join into an invalid whole, which for LLVM just never matches.
            if (e.pastLimit()) {
                problems.add(new Problem(source, position, "invalid regex: " + e.getMessage()));
            }
        }
    }

    private String substitute(Variables variables, List<Problem> problems) {
        String template = plain != null ? plain : regex;
        if (substitutions.isEmpty()) {
            return template;
        }
        NumericVariable line = variables.numbers.get(Variables.LINE);
        if (line != null && implicitIndex == 0) {
            line.value = BigInteger.valueOf(directive.line());
        }
        var out = new StringBuilder();
        int copied = 0;
        for (PatternSubstitution substitution : substitutions) {
            int index = plain != null ? substitution.plainIndex() : substitution.index();
            out.append(template, copied, index);
            copied = index;
            String value = substitution.value(variables, problems);
            if (value != null && plain != null) {
                out.append(value);
            } else if (value != null) {
                Regex.quote(value, out);
            }
        }
        return out.append(template, copied, template.length()).toString();
    }
}
