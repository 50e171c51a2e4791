package dev.runline.compiler.kal.typed.codegen;

import dev.runline.compiler.ir.AccessHints;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.LoadInst;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.kal.typed.model.Node.BuiltIn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The functions that the prelude declares without a body. Any that is not here is the runtime's. */
final class BuiltIns {
    private static final Map<String, Opcode> ON_INTS = Map.of(
            "__add__",
            Opcode.ADD,
            "__sub__",
            Opcode.SUB,
            "__mul__",
            Opcode.MUL,
            "__and__",
            Opcode.AND,
            "__or__",
            Opcode.OR,
            "__xor__",
            Opcode.XOR,
            "__udiv",
            Opcode.UDIV,
            "__urem",
            Opcode.UREM,
            "__shl",
            Opcode.SHL,
            "__ashr",
            Opcode.ASHR);
    private static final Map<String, Opcode> ON_FLOATS = Map.of(
            "__add__",
            Opcode.FADD,
            "__sub__",
            Opcode.FSUB,
            "__mul__",
            Opcode.FMUL,
            "__fdiv",
            Opcode.FDIV,
            "__frem",
            Opcode.FREM);
    private static final Map<String, Predicate> INT_COMPARISONS = Map.of(
            "__eq__",
            Predicate.EQ,
            "__ne__",
            Predicate.NE,
            "__lt__",
            Predicate.SLT,
            "__le__",
            Predicate.SLE,
            "__gt__",
            Predicate.SGT,
            "__ge__",
            Predicate.SGE);
    private static final Map<String, Predicate> FLOAT_COMPARISONS = Map.of(
            "__eq__",
            Predicate.FOEQ,
            "__ne__",
            Predicate.FUNE,
            "__lt__",
            Predicate.FOLT,
            "__le__",
            Predicate.FOLE,
            "__gt__",
            Predicate.FOGT,
            "__ge__",
            Predicate.FOGE);

    private final Representation ir;
    private final Code code;

    BuiltIns(Representation ir, Code code) {
        this.ir = ir;
        this.code = code;
    }

    Value emit(BuiltIn call, List<Value> operands) {
        String name = call.name();
        Builder builder = code.builder();
        Value first = operands.get(0);
        boolean floats = first.type().isFloatingPoint();
        Opcode opcode = (floats ? ON_FLOATS : ON_INTS).get(name);
        Predicate predicate = (floats ? FLOAT_COMPARISONS : INT_COMPARISONS).get(name);
        if (opcode != null) {
            return builder.binary(opcode, first, operands.get(1));
        } else if (predicate != null) {
            return code.toBool(builder.compare(predicate, first, operands.get(1)));
        }
        Type result = ir.result(call.type());
        Value truth = ConstantInt.of(ir.module.integerType(1), 1);
        return switch (name) {
            case "__len__" -> length(code.requireSet(call.place(), first));
            case "__float__" -> builder.cast(Opcode.SI_TO_FP, first, result);
            case "__int__" -> code.external("llvm.fptosi.sat.i64.f64", result, operands);
            case "__abs__" -> code.external("llvm.fabs.f64", result, operands);
            case "__trailing_zeros" -> code.external("llvm.cttz.i64", result, List.of(first, truth));
            case "__is_constant" -> code.toBool(code.external("llvm.is.constant.i64", truth.type(), operands));
            case "__likely" ->
                code.toBool(code.external("llvm.expect.i1", truth.type(), List.of(code.toBit(first), truth)));
            case "__pow__", "sqrt", "sin", "cos", "tan", "atan2", "exp", "log", "floor", "ceil" ->
                code.external("llvm." + name.replace("_", "") + ".f64", result, operands);
            default -> {
                List<Value> arguments = new ArrayList<>(operands);
                if (name.startsWith("__fail")) {
                    arguments.add(0, code.text(call.place()));
                }
                yield code.external("tkal_" + name.replace("__", ""), result, arguments);
            }
        };
    }

    Value length(Value array) {
        LoadInst length = code.builder().load(ir.word, code.offset(array, Representation.LENGTH_OFFSET));
        AccessHints.setAliasClass(length, "length");
        AccessHints.setRange(length, 0, Long.MAX_VALUE);
        return length;
    }
}
