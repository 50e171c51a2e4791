package dev.runline.harness.triage.reduce.candidate;

import dev.runline.harness.support.text.ShellQuoting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A test that needs no other file.
 *
 * @param commands its RUN lines, in which {@code %s} is the body's file and {@code %S} the folder of the others
 * @param checks FileCheck's directives for what the last command prints, without their prefix, as in {@code -NEXT: 4}
 * @param name of the body's file, whose suffix may tell a compiler the language
 * @param comment how a comment starts in that language; empty if that is not known
 * @param others more files, by their paths below {@code %S}
 */
public record TestFile(
        List<String> commands,
        List<String> checks,
        String name,
        String comment,
        String body,
        Map<String, String> others) {
    /** Finds what lit would take for a directive. */
    public static final Pattern DIRECTIVE =
            Pattern.compile("(RUN|XFAIL|REQUIRES|UNSUPPORTED|ALLOW_RETRIES|DEFINE):|END\\.\\s*$");

    private static final Pattern SUBSTITUTION = Pattern.compile("%[%sSt]");

    public static TestFile ofIr(List<String> commands, String module) {
        return new TestFile(commands, List.of(), "test.ll", ";", module, Map.of());
    }

    /** A word that the shell and the substitutions both leave as it is. */
    public static String literal(String word) {
        return ShellQuoting.quote(word.replace("%", "%%"));
    }

    public static String literals(List<String> words) {
        return words.stream().map(word -> " " + literal(word)).collect(Collectors.joining());
    }

    /** Replaces {@code %%}, {@code %s}, {@code %S} and {@code %t}, or those of them that are keys. */
    public static String substitute(String command, Map<String, String> values) {
        return SUBSTITUTION
                .matcher(command)
                .replaceAll(found -> Matcher.quoteReplacement(values.getOrDefault(found.group(), found.group())));
    }

    public TestFile withCommands(List<String> lines) {
        return new TestFile(lines, checks, name, comment, body, others);
    }

    public TestFile withChecks(List<String> lines) {
        return new TestFile(commands, lines, name, comment, body, others);
    }

    public TestFile withBody(String text) {
        return new TestFile(commands, checks, name, comment, text, others);
    }

    public TestFile withOthers(Map<String, String> files) {
        return new TestFile(commands, checks, name, comment, body, files);
    }

    public String suffix() {
        return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
    }

    /** The body and the others, by name. */
    public Map<String, String> files() {
        var files = new LinkedHashMap<>(Map.of(name, body));
        files.putAll(new TreeMap<>(others));
        return files;
    }

    public TestFile withFile(String file, String text) {
        var changed = new HashMap<>(others);
        changed.replace(file, text);
        return file.equals(name) ? withBody(text) : withOthers(changed);
    }

    /** The same, with the body kept apart from the RUN lines. */
    public TestFile packed() {
        return new TestFile(commands, checks, name, "", body, others);
    }

    /** Whether split-file takes it apart. Otherwise the file's own suffix must suit the tools. */
    public boolean isPacked() {
        return comment.isEmpty() || !others.isEmpty();
    }

    public int length() {
        return files().values().stream().mapToInt(String::length).sum();
    }

    /** The commands as they stand in the file. */
    public List<String> runLines() {
        var lines = new ArrayList<>(commands);
        if (isPacked()) {
            lines.replaceAll(line -> substitute(line, Map.of("%s", "%t.in/" + literal(name), "%S", "%t.in")));
            lines.add(0, "split-file %s %t.in");
        }
        if (!checks.isEmpty()) {
            lines.add(lines.remove(lines.size() - 1) + " | FileCheck --match-full-lines "
                    + (prefix().equals("CHECK") ? "" : "--check-prefix=" + prefix() + " ") + "%s");
        }
        return lines;
    }

    private String prefix() {
        return files().values().stream().anyMatch(text -> text.contains("CHECK")) ? "RIGHT-OUTPUT" : "CHECK";
    }

    public String text() {
        String start = isPacked() ? "// " : comment + " ";
        var text = new StringBuilder();
        runLines().forEach(line -> text.append(start + "RUN: " + line + "\n"));
        String rest = isPacked() ? parts() : body;
        if (DIRECTIVE.matcher(rest + checks).find()) {
            text.append(start + "END.\n");
        }
        checks.forEach(check -> text.append(start + prefix() + check + "\n"));
        return text.append('\n').append(rest).toString();
    }

    private String parts() {
        var text = new StringBuilder();
        files().forEach((file, part) ->
                text.append("//--- " + file + "\n" + part + (part.isEmpty() || part.endsWith("\n") ? "" : "\n")));
        return text.toString();
    }
}
