package dev.runline.harness.program.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A compiled function that makes one kind of call for the interpreter. For an external function {@code f}, the
 * interpreter looks for {@code GenericValue lle_X_f(FunctionType *, ArrayRef<GenericValue>)}.
 *
 * @param head what stands between {@code call} and the callee's name
 */
record InterpreterStub(String callee, String head, String result, List<Parameter> parameters) {
    /** A GenericValue is a union of pointer and floats, an APInt (its value, then its width), and a vector. */
    private static final int VALUE_BYTES = 48;

    private static final int INTEGER_AT = 8;
    private static final int WIDTH_AT = 16;
    private static final Pattern SCALAR = Pattern.compile("i(1|8|16|32|64)|ptr|float|double");

    /** {@code constant} is an intrinsic's operand that must be known when compiling, or a library's function. */
    record Parameter(String type, String extension, Optional<String> constant) {}

    /** Empty if the call passes or returns anything but scalars. */
    static Optional<InterpreterStub> of(String callee, String head, List<String> arguments, Set<String> external) {
        String result = head.replaceFirst(" \\([^()]*\\)$", "").replaceFirst(".* ", "");
        var parameters = new ArrayList<Parameter>();
        for (String argument : arguments) {
            String type = argument.replaceFirst(" .*", "");
            if (!SCALAR.matcher(type).matches() || argument.contains(" byval(") || argument.contains(" sret(")) {
                return Optional.empty();
            }
            String extension =
                    argument.contains(" signext ") ? " signext" : argument.contains(" zeroext ") ? " zeroext" : "";
            parameters.add(new Parameter(
                    type,
                    extension,
                    Optional.of(argument.replaceFirst(".* ", ""))
                            .filter(value -> value.startsWith("@")
                                    ? external.contains(value.substring(1))
                                    : callee.startsWith("llvm.") && value.matches("-?\\d+|true|false"))));
        }
        return Optional.of(new InterpreterStub(callee, head, result, parameters))
                .filter(unused ->
                        result.equals("void") || SCALAR.matcher(result).matches());
    }

    /** Those that its definition names. */
    Stream<String> functions() {
        Stream<String> constants = parameters.stream().flatMap(parameter -> parameter.constant().stream());
        return Stream.concat(
                Stream.of(callee),
                constants.filter(value -> value.startsWith("@")).map(value -> value.substring(1)));
    }

    String declaration(String name) {
        return "declare " + result + " @" + name
                + parameters.stream().map(Parameter::type).collect(Collectors.joining(", ", "(", ")\n"));
    }

    String definition(String name) {
        var code = new StringJoiner("\n  ", "", "\n  ret void\n}\n");
        code.add("define void @lle_X_" + name + "(ptr sret([" + VALUE_BYTES
                + " x i8]) %out, ptr %type, ptr %in, i64 %count) {");
        var arguments = new StringJoiner(", ", "(", ")");
        for (int i = 0; i < parameters.size(); i++) {
            Parameter parameter = parameters.get(i);
            code.add("%at" + i + " = getelementptr i8, ptr %in, i64 " + (i * VALUE_BYTES + offset(parameter.type())));
            code.add("%value" + i + " = load " + parameter.type() + ", ptr %at" + i);
            arguments.add(parameter.type() + parameter.extension() + " "
                    + parameter.constant().orElse("%value" + i));
        }
        code.add((result.equals("void") ? "" : "%result = ") + "call " + head + " @" + callee + arguments);
        code.add("store [" + VALUE_BYTES + " x i8] zeroinitializer, ptr %out");
        code.add("%width = getelementptr i8, ptr %out, i64 " + WIDTH_AT);
        code.add("store i32 " + (result.startsWith("i") ? result.substring(1) : "1") + ", ptr %width");
        if (!result.equals("void")) {
            code.add("%slot = getelementptr i8, ptr %out, i64 " + offset(result));
            code.add("store " + result + " %result, ptr %slot");
        }
        return code.toString();
    }

    private static int offset(String type) {
        return type.startsWith("i") ? INTEGER_AT : 0;
    }
}
