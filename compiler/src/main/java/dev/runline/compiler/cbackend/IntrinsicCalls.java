package dev.runline.compiler.cbackend;

import static dev.runline.compiler.cbackend.Syntax.call;
import static java.util.Objects.requireNonNull;

import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.VectorType;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Writes the calls of intrinsics, or refuses them by name. */
final class IntrinsicCalls {
    private static final Pattern OVERLOADS = Pattern.compile("(\\.(v\\d+)?[ifp]\\d+)+$");
    private static final Pattern WITH_OVERFLOW = Pattern.compile("([su])(add|sub|mul)\\.with\\.overflow");
    private static final String REDUCE = "vector.reduce.";
    private static final Map<String, String> FLOAT_REDUCTIONS =
            Map.of("fmax", "maxnum", "fmin", "minnum", "fmaximum", "maximum", "fminimum", "minimum");

    private final Operators operators;
    private final ValueTypes types;
    private final Prelude prelude;
    private final Accesses accesses;
    private final Frame frame;
    private final Body body;
    private final IntegerIntrinsics onIntegers;
    private final FloatIntrinsics onFloats;

    IntrinsicCalls(Translation unit, Frame frame) {
        this.operators = unit.operators();
        this.types = operators.types;
        this.prelude = operators.prelude;
        this.accesses = unit.accesses();
        this.frame = frame;
        this.body = frame.body;
        this.onIntegers = new IntegerIntrinsics(operators);
        this.onFloats = new FloatIntrinsics(operators);
    }

    /** The {@code va_list} at an address. */
    static String variadicList(Term pointer) {
        return "*" + Syntax.cast("__builtin_va_list *", pointer);
    }

    void write(CallSite call, String fullName) {
        String name = OVERLOADS.matcher(fullName).replaceFirst("").substring("llvm.".length());
        switch (name) {
            case "lifetime.start",
                    "lifetime.end",
                    "invariant.end",
                    "assume",
                    "experimental.noalias.scope.decl",
                    "var.annotation",
                    "donothing",
                    "sideeffect",
                    "fake.use",
                    "pseudoprobe",
                    "dbg.value",
                    "dbg.declare",
                    "dbg.assign",
                    "dbg.label" -> {
                return;
            }
            default -> {}
        }
        if (!call.arguments().stream().allMatch(argument -> argument.type().isSized())) {
            throw unknown(fullName);
        }
        List<Term> arguments = frame.terms(call.arguments());
        if (call.type().isVoid()) {
            writeEffect(name, fullName, arguments);
        } else if (name.equals("eh.sjlj.setjmp")) {
            frame.stack.aroundSetjmp(() ->
                    body.assign(frame.term(call), call("__builtin_setjmp", Syntax.cast("void **", arguments.get(0)))));
        } else {
            body.assign(frame.term(call), value(name, fullName, call.type(), arguments));
        }
    }

    private void writeEffect(String name, String fullName, List<Term> arguments) {
        switch (name) {
            case "memcpy", "memcpy.inline", "memmove", "memset", "memset.inline" -> {
                boolean isVolatile = isSet(arguments.get(3));
                String function = isVolatile
                        ? (name.startsWith("memset") ? "ir_volatile_set" : "ir_volatile_copy")
                        : "ir_" + name.replace(".inline", "");
                body.statement(prelude.call(function, arguments.subList(0, 3).toArray()));
            }
            case "va_start" -> {
                List<String> parameters = frame.parameterNames();
                if (parameters.isEmpty()) {
                    throw new UntranslatableException("va_start in a function without a named parameter");
                }
                body.statement(call(
                        "__builtin_va_start", variadicList(arguments.get(0)), parameters.get(parameters.size() - 1)));
            }
            case "va_end" -> body.statement(call("__builtin_va_end", variadicList(arguments.get(0))));
            // As bytes, since the IR may have written the list as any type.
            case "va_copy" ->
                body.statement(
                        prelude.call("ir_memmove", arguments.get(0), arguments.get(1), "sizeof(__builtin_va_list)"));
            case "stackrestore" -> frame.stack.restore(arguments.get(0));
            case "eh.sjlj.longjmp" -> body.statement(prelude.call("ir_longjmp", arguments.get(0)));
            case "trap", "ubsantrap" -> body.statement("__builtin_trap()");
            case "prefetch" ->
                body.statement(
                        call("__builtin_prefetch", arguments.subList(0, 3).toArray()));
            case "clear_cache" -> body.statement(call("__builtin___clear_cache", arguments.toArray()));
            case "masked.store", "masked.scatter" -> {
                for (int i = 0; i < ValueTypes.count(arguments.get(0).type()); i++) {
                    Term value = types.part(arguments.get(0), i);
                    Term pointer =
                            lanePointer(arguments.get(1), arguments.get(0).type(), i, fullName);
                    body.block(
                            "if (" + types.part(arguments.get(3), i) + ")",
                            () -> accesses.store(value, pointer, false, body));
                }
            }
            default -> throw unknown(fullName);
        }
    }

    private Object value(String name, String fullName, Type type, List<Term> arguments) {
        return switch (name) {
            case "expect",
                    "expect.with.probability",
                    "annotation",
                    "ptr.annotation",
                    "launder.invariant.group",
                    "strip.invariant.group",
                    "ssa.copy",
                    "threadlocal.address" -> arguments.get(0);
            case "is.constant", "invariant.start" -> operators.zero(type);
            case "objectsize" -> operators.integers.literal(type, isSet(arguments.get(1)) ? 0 : -1);
            case "stacksave" -> frame.stack.save();
            case "frameaddress" -> call("__builtin_frame_address", arguments.get(0));
            case "returnaddress" -> call("__builtin_return_address", arguments.get(0));

            case "ptrmask" -> {
                Term address = operators.convert(
                        Opcode.PTR_TO_INT, arguments.get(0), arguments.get(1).type());
                yield operators.convert(
                        Opcode.INT_TO_PTR, operators.binary(Opcode.AND, address, arguments.get(1)), type);
            }
            case "load.relative" -> {
                Type bytes = types.integer(8);
                Term distance = accesses.load(types.integer(32), operators.address(bytes, type, arguments), false);
                yield operators.address(bytes, type, List.of(arguments.get(0), distance));
            }
            case "masked.load", "masked.gather" ->
                types.compose(
                        type,
                        i -> Integers.select(
                                types.part(arguments.get(2), i),
                                accesses.load(type.scalar(), lanePointer(arguments.get(0), type, i, fullName), false),
                                types.part(arguments.get(3), i)));
            default -> {
                if (arguments.isEmpty()) {
                    throw unknown(fullName);
                } else if (name.startsWith(REDUCE)) {
                    yield reduce(name.substring(REDUCE.length()), fullName, arguments);
                }
                yield type instanceof StructType
                        ? pair(name, fullName, type, arguments)
                        : types.lanewise(type, arguments, (lane, each) -> scalar(name, fullName, lane, each));
            }
        };
    }

    private Term scalar(String name, String fullName, Type type, List<Term> arguments) {
        Type operand = arguments.get(0).type();
        Term result = null;
        if (operand.isInteger()) {
            result = onIntegers.apply(name, type, arguments);
        } else if (operand.isFloatingPoint()) {
            result = onFloats.apply(name, type, arguments);
        }
        if (result == null) {
            throw unknown(fullName);
        }
        return result;
    }

    /** The intrinsics with two results. */
    private Term pair(String name, String fullName, Type type, List<Term> arguments) {
        Matcher arithmetic = WITH_OVERFLOW.matcher(name);
        Type second = ValueTypes.count(type) == 2 ? ValueTypes.partType(type, 1) : type;
        List<Term> results;
        if (arithmetic.matches()) {
            Opcode opcode = Opcode.valueOf(arithmetic.group(2).toUpperCase(Locale.ROOT));
            boolean signed = arithmetic.group(1).equals("s");
            results = List.of(
                    operators.binary(opcode, arguments.get(0), arguments.get(1)),
                    types.lanewise(
                            second,
                            arguments,
                            (lane, each) -> onIntegers.overflows(opcode, signed, each.get(0), each.get(1))));
        } else if (name.equals("frexp") && second.equals(types.integer(32))) {
            Term exponent = body.temporary(operators.zero(second));
            Term value = arguments.get(0);
            Term fraction = operators.floats.library(
                    "frexp", value.type(), List.of(value, exponent.with("(int *)&" + exponent)));
            results = List.of(body.temporary(fraction), exponent);
        } else {
            throw unknown(fullName);
        }
        return types.compose(type, results::get);
    }

    /** In the order of the lanes, which floating-point sums and products require. Those come with a start value. */
    private Term reduce(String operation, String fullName, List<Term> arguments) {
        Term vector = arguments.get(arguments.size() - 1);
        boolean started = arguments.size() == 2;
        Term total = body.temporary(started ? arguments.get(0) : types.part(vector, 0));
        for (int i = started ? 0 : 1; i < ValueTypes.count(vector.type()); i++) {
            Term lane = types.part(vector, i);
            body.assign(
                    total,
                    switch (operation) {
                        case "add", "mul", "and", "or", "xor", "fadd", "fmul" ->
                            operators.binary(Opcode.valueOf(operation.toUpperCase(Locale.ROOT)), total, lane);
                        default ->
                            scalar(
                                    FLOAT_REDUCTIONS.getOrDefault(operation, operation),
                                    fullName,
                                    total.type(),
                                    List.of(total, lane));
                    });
        }
        return total;
    }

    /** From a vector of pointers, or from the address of a whole vector. */
    private Term lanePointer(Term pointers, Type vector, int index, String fullName) {
        if (pointers.type().isVector()) {
            return types.part(pointers, index);
        } else if (!types.hasSameBytes((VectorType) vector)) {
            throw unknown(fullName);
        }
        return operators.offset(pointers, index * operators.sizeOf(vector.scalar()));
    }

    private static boolean isSet(Term flag) {
        return requireNonNull(flag.number()).signum() != 0;
    }

    private static UntranslatableException unknown(String fullName) {
        return new UntranslatableException("the intrinsic " + fullName);
    }
}
