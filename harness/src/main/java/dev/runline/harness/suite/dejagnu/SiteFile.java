package dev.runline.harness.suite.dejagnu;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The variables that {@code site.exp} sets. */
final class SiteFile {
    static final String NAME = "site.exp";

    private static final Pattern SET = Pattern.compile(
            "set\\s+(\\w+)\\s+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|\\{([^{}]*)}|([^\\s\"{;]+))\\s*(?:;\\s*(?:#.*)?)?");
    private static final Pattern SUBSTITUTION = Pattern.compile("\\\\(.)|\\$(?:\\{(\\w+)}|(\\w+)(\\()?)|\\[");

    private SiteFile() {}

    static Map<String, String> read(Path file) {
        var variables = new HashMap<String, String>();
        for (TclLine line : TclLine.read(file)) {
            Matcher set = SET.matcher(line.text());
            if (!set.matches()) {
                throw line.refuse("only lines of the form set NAME \"value\" are understood in site.exp");
            }
            String quoted = set.group(2) != null ? set.group(2) : set.group(4);
            variables.put(set.group(1), quoted == null ? set.group(3) : substitute(quoted, variables, line));
        }
        return variables;
    }

    private static String substitute(String value, Map<String, String> variables, TclLine line) {
        return SUBSTITUTION.matcher(value).replaceAll(use -> {
            String name = use.group(2) != null ? use.group(2) : use.group(3);
            String text = use.group(1) != null
                    ? use.group(1)
                    : name == null || use.group(4) != null ? null : variables.get(name);
            if (text == null) {
                throw line.refuse("a value may use only the variables set above it, and no commands");
            }
            return Matcher.quoteReplacement(text);
        });
    }
}
