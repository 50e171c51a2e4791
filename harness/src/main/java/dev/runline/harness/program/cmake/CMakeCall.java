package dev.runline.harness.program.cmake;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;

/** One command of a CMake file, before its variables are expanded. The name is in lower case. */
record CMakeCall(String name, List<Argument> arguments, Path file, int line) {
    enum Quoting {
        NONE,
        QUOTES,
        BRACKETS
    }

    record Argument(String text, Quoting quoting) {
        boolean is(String keyword) {
            return quoting == Quoting.NONE && text.equals(keyword);
        }
    }

    CMakeCall withText(UnaryOperator<String> change) {
        List<Argument> changed = arguments.stream()
                .map(each -> each.quoting() == Quoting.BRACKETS
                        ? each
                        : new Argument(change.apply(each.text()), each.quoting()))
                .toList();
        return new CMakeCall(name, changed, file, line);
    }
}
