package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.GoogleBenchmark;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Places;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs CMake's control flow: conditions, loops, functions, and the descent into folders. */
final class Evaluator {
    private static final int MAX_DEPTH = 100;
    private static final int MAX_COMMANDS = 10_000_000;
    private static final Set<String> BLOCKS = Set.of("if", "foreach", "function", "macro", "while", "block");
    private static final Set<String> WITHOUT_EFFECT = Set.of(
            "cmake_minimum_required",
            "cmake_policy",
            "project",
            "mark_as_advanced",
            "add_dependencies",
            "enable_testing");
    private static final Pattern BUILT_IN_MODULE =
            Pattern.compile("Check\\w+|SingleMultiSource|TestSuite|TestFile|CMakeParseArguments");

    private enum Flow {
        NEXT,
        BREAK,
        CONTINUE,
        RETURN
    }

    private record Routine(boolean macro, List<String> parameters, List<CMakeCall> body) {}

    private final Path wanted;
    private final Probe probe;
    private final Map<String, Routine> routines = new HashMap<>();
    private final Set<Path> entered = new HashSet<>();
    private final List<Program> programs = new ArrayList<>();
    private int depth;
    private int commands;

    /** Only folders on the way to {@code wanted}, and below it, are entered. */
    Evaluator(Path wanted, Probe probe) {
        this.wanted = wanted;
        this.probe = probe;
    }

    List<Program> programs() {
        return programs;
    }

    boolean hasEntered(Path folder) {
        return entered.contains(folder);
    }

    void enter(Directory directory, Scope outer) {
        // Programs link with the system's Google Benchmark, so the tree's copy of it is not built.
        if ((!wanted.startsWith(directory.path) && !directory.path.startsWith(wanted))
                || directory.path.endsWith("MicroBenchmarks/libs")) {
            return;
        } else if (!entered.add(directory.path)) {
            throw new NotUnderstoodException(Places.show(directory.path) + " is added twice");
        }
        var scope = new Scope(outer);
        scope.set("CMAKE_CURRENT_SOURCE_DIR", directory.path.toString());
        scope.set("CMAKE_CURRENT_LIST_DIR", directory.path.toString());
        scope.set("CMAKE_CURRENT_BINARY_DIR", directory.generated.toString());
        int before = programs.size();
        try {
            run(CMakeParser.parse(directory.resolve(CMakeTree.LISTS)), scope, directory);
            if (directory.path.startsWith(wanted)) {
                directory.programs().forEach(program -> programs.add(requireLibrary(program)));
            }
        } catch (NotUnderstoodException | BadInputException e) {
            directory.distrust(String.valueOf(e.getMessage()));
        }
        if (programs.size() == before && directory.problem().isPresent()) {
            programs.add(Program.unsupported(
                    directory.path.startsWith(wanted) ? directory.path : wanted,
                    directory.problem().get()));
        }
    }

    private Program requireLibrary(Program program) {
        String source =
                "#include <benchmark/benchmark.h>\nint main(int c, char **v) { benchmark::Initialize(&c, v); }\n";
        return !program.build().linkFlags().contains(GoogleBenchmark.LIBRARY)
                        || probe.builds(source, Language.CXX, List.of(GoogleBenchmark.LIBRARY))
                ? program
                : program.unsupported(
                        Places.show(program.folder().resolve(CMakeTree.LISTS))
                                + ": the compiler cannot link with Google Benchmark; install it (libbenchmark-dev), or name its folders in --cflags and --ldflags");
    }

    /** Goes on after a command that is not understood, so that the programs which it affects can be named. */
    private Flow run(List<CMakeCall> calls, Scope scope, Directory directory) {
        Flow flow = Flow.NEXT;
        depth++;
        for (int at = 0; at < calls.size() && flow == Flow.NEXT; at++) {
            CMakeCall call = calls.get(at);
            try {
                if (depth > MAX_DEPTH || ++commands > MAX_COMMANDS) {
                    commands = MAX_COMMANDS;
                    flow = Flow.RETURN;
                    throw new NotUnderstoodException(
                            "past the limit of " + MAX_DEPTH + " nested calls or ten million commands");
                } else if (BLOCKS.contains(call.name())) {
                    List<Integer> marks = marks(calls, at);
                    at = marks.get(marks.size() - 1);
                    flow = block(calls, marks, scope, directory);
                } else {
                    flow = command(new Arguments(call.name(), texts(call, scope)), scope, directory);
                }
            } catch (NotUnderstoodException e) {
                directory.distrust(e.at(call.file(), call.line()).reason());
            } catch (BadInputException | InvalidPathException e) {
                directory.distrust(Places.show(call.file()) + ":" + call.line() + ": " + e.getMessage());
            }
        }
        depth--;
        return flow;
    }

    /** Where a block opens, where its {@code elseif} and {@code else} are, and where it ends. */
    private static List<Integer> marks(List<CMakeCall> calls, int start) {
        String opening = calls.get(start).name();
        var marks = new ArrayList<>(List.of(start));
        int nesting = 1;
        for (int at = start + 1; at < calls.size(); at++) {
            String name = calls.get(at).name();
            nesting += name.equals(opening) ? 1 : name.equals("end" + opening) ? -1 : 0;
            if (nesting == 0 || (nesting == 1 && opening.equals("if") && name.matches("else(if)?"))) {
                marks.add(at);
            }
            if (nesting == 0) {
                return marks;
            }
        }
        throw new NotUnderstoodException(opening + "() has no end" + opening + "()");
    }

    private Flow block(List<CMakeCall> calls, List<Integer> marks, Scope scope, Directory directory) {
        for (int i = 0; i + 1 < marks.size(); i++) {
            CMakeCall head = calls.get(marks.get(i));
            List<CMakeCall> body = calls.subList(marks.get(i) + 1, marks.get(i + 1));
            try {
                var arguments = new Arguments(head.name(), texts(head, scope));
                switch (head.name()) {
                    case "function", "macro" ->
                        routines.put(
                                arguments.next().toLowerCase(Locale.ROOT),
                                new Routine(head.name().equals("macro"), arguments.rest(), body));
                    case "foreach" -> {
                        return loop(arguments.next(), items(arguments, scope), body, scope, directory);
                    }
                    case "if", "elseif", "else" -> {
                        if (head.name().equals("else") || IfCondition.holds(scope.expand(head), scope, directory)) {
                            return run(body, scope, directory);
                        }
                    }
                    default -> throw arguments.unknown("");
                }
            } catch (NotUnderstoodException e) {
                throw e.at(head.file(), head.line());
            }
        }
        return Flow.NEXT;
    }

    private Flow loop(String variable, List<String> items, List<CMakeCall> body, Scope scope, Directory directory) {
        Optional<String> outer = scope.get(variable);
        Flow flow = Flow.NEXT;
        for (int i = 0; i < items.size() && flow != Flow.BREAK && flow != Flow.RETURN; i++) {
            scope.set(variable, items.get(i));
            flow = run(body, scope, directory);
        }
        outer.ifPresentOrElse(value -> scope.set(variable, value), () -> scope.unset(variable));
        return flow == Flow.RETURN ? flow : Flow.NEXT;
    }

    private static List<String> items(Arguments arguments, Scope scope) {
        if (arguments.flag("RANGE") || arguments.flag("ZIP_LISTS")) {
            throw arguments.unknown("RANGE or ZIP_LISTS");
        } else if (!arguments.flag("IN")) {
            return arguments.rest();
        }
        arguments.flag("LISTS");
        var items = new ArrayList<String>();
        arguments.until(List.of("ITEMS")).forEach(list -> items.addAll(scope.list(list)));
        arguments.flag("ITEMS");
        items.addAll(arguments.rest());
        return items;
    }

    private Flow command(Arguments arguments, Scope scope, Directory directory) {
        String name = arguments.command();
        Routine routine = routines.get(name);
        if (routine != null) {
            return call(routine, arguments, scope, directory);
        }
        switch (name) {
            case "break", "continue", "return" -> {
                return Flow.valueOf(name.toUpperCase(Locale.ROOT));
            }
            case "add_subdirectory" -> enter(directory.child(directory.resolve(arguments.next())), scope);
            case "include" -> include(arguments.next(), arguments.flag("OPTIONAL"), scope, directory);
            case "message" -> {
                if (arguments.flag("FATAL_ERROR") || arguments.flag("SEND_ERROR")) {
                    throw new NotUnderstoodException(String.join("", arguments.rest()));
                }
            }
            default -> {
                if (!WITHOUT_EFFECT.contains(name)
                        && !new ValueCommands(scope, directory).run(arguments)
                        && !new SuiteCommands(scope, directory).run(arguments)
                        && !new TargetCommands(directory).run(arguments)
                        && !new ProbeCommands(scope, probe).run(arguments)) {
                    throw arguments.unknown("");
                }
            }
        }
        return Flow.NEXT;
    }

    private void include(String name, boolean optional, Scope scope, Directory directory) {
        Optional<Path> file = Stream.concat(
                        Stream.of(name),
                        scope.list("CMAKE_MODULE_PATH").stream().map(folder -> folder + "/" + name + ".cmake"))
                .map(directory::resolve)
                .filter(Files::isRegularFile)
                .findFirst();
        if (BUILT_IN_MODULE.matcher(name).matches() || (optional && file.isEmpty())) {
            return;
        }
        include(
                file.orElseThrow(() -> new NotUnderstoodException("runline does not have the module " + name)),
                scope,
                directory);
    }

    void include(Path file, Scope scope, Directory directory) {
        String listFolder = scope.get("CMAKE_CURRENT_LIST_DIR").orElse("");
        scope.set("CMAKE_CURRENT_LIST_DIR", String.valueOf(file.getParent()));
        run(CMakeParser.parse(file), scope, directory);
        scope.set("CMAKE_CURRENT_LIST_DIR", listFolder);
    }

    private Flow call(Routine routine, Arguments arguments, Scope scope, Directory directory) {
        List<String> all = arguments.rest();
        var given = new Arguments(arguments.command(), all);
        var bound = new HashMap<String, String>(
                Map.of("ARGV", String.join(";", all), "ARGC", Integer.toString(all.size())));
        routine.parameters().forEach(parameter -> bound.put(parameter, given.next()));
        bound.put("ARGN", String.join(";", given.rest()));
        IntStream.range(0, all.size()).forEach(i -> bound.put("ARGV" + i, all.get(i)));
        if (routine.macro()) {
            UnaryOperator<String> substitute = text -> Pattern.compile("\\$\\{(\\w+)}")
                    .matcher(text)
                    .replaceAll(reference ->
                            Matcher.quoteReplacement(bound.getOrDefault(reference.group(1), reference.group())));
            return run(
                    routine.body().stream()
                            .map(call -> call.withText(substitute))
                            .toList(),
                    scope,
                    directory);
        }
        var inner = new Scope(scope);
        bound.forEach(inner::set);
        run(routine.body(), inner, directory);
        return Flow.NEXT;
    }

    private static List<String> texts(CMakeCall call, Scope scope) {
        return scope.expand(call).stream().map(CMakeCall.Argument::text).toList();
    }
}
