package dev.runline.harness.program.cmake;

import dev.runline.harness.process.Environment;
import dev.runline.harness.program.model.CMakeVariables;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.support.text.ShellQuoting;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The variables of a folder or of a function's call, which start as a copy of the caller's. */
final class Scope {
    private static final int MAX_VALUE = 16 << 20;
    private static final int MAX_NESTING = 100;
    private static final Pattern FALSE = Pattern.compile("(?is)|0|OFF|NO|FALSE|N|IGNORE|NOTFOUND|.*-NOTFOUND");

    private final Map<String, String> variables = new HashMap<>();
    private final @Nullable Scope parent;

    private final Environment environment;

    private final CMakeVariables users;

    /** It starts with the user's variables. */
    Scope(Environment environment, CMakeVariables users) {
        this.parent = null;
        this.users = users;
        variables.putAll(users.all());
        this.environment = environment;
    }

    Scope(Scope parent) {
        this.parent = parent;
        this.environment = parent.environment;
        this.users = parent.users;
        variables.putAll(parent.variables);
    }

    static boolean isFalse(String value) {
        return FALSE.matcher(value).matches();
    }

    Optional<String> get(String name) {
        users.noteRead(name);
        return Optional.ofNullable(variables.get(name));
    }

    Map<String, String> all() {
        return Map.copyOf(variables);
    }

    /** Leaves a value that the user gave. */
    void setDefault(String name, String value) {
        variables.putIfAbsent(name, value);
    }

    /** For a variable of flags that every program is given anyway, and that files may look at and add to. */
    void setInherited(String name, List<String> flags) {
        set(name, ShellQuoting.join(flags));
        set("runline inherited " + name, ShellQuoting.join(flags));
    }

    /** What files have added to such a variable. */
    String added(String name) {
        return get(name)
                .orElse("")
                .replaceFirst(Pattern.quote(get("runline inherited " + name).orElse("")), "");
    }

    Optional<String> ifTrue(String name) {
        return get(name).filter(value -> !isFalse(value));
    }

    List<String> list(String name) {
        return split(get(name).orElse(""));
    }

    void set(String name, String value) {
        variables.put(name, limited(value));
    }

    void set(String name, List<String> items) {
        set(name, String.join(";", items));
    }

    void unset(String name) {
        variables.remove(name);
    }

    Scope parent() {
        return parent != null ? parent : new Scope(environment, users);
    }

    /** The items of a list that are not empty. */
    static List<String> split(String list) {
        return Stream.of(list.split("(?<!\\\\);", -1))
                .filter(item -> !item.isEmpty())
                .map(item -> item.replace("\\;", ";"))
                .toList();
    }

    /** What a command is given: references replaced, and each unquoted list split into its items. */
    List<CMakeCall.Argument> expand(CMakeCall call) {
        var expanded = new ArrayList<CMakeCall.Argument>();
        for (CMakeCall.Argument argument : call.arguments()) {
            CMakeCall.Quoting quoting = argument.quoting();
            String text = quoting == CMakeCall.Quoting.BRACKETS ? argument.text() : expand(argument.text());
            NotUnderstoodException.refuseNul(text);
            (quoting == CMakeCall.Quoting.NONE ? split(text) : List.of(text))
                    .forEach(item -> expanded.add(new CMakeCall.Argument(item, quoting)));
        }
        return expanded;
    }

    private String expand(String text) {
        var open = new ArrayDeque<StringBuilder>();
        var out = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c == '\\' && at + 1 < text.length()) {
                out.append(unescape(text.charAt(++at)));
            } else if (text.startsWith("${", at) || text.startsWith("$ENV{", at)) {
                open.push(out);
                out = new StringBuilder(text.charAt(at + 1) == '{' ? "" : "ENV{");
                at = text.indexOf('{', at);
            } else if (c == '}' && !open.isEmpty()) {
                String name = out.toString();
                out = open.pop()
                        .append(limited(
                                name.startsWith("ENV{")
                                        ? environment(name.substring(4)).orElse("")
                                        : get(name).orElse("")));
            } else if (text.startsWith("$<", at) || open.size() > MAX_NESTING) {
                throw new NotUnderstoodException("cannot evaluate " + text.substring(0, Math.min(text.length(), 80)));
            } else {
                out.append(c);
            }
        }
        if (!open.isEmpty()) {
            throw new NotUnderstoodException("a reference is not closed in " + text);
        }
        return out.toString();
    }

    Optional<String> environment(String name) {
        return environment.get(name);
    }

    private static String unescape(char c) {
        return switch (c) {
            case 'n' -> "\n";
            case 't' -> "\t";
            case 'r' -> "\r";
            case '\n' -> "";
            case ';' -> "\\;";
            default -> String.valueOf(c);
        };
    }

    private static String limited(String value) {
        if (value.length() > MAX_VALUE) {
            throw new NotUnderstoodException("a value is longer than the limit of 16 MB");
        }
        return value;
    }
}
