package dev.runline.harness.shell.builtin;

import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A command's options, read the GNU way: anywhere among the operands, clustered, or long and abbreviated. */
final class Flags {
    private final Map<String, String> given = new HashMap<>();
    private final List<String> operands = new ArrayList<>();

    /** In {@code letters}, a colon follows each option that takes a value. */
    Flags(String command, List<String> arguments, String letters, String... longNames) throws RefusedCommandException {
        for (var rest = new ArrayDeque<>(arguments); !rest.isEmpty(); ) {
            String argument = rest.pop();
            if (argument.equals("--")) {
                operands.addAll(rest);
                break;
            } else if (argument.startsWith("--")) {
                given.put(longName(command, argument, longNames), "");
            } else if (argument.startsWith("-") && argument.length() > 1) {
                cluster(command, argument, letters, rest);
            } else {
                operands.add(argument);
            }
        }
    }

    private static String longName(String command, String argument, String... names) throws RefusedCommandException {
        for (String name : names) {
            if (name.startsWith(argument.substring(2))) {
                return name;
            }
        }
        throw unsupported(command, argument + " not recognized");
    }

    private void cluster(String command, String argument, String letters, Deque<String> rest)
            throws RefusedCommandException {
        for (int i = 1; i < argument.length(); i++) {
            String letter = argument.substring(i, i + 1);
            if (letter.equals(":") || !letters.contains(letter)) {
                throw unsupported(command, "-" + letter + " not recognized");
            }
            if (letters.contains(letter + ":")) {
                if (i + 1 == argument.length() && rest.isEmpty()) {
                    throw unsupported(command, "-" + letter + " requires argument");
                }
                given.put(letter, i + 1 < argument.length() ? argument.substring(i + 1) : rest.pop());
                return;
            }
            given.put(letter, "");
        }
    }

    private static RefusedCommandException unsupported(String command, String problem) {
        return new RefusedCommandException("Unsupported: '" + command + "': option " + problem);
    }

    boolean has(String name) {
        return given.containsKey(name);
    }

    Optional<String> value(String name) {
        return Optional.ofNullable(given.get(name));
    }

    List<String> operands() {
        return operands;
    }

    /** Prints an error line and returns the status for it. */
    static int fail(Invocation invocation, String message) throws IOException {
        invocation.err().write(Utf8.encode(message + "\n"));
        return 1;
    }
}
