package dev.runline.harness.program.method;

import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.support.result.Verdict;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rewrites a module so that each call to a library or an intrinsic goes through a {@link InterpreterStub}. Without libffi, which
 * the embedded LLVM lacks, the interpreter can by itself call only a dozen functions, not even {@code malloc}.
 */
final class ExternalCalls {
    private static final String NAME = "@(\"[^\"]*\"|[-\\w$.]+)";
    private static final Pattern FUNCTION = Pattern.compile("^(declare|define) [^@]*" + NAME + "\\(");
    private static final Pattern CALL =
            Pattern.compile("^(\\s+(?:%\\S+ = )?)(?:\\w*tail )?(call|invoke) ([^@]*)" + NAME + "\\(");
    private static final Pattern REFERENCE = Pattern.compile(NAME);
    private static final Pattern BEYOND_IT = Pattern.compile(
            "^\\s+(?:%\\S+ = )?(?:(atomicrmw|cmpxchg|fence|freeze) |(?:\\w+ )*(x86_fp80|fp128)\\b|call [^@]*\\b(asm) |.* (byval)\\()");
    private static final Pattern NEEDS_NATIVE_FRAMES = Pattern.compile(
            "\\w*(setjmp|longjmp)\\w*|__cxa_throw|qsort|bsearch|signal|sigaction|pthread_create|llvm\\.(va_start|threadlocal|eh)\\b.*");
    private static final Pattern ONLY_A_HINT =
            Pattern.compile("llvm\\.(lifetime|assume|dbg|stackrestore|experimental\\.noalias)\\b.*");

    /** The interpreter's own versions run the handlers that the program has registered. */
    private static final Set<String> ITS_OWN = Set.of("exit", "atexit");

    private final Set<String> functions = new HashSet<>();
    private final Map<String, String> declarations = new HashMap<>();
    private final Map<InterpreterStub, String> bridges = new LinkedHashMap<>();
    private final StringBuilder program = new StringBuilder();

    /** Fails with UNSUPPORTED for a program that uses what the interpreter does not have. */
    ExternalCalls(List<String> lines) throws MethodFailure {
        for (String line : lines) {
            Matcher function = FUNCTION.matcher(line);
            if (function.find()) {
                functions.add(function.group(2));
                if (function.group(1).equals("declare") && !ITS_OWN.contains(function.group(2))) {
                    declarations.put(function.group(2), line.replaceAll(" #\\d+| !\\w+ !\\d+", ""));
                }
            }
        }
        for (String line : lines) {
            // A linker would supply the handle.
            String linked = line.startsWith("@__dso_handle = external") ? "@__dso_handle = global i8 0" : line;
            program.append(line.startsWith(" ") ? instruction(line) : linked).append('\n');
        }
        bridges.forEach((bridge, name) -> program.append(bridge.declaration(name)));
    }

    String program() {
        return program.toString();
    }

    /** The module of the library that the interpreter loads. */
    String bridges() {
        return Stream.concat(
                        bridges.keySet().stream()
                                .flatMap(InterpreterStub::functions)
                                .map(name -> declarations.get(name) + "\n")
                                .distinct(),
                        bridges.entrySet().stream().map(entry -> entry.getKey().definition(entry.getValue())))
                .collect(Collectors.joining());
    }

    private String instruction(String line) throws MethodFailure {
        Matcher beyond = BEYOND_IT.matcher(line);
        if (beyond.find()) {
            throw lacks(IntStream.rangeClosed(1, beyond.groupCount())
                    .mapToObj(beyond::group)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow());
        }
        Matcher call = CALL.matcher(line);
        boolean external = call.find() && declarations.containsKey(call.group(4));
        String operands = external ? line.substring(call.end()) : line;
        for (Matcher reference = REFERENCE.matcher(operands); reference.find(); ) {
            boolean inLibrary = declarations.containsKey(reference.group(1));
            if (functions.contains(reference.group(1)) && external != inLibrary) {
                throw lacks("function pointers that cross to or from a library, as " + reference.group(1) + " does");
            }
        }
        if (!external) {
            return line;
        }
        String callee = call.group(4);
        if (NEEDS_NATIVE_FRAMES.matcher(callee).matches()) {
            throw lacks(callee);
        } else if (ONLY_A_HINT.matcher(callee).matches()) {
            return "";
        }
        InterpreterStub bridge = InterpreterStub.of(
                        callee, call.group(3).strip(), arguments(operands), declarations.keySet())
                .orElseThrow(() -> lacks("the types in a call to " + callee));
        String name = bridges.computeIfAbsent(bridge, unused -> "runline_bridge_" + bridges.size());
        return call.group(1) + call.group(2) + " " + bridge.result() + " @" + name + "(" + operands;
    }

    /** The text of each argument, up to the parenthesis that closes the list. */
    private static List<String> arguments(String text) {
        var arguments = new ArrayList<String>();
        for (int at = 0, start = 0, depth = 0; depth >= 0 && at < text.length(); at++) {
            char c = text.charAt(at);
            depth += "([{<".indexOf(c) >= 0 ? 1 : ")]}>".indexOf(c) >= 0 ? -1 : 0;
            if ((depth < 0 && at > 0) || (depth == 0 && c == ',')) {
                arguments.add(text.substring(start, at).strip());
                start = at + 1;
            }
        }
        return arguments;
    }

    private static MethodFailure lacks(String what) {
        return new MethodFailure(Verdict.UNSUPPORTED, "LLVM's interpreter cannot run " + what);
    }
}
