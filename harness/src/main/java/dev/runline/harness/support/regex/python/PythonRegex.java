package dev.runline.harness.support.regex.python;

import dev.runline.harness.support.text.InterruptibleText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** A pattern of Python's {@code re}, with the meaning that it has there. */
public final class PythonRegex {
    private final RegexTranslation translation;
    private final boolean ignoreCase;
    private volatile @Nullable Pattern pattern;

    private PythonRegex(String source, boolean ignoreCase) {
        this.translation = new RegexTranslation(source);
        this.ignoreCase = ignoreCase;
    }

    /** Throws {@link IllegalArgumentException} for a pattern that Python refuses or that Java cannot express. */
    public static PythonRegex compile(String source) {
        return new PythonRegex(source, false).checked();
    }

    public static PythonRegex ignoringCase(String source) {
        return new PythonRegex(source, true).checked();
    }

    /** Leaves the compiling until a text could match: a suite has hundreds of substitutions, and a line uses few. */
    public static PythonRegex lazily(String source) {
        return new PythonRegex(source, false);
    }

    /** As {@code re.search}. */
    public boolean search(String text) {
        return mayMatch(text) && pattern().matcher(new InterruptibleText(text)).find();
    }

    /** As {@code re.match}. */
    public boolean matchesStart(String text) {
        return mayMatch(text) && pattern().matcher(new InterruptibleText(text)).lookingAt();
    }

    /** As {@code re.fullmatch}. */
    public boolean matches(String text) {
        return mayMatch(text) && pattern().matcher(new InterruptibleText(text)).matches();
    }

    /** As {@code re.sub}. */
    public String replaceAll(String text, String template) {
        if (!mayMatch(text)) {
            return text;
        }
        Matcher matcher = pattern().matcher(new InterruptibleText(text));
        var out = new StringBuilder();
        int done = 0;
        while (matcher.find()) {
            out.append(text, done, matcher.start());
            ReplacementTemplate.expand(template, matcher, translation.groupNumbers(), out);
            done = matcher.end();
        }
        return out.append(text, done, text.length()).toString();
    }

    private boolean mayMatch(String text) {
        return ignoreCase || text.contains(translation.requiredText());
    }

    private PythonRegex checked() {
        pattern();
        return this;
    }

    private Pattern pattern() {
        Pattern compiled = pattern;
        if (compiled == null) {
            try {
                int flags = Pattern.UNIX_LINES | (ignoreCase ? Pattern.CASE_INSENSITIVE : 0);
                compiled = Pattern.compile(translation.java(), flags | Pattern.UNICODE_CHARACTER_CLASS);
            } catch (PatternSyntaxException e) {
                throw new IllegalArgumentException(e.getDescription(), e);
            }
            pattern = compiled;
        }
        return compiled;
    }
}
