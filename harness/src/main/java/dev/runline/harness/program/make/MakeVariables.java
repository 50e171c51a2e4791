package dev.runline.harness.program.make;

import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.shell.syntax.Glob;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** make's variables, with references and the functions on words and file names. */
final class MakeVariables {
    private static final int MAX_DEPTH = 100;
    private static final int MAX_EXPANSIONS = 1_000_000;
    private static final int MAX_VALUE = 16 << 20;
    private static final Pattern FUNCTION = Pattern.compile("(?s)([a-z-]+)\\s+(.*)");
    private static final Pattern SUBSTITUTION = Pattern.compile("([^:]+):([^=]*)=(.*)");

    private record Variable(String text, boolean deferred, Path file, int line) {}

    private final Map<String, Variable> variables = new HashMap<>();
    private final Path folder;
    private int depth;
    private int expansions;

    MakeVariables(Path folder) {
        this.folder = folder;
    }

    /** {@code operator} is one of {@code = := ::= ?= +=}. */
    void assign(String name, String operator, String text, Path file, int line) {
        Variable old = variables.get(name);
        if (old != null && operator.equals("+=")) {
            variables.put(
                    name,
                    new Variable(
                            old.text() + " " + (old.deferred() ? text : expand(text)), old.deferred(), file, line));
        } else if (old == null || !operator.equals("?=")) {
            boolean deferred = !operator.endsWith(":=");
            variables.put(name, new Variable(deferred ? text : expand(text), deferred, file, line));
        }
    }

    boolean isDefined(String name) {
        Variable variable = variables.get(name);
        return variable != null && !variable.text().isBlank();
    }

    /** Whether it was assigned at all, even to nothing. */
    boolean has(String name) {
        return variables.containsKey(name);
    }

    String get(String name) {
        return read(name, UnaryOperator.identity());
    }

    /** Gives the value to a reader, whose complaint then points at the assignment. */
    <T> T read(String name, Function<String, T> reader) {
        Variable variable = variables.get(name);
        if (variable == null) {
            return reader.apply("");
        }
        try {
            return reader.apply((variable.deferred() ? expand(variable.text()) : variable.text()).strip());
        } catch (NotUnderstoodException e) {
            throw e.at(variable.file(), variable.line());
        }
    }

    String expand(String text) {
        if (++depth > MAX_DEPTH || ++expansions > MAX_EXPANSIONS) {
            throw new NotUnderstoodException(
                    "a variable refers to itself, or past the limit of " + MAX_DEPTH + " deep");
        }
        var out = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            if (text.charAt(at) != '$' || at + 1 == text.length()) {
                out.append(text.charAt(at));
            } else if ("({".indexOf(text.charAt(++at)) >= 0) {
                int end = outside(text, at + 1, text.charAt(at) == '(' ? ')' : '}');
                if (end < 0) {
                    throw new NotUnderstoodException("a reference is not closed");
                }
                out.append(reference(text.substring(at + 1, end)));
                at = end;
            } else {
                out.append(text.charAt(at) == '$' ? "$" : get(String.valueOf(text.charAt(at))));
            }
            if (out.length() > MAX_VALUE) {
                throw new NotUnderstoodException("a value is longer than the limit of 16 MB");
            }
        }
        depth--;
        return out.toString();
    }

    /** The first place of a character that is in no parentheses or braces, or -1. */
    static int outside(String text, int from, char wanted) {
        int nesting = 0;
        for (int at = from; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c == wanted && nesting == 0) {
                return at;
            }
            nesting += c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
        }
        return -1;
    }

    static List<String> words(String text) {
        return Stream.of(text.split("\\s+", -1)).filter(word -> !word.isEmpty()).toList();
    }

    private String reference(String inside) {
        Matcher function = FUNCTION.matcher(inside);
        if (function.matches()) {
            return call(function.group(1), function.group(2));
        }
        String name = expand(inside);
        Matcher substitution = SUBSTITUTION.matcher(name);
        if (substitution.matches()) {
            String stem = substitution.group(2).contains("%") ? "" : "%";
            return each(
                    get(substitution.group(1)),
                    word -> replace(stem + substitution.group(2), stem + substitution.group(3), word));
        }
        return get(name);
    }

    private String call(String function, String arguments) {
        return switch (function) {
            case "strip" -> each(expand(arguments), UnaryOperator.identity());
            case "sort" -> String.join(" ", new TreeSet<>(words(expand(arguments))));
            case "notdir" -> each(expand(arguments), word -> word.substring(word.lastIndexOf('/') + 1));
            case "dir" ->
                each(
                        expand(arguments),
                        word -> word.contains("/") ? word.substring(0, word.lastIndexOf('/') + 1) : "./");
            case "basename" -> each(expand(arguments), word -> word.replaceFirst("\\.[^./]*$", ""));
            case "wildcard" -> each(expand(arguments), this::wildcard);
            case "addprefix", "addsuffix", "filter", "filter-out", "findstring" ->
                binary(function, split(arguments, 2));
            case "subst", "patsubst" -> {
                List<String> parts = split(arguments, 3);
                yield function.equals("subst")
                        ? parts.get(2).replace(parts.get(0), parts.get(1))
                        : each(
                                parts.get(2),
                                word -> replace(
                                        parts.get(0).strip(), parts.get(1).strip(), word));
            }
            default -> throw new NotUnderstoodException("runline does not understand $(" + function + " ...)");
        };
    }

    private static String binary(String function, List<String> parts) {
        String first = parts.get(0);
        return switch (function) {
            case "addprefix" -> each(parts.get(1), word -> first + word);
            case "addsuffix" -> each(parts.get(1), word -> word + first);
            case "findstring" -> parts.get(1).contains(first) ? first : "";
            default ->
                each(
                        parts.get(1),
                        word -> words(first).stream()
                                                .anyMatch(pattern ->
                                                        stem(pattern, word).isPresent())
                                        == function.equals("filter")
                                ? word
                                : "");
        };
    }

    private String wildcard(String pattern) {
        String prefix = pattern.startsWith(Makefile.HERE + "/") ? Makefile.HERE + "/" : "";
        return Glob.expand(pattern.replaceFirst("^" + Makefile.HERE + "/+", ""), folder).stream()
                .filter(name -> Files.exists(folder.resolve(name)))
                .map(name -> prefix + name)
                .collect(Collectors.joining(" "));
    }

    private List<String> split(String arguments, int count) {
        var parts = new ArrayList<String>();
        int start = 0;
        while (parts.size() < count - 1) {
            int comma = outside(arguments, start, ',');
            if (comma < 0) {
                throw new NotUnderstoodException("a function needs " + count + " arguments");
            }
            parts.add(expand(arguments.substring(start, comma)));
            start = comma + 1;
        }
        parts.add(expand(arguments.substring(start)));
        return parts;
    }

    private static String each(String text, UnaryOperator<String> change) {
        return words(text).stream().map(change).filter(word -> !word.isEmpty()).collect(Collectors.joining(" "));
    }

    private static String replace(String pattern, String replacement, String word) {
        return stem(pattern, word)
                .map(stem -> replacement.replaceFirst("%", Matcher.quoteReplacement(stem)))
                .orElse(word);
    }

    /** What {@code %} stands for if the word fits the pattern. */
    private static Optional<String> stem(String pattern, String word) {
        Matcher matcher = Pattern.compile(Pattern.quote(pattern).replaceFirst("%", "\\\\E(.*)\\\\Q"))
                .matcher(word);
        return matcher.matches() ? Optional.of(matcher.group(matcher.groupCount())) : Optional.empty();
    }
}
