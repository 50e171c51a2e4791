package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.RunVariables;
import dev.runline.harness.support.text.ShellQuoting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** CMake's commands that give flags to a folder, a target or a source. */
record TargetCommands(Directory directory) {
    static final List<String> LANGUAGE_PROPERTIES =
            List.of("C_STANDARD", "CXX_STANDARD", "C_EXTENSIONS", "CXX_EXTENSIONS");
    private static final List<String> GENERATOR_KEYWORDS = List.of(
            "OUTPUT",
            "COMMAND",
            "DEPENDS",
            "MAIN_DEPENDENCY",
            "BYPRODUCTS",
            "WORKING_DIRECTORY",
            "COMMENT",
            "VERBATIM");

    /** Returns whether the command is one of these. */
    boolean run(Arguments arguments) {
        switch (arguments.command()) {
            case "add_definitions" -> directory.flags.addAll(words(arguments.rest()));
            case "add_compile_options" -> directory.flags.addAll(arguments.rest());
            case "add_compile_definitions" -> directory.flags.addAll(definitions(arguments.rest()));
            case "include_directories" -> directory.flags.addAll(includes(items(arguments)));
            case "add_link_options" -> directory.linkFlags.addAll(arguments.rest());
            case "link_libraries" ->
                arguments.rest().forEach(name -> directory.linkFlags.add(CMakeTarget.library(name)));
            case "target_compile_options" -> set(target(arguments), "COMPILE_OPTIONS", items(arguments));
            case "target_compile_definitions" -> set(target(arguments), "COMPILE_DEFINITIONS", items(arguments));
            case "target_include_directories" -> set(target(arguments), "INCLUDE_DIRECTORIES", items(arguments));
            case "target_link_options" -> set(target(arguments), "LINK_OPTIONS", items(arguments));
            case "target_link_libraries" -> set(target(arguments), "LINK_LIBRARIES", items(arguments));
            case "set_property" -> setProperty(arguments.next(), arguments);
            case "set_target_properties" -> setProperties("TARGET", arguments);
            case "set_source_files_properties" -> setProperties("SOURCE", arguments);
            case "add_custom_command" -> addGenerator(arguments);
            case "add_custom_target" -> {
                // One without commands only makes the folder's generators run, as they always do here.
                arguments.next();
                arguments.flag("ALL");
                if (!arguments.until(List.of("SOURCES", "DEPENDS")).isEmpty() || arguments.flag("COMMAND")) {
                    throw arguments.unknown("COMMAND");
                }
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private CMakeTarget target(Arguments arguments) {
        return directory.target(arguments.next());
    }

    private static List<String> items(Arguments arguments) {
        List.of("PRIVATE", "PUBLIC", "SYSTEM", "BEFORE", "AFTER").forEach(arguments::flag);
        if (arguments.flag("INTERFACE")) {
            throw arguments.unknown("INTERFACE");
        }
        return arguments.rest();
    }

    private void setProperty(String kind, Arguments arguments) {
        List.of("APPEND", "APPEND_STRING").forEach(arguments::flag);
        List<String> names = arguments.until(List.of("PROPERTY"));
        arguments.next();
        set(kind, names, arguments.next(), arguments.rest());
    }

    private void setProperties(String kind, Arguments arguments) {
        List<String> names = arguments.until(List.of("PROPERTIES"));
        arguments.next();
        while (!arguments.isEmpty()) {
            set(kind, names, arguments.next(), Scope.split(arguments.next()));
        }
    }

    private void set(String kind, List<String> names, String property, List<String> values) {
        for (String name : kind.equals("TARGET") || kind.equals("SOURCE") ? names : List.of("")) {
            switch (kind) {
                case "TARGET" -> set(directory.target(name), property, values);
                case "SOURCE" ->
                    directory
                            .sourceFlags
                            .computeIfAbsent(directory.resolve(name), unused -> new ArrayList<>())
                            .addAll(compileFlags(property, values));
                default -> throw new NotUnderstoodException("runline does not understand properties of " + kind);
            }
        }
    }

    private void set(CMakeTarget target, String property, List<String> values) {
        if (LANGUAGE_PROPERTIES.contains(property)) {
            target.properties.put(property, String.join("", values));
        } else if (property.equals("LINK_LIBRARIES")) {
            values.forEach(name -> target.linkFlags.add(CMakeTarget.library(name)));
        } else if (property.equals("LINK_OPTIONS") || property.equals("LINK_FLAGS")) {
            // Options of clang's own would stop gcc, which links here, and a linker has no use for them.
            words(values).stream()
                    .filter(flag -> !flag.equals("-fenable-matrix"))
                    .forEach(target.linkFlags::add);
        } else if (!property.endsWith("_STANDARD_REQUIRED")) {
            target.flags.addAll(compileFlags(property, values));
        }
    }

    private List<String> compileFlags(String property, List<String> values) {
        return switch (property) {
            case "COMPILE_FLAGS" -> words(values);
            case "COMPILE_OPTIONS" -> values;
            case "COMPILE_DEFINITIONS" -> definitions(values);
            case "INCLUDE_DIRECTORIES" -> includes(values);
            default -> throw new NotUnderstoodException("runline does not understand the property " + property);
        };
    }

    private static List<String> words(List<String> values) {
        return values.stream()
                .flatMap(value -> value.matches("-D[^ ]*|-I/(?!.* -).*")
                        ? Stream.of(value)
                        : RunVariables.words("the flag", value).words().stream())
                .toList();
    }

    private static List<String> definitions(List<String> names) {
        return names.stream()
                .map(name -> name.startsWith("-D") ? name : "-D" + name)
                .toList();
    }

    private List<String> includes(List<String> folders) {
        return folders.stream().map(folder -> "-I" + directory.resolve(folder)).toList();
    }

    private void addGenerator(Arguments arguments) {
        Optional<String> folder = arguments.option("WORKING_DIRECTORY");
        if (!arguments.flag("OUTPUT")
                || folder.filter(path -> !directory.generated.resolve(path).equals(directory.generated))
                        .isPresent()) {
            throw new NotUnderstoodException(
                    "runline runs only custom commands that have an OUTPUT and work in the binary folder");
        }
        arguments.until(GENERATOR_KEYWORDS);
        while (!arguments.isEmpty()) {
            boolean command = arguments.next().equals("COMMAND");
            List<String> words = arguments.until(GENERATOR_KEYWORDS);
            if (command) {
                directory.generators.add(words.stream().map(this::forShell).collect(Collectors.joining(" ")));
            }
        }
    }

    /** CMake leaves patterns and redirections to the shell. The command runs in the binary folder, wherever that is put. */
    private String forShell(String word) {
        return word.matches("[<>|]|>>|&&")
                ? word
                : Stream.of(word.replace(directory.generated.toString(), ".").split("\\*", -1))
                        .map(part -> part.isEmpty() ? "" : ShellQuoting.quote(part))
                        .collect(Collectors.joining("*"));
    }
}
