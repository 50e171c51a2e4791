package dev.runline.harness.script;

import dev.runline.harness.python.PythonRegex;

/** A rewriting of RUN lines. */
public sealed interface Substitution {
    String pattern();

    String replacement();

    String apply(String line);

    record Literal(String pattern, String replacement) implements Substitution {
        @Override
        public String apply(String line) {
            return line.replace(pattern, replacement);
        }
    }

    /** As lit's configurations give them: a Python pattern and a replacement template. */
    record Regex(String pattern, PythonRegex regex, String replacement) implements Substitution {
        @Override
        public String apply(String line) {
            return regex.replaceAll(line, replacement);
        }
    }
}
