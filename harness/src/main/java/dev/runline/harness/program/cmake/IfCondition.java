package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.NotUnderstoodException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The condition of an {@code if}. As in CMake, AND and OR bind alike and both sides are always evaluated. */
final class IfCondition {
    private static final int MAX_DEPTH = 200;
    private static final Pattern BINARY =
            Pattern.compile("MATCHES|IN_LIST|(STR|VERSION_)?(EQUAL|(LESS|GREATER)(_EQUAL)?)");
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d+(\\.\\d+)?");
    private static final Set<String> UNARY = Set.of("DEFINED", "EXISTS", "IS_DIRECTORY", "IS_ABSOLUTE", "TARGET");

    private final Deque<CMakeCall.Argument> rest;
    private final Scope scope;
    private final Directory directory;
    private int depth;

    private IfCondition(List<CMakeCall.Argument> arguments, Scope scope, Directory directory) {
        this.rest = new ArrayDeque<>(arguments);
        this.scope = scope;
        this.directory = directory;
    }

    static boolean holds(List<CMakeCall.Argument> arguments, Scope scope, Directory directory) {
        var condition = new IfCondition(arguments, scope, directory);
        boolean holds = !arguments.isEmpty() && condition.junction();
        if (!condition.rest.isEmpty()) {
            throw new NotUnderstoodException("cannot evaluate the condition from '"
                    + condition.rest.element().text() + "' on");
        }
        return holds;
    }

    private boolean junction() {
        boolean value = operand();
        while (at("AND") || at("OR")) {
            boolean all = next().is("AND");
            boolean right = operand();
            value = all ? value && right : value || right;
        }
        return value;
    }

    private boolean operand() {
        if (++depth > MAX_DEPTH) {
            throw new NotUnderstoodException("the condition nests deeper than the limit of " + MAX_DEPTH);
        }
        boolean value = operand(next());
        depth--;
        return value;
    }

    private boolean operand(CMakeCall.Argument first) {
        if (first.is("NOT")) {
            return !operand();
        } else if (first.is("(")) {
            boolean value = junction();
            if (!next().is(")")) {
                throw new NotUnderstoodException("cannot evaluate the condition in parentheses");
            }
            return value;
        } else if (first.is("MATCHES")) {
            // An empty variable has left nothing before it.
            next();
            return false;
        } else if (UNARY.stream().anyMatch(first::is)) {
            return unary(first.text(), next().text());
        } else if (!rest.isEmpty() && BINARY.matcher(rest.element().text()).matches()) {
            return binary(value(first), next().text(), next());
        } else if (NUMBER.matcher(first.text()).matches()) {
            return Double.parseDouble(first.text()) != 0;
        }
        return first.text().matches("(?i)ON|YES|TRUE|Y")
                || (first.quoting() == CMakeCall.Quoting.NONE
                        && scope.ifTrue(first.text()).isPresent());
    }

    private boolean unary(String test, String text) {
        return switch (test) {
            case "DEFINED" ->
                text.matches("ENV\\{.*}")
                        ? scope.environment(text.substring(4, text.length() - 1))
                                .isPresent()
                        : scope.get(text).isPresent();
            case "EXISTS" -> !text.isEmpty() && Files.exists(directory.resolve(text));
            case "IS_DIRECTORY" -> !text.isEmpty() && Files.isDirectory(directory.resolve(text));
            case "TARGET" -> directory.targets.containsKey(text);
            default -> text.startsWith("/");
        };
    }

    private boolean binary(String left, String test, CMakeCall.Argument right) {
        if (test.equals("MATCHES")) {
            return CMakeRegex.search(right.text(), left, scope);
        } else if (test.equals("IN_LIST")) {
            return scope.list(right.text()).contains(left);
        }
        String other = value(right);
        int order;
        if (test.startsWith("STR")) {
            order = left.compareTo(other);
        } else if (test.startsWith("VERSION_")) {
            order = Arrays.compare(version(left), version(other));
        } else if (NUMBER.matcher(left).matches() && NUMBER.matcher(other).matches()) {
            order = new BigDecimal(left).compareTo(new BigDecimal(other));
        } else {
            return false;
        }
        return test.contains(order == 0 ? "EQUAL" : order < 0 ? "LESS" : "GREATER");
    }

    private static double[] version(String text) {
        if (!text.matches("\\d+(\\.\\d+){0,3}")) {
            throw new NotUnderstoodException("'" + text + "' is not a version that runline knows");
        }
        return Arrays.copyOf(
                Stream.of(text.split("\\.", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray(),
                4);
    }

    private String value(CMakeCall.Argument argument) {
        return argument.quoting() == CMakeCall.Quoting.NONE
                ? scope.get(argument.text()).orElse(argument.text())
                : argument.text();
    }

    private boolean at(String keyword) {
        return !rest.isEmpty() && rest.element().is(keyword);
    }

    private CMakeCall.Argument next() {
        if (rest.isEmpty()) {
            throw new NotUnderstoodException("the condition ends too soon");
        }
        return rest.remove();
    }
}
