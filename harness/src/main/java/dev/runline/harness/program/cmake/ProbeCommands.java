package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.RunVariables;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** The {@code check_} and {@code find_} commands. */
record ProbeCommands(Scope scope, Probe probe) {
    /** With a path after it, the variable that holds what {@code file(WRITE)} has put there. */
    static final String WRITTEN = "runline written ";

    private static final String MAIN = "int main(void) { return 0; }\n";

    /** Returns whether the command is one of these. */
    boolean run(Arguments arguments) {
        Language language = arguments.command().contains("_cxx_")
                        || arguments.option("LANGUAGE").equals(Optional.of("CXX"))
                ? Language.CXX
                : Language.C;
        switch (arguments.command().replace("_cxx_", "_c_")) {
            case "check_c_compiler_flag" -> {
                var flags = new ArrayList<>(
                        RunVariables.words("the flag", arguments.next().replace(';', ' '))
                                .words());
                // gcc refuses an unknown flag by itself, and this one too.
                flags.addAll(probe.target().isClang() ? List.of("-Werror=unknown-warning-option") : List.of());
                answer(arguments, MAIN, language, flags);
            }
            case "add_c_compiler_flag" -> addIfTaken(arguments.next());
            case "check_c_source_compiles" -> answer(arguments, arguments.next(), language, List.of());
            case "check_include_file", "check_include_files" ->
                answer(arguments, includes(arguments.next()) + MAIN, language, List.of());
            case "check_function_exists" ->
                answer(
                        arguments,
                        "char NAME(void);\nint main(void) { return NAME(); }\n".replace("NAME", arguments.next()),
                        language,
                        List.of("-fno-builtin"));
            case "check_symbol_exists", "check_c_symbol_exists" -> {
                String use = "#ifndef NAME\nvoid *volatile address = (void *)&NAME;\n#endif\n"
                        .replace("NAME", arguments.next());
                answer(arguments, includes(arguments.next()) + use + MAIN, language, List.of());
            }
            case "find_compiler_rt_library" -> answer(arguments, MAIN, language, List.of("--rtlib=compiler-rt"));
            case "find_package" -> findPackage(arguments.next(), arguments);
            default -> {
                return false;
            }
        }
        arguments.end();
        return true;
    }

    private void answer(Arguments arguments, String source, Language language, List<String> flags) {
        String variable = arguments.next();
        var all = new ArrayList<>(flags);
        for (String required : List.of("FLAGS", "DEFINITIONS", "LIBRARIES")) {
            String name = "CMAKE_REQUIRED_" + required;
            RunVariables.words(name, String.join(" ", scope.list(name)))
                    .words()
                    .forEach(word -> all.add(required.equals("LIBRARIES") ? CMakeTarget.library(word) : word));
        }
        scope.list("CMAKE_REQUIRED_INCLUDES").forEach(folder -> all.add("-I" + folder));
        if (scope.get(variable).isEmpty()) {
            scope.set(variable, probe.builds(source, language, all) ? "1" : "");
        }
    }

    /** Google Benchmark's {@code add_cxx_compiler_flag}, which the tree's MicroBenchmarks borrow from their copy of it. */
    private void addIfTaken(String flag) {
        if (probe.builds(MAIN, Language.CXX, List.of(flag))) {
            String word = flag.toUpperCase(Locale.ROOT).replace('+', 'X').replaceAll("[^A-Z0-9]+", "_");
            scope.set(("HAVE_CXX_FLAG_" + word).replace("__", "_"), "1");
            scope.set("CMAKE_CXX_FLAGS", scope.get("CMAKE_CXX_FLAGS").orElse("") + " " + flag);
        }
    }

    private void findPackage(String name, Arguments arguments) {
        arguments.flag("REQUIRED");
        arguments.flag("QUIET");
        switch (name) {
            case "TCL" ->
                scope.set(
                        "TCL_TCLSH",
                        probe.find("tclsh")
                                .orElseThrow(() -> new NotUnderstoodException("needs tclsh, which is not on PATH"))
                                .toString());
            case "Intl" ->
                scope.set(
                        "Intl_LIBRARIES",
                        probe.builds(
                                        "#include <libintl.h>\nint main(void) { return !gettext(\"\"); }\n",
                                        Language.C,
                                        List.of())
                                ? ""
                                : "-lintl");
            default -> throw arguments.unknown(name);
        }
    }

    private String includes(String headers) {
        return Scope.split(headers).stream()
                .map(header -> scope.get(WRITTEN + header).orElse("#include <" + header + ">") + "\n")
                .collect(Collectors.joining());
    }
}
