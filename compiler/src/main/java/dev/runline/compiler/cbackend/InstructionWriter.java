package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.AllocaInst;
import dev.runline.compiler.ir.AtomicOrdering;
import dev.runline.compiler.ir.BinaryOperator;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.CastInst;
import dev.runline.compiler.ir.CmpInst;
import dev.runline.compiler.ir.FenceInst;
import dev.runline.compiler.ir.FieldInst;
import dev.runline.compiler.ir.GetElementPtrInst;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.LoadInst;
import dev.runline.compiler.ir.MemoryAccess;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.PhiNode;
import dev.runline.compiler.ir.ShuffleVectorInst;
import dev.runline.compiler.ir.StoreInst;
import dev.runline.compiler.ir.Type;
import java.math.BigInteger;
import java.util.List;

/** Writes the instructions that neither begin nor end a block. */
final class InstructionWriter {
    private final Translation unit;
    private final Operators operators;
    private final ValueTypes types;
    private final Frame frame;
    private final Body body;
    private final Atomics atomics;
    private final CallWriter calls;

    InstructionWriter(Translation unit, Frame frame) {
        this.unit = unit;
        this.operators = unit.operators();
        this.types = operators.types;
        this.frame = frame;
        this.body = frame.body;
        this.atomics = new Atomics(operators, frame);
        this.calls = new CallWriter(unit, frame);
    }

    void write(Instruction instruction) {
        if (instruction instanceof MemoryAccess access && access.ordering() != AtomicOrdering.NOT_ATOMIC) {
            atomics.write(access);
        } else if (instruction instanceof LoadInst load) {
            boolean isVolatile = load.isVolatile();
            body.assign(
                    frame.term(load),
                    unit.accesses().load(load.type(), frame.accessed(load.pointer(), isVolatile), isVolatile));
        } else if (instruction instanceof StoreInst store) {
            boolean isVolatile = store.isVolatile();
            unit.accesses()
                    .store(frame.term(store.value()), frame.accessed(store.pointer(), isVolatile), isVolatile, body);
        } else if (instruction instanceof CallSite call) {
            calls.write(call);
        } else if (instruction instanceof AllocaInst alloca) {
            frame.allocate(alloca);
        } else if (instruction instanceof FenceInst fence) {
            atomics.write(fence);
        } else if (!(instruction instanceof PhiNode)) {
            writeValue(instruction, frame.term(instruction), frame.terms(instruction.operands()));
        }
    }

    private void writeValue(Instruction instruction, Term result, List<Term> operands) {
        Opcode opcode = instruction.opcode();
        if (opcode == Opcode.INSERT_VALUE) {
            body.assign(result, operands.get(0));
            body.assign(Syntax.group(field((FieldInst) instruction, result)), operands.get(1));
        } else if (opcode == Opcode.INSERT_ELEMENT) {
            body.assign(result, operands.get(0));
            body.assign(result + "[" + laneIndex(result, operands.get(2)) + "]", ValueTypes.asLane(operands.get(1)));
        } else {
            body.assign(result, value(instruction, opcode, result.type(), operands));
        }
    }

    private Term value(Instruction instruction, Opcode opcode, Type type, List<Term> operands) {
        Term first = operands.get(0);
        if (instruction instanceof BinaryOperator) {
            return operators.binary(opcode, first, operands.get(1));
        } else if (instruction instanceof CastInst) {
            return operators.convert(opcode, first, type);
        }
        return switch (opcode) {
            case ICMP, FCMP -> operators.compare(((CmpInst) instruction).predicate(), type, operands);
            case GET_ELEMENT_PTR -> operators.address(((GetElementPtrInst) instruction).sourceType(), type, operands);
            case SELECT ->
                first.type().isVector()
                        ? types.lanewise(
                                type, operands, (lane, each) -> Integers.select(each.get(0), each.get(1), each.get(2)))
                        : Integers.select(first, operands.get(1), operands.get(2));
            case FNEG -> types.lanewise(type, operands, (lane, each) -> operators.floats.negate(each.get(0)));
            // No value in the C is ever undefined.
            case FREEZE -> first;
            case EXTRACT_VALUE -> field((FieldInst) instruction, first);
            case EXTRACT_ELEMENT -> types.lane(first, laneIndex(first, operands.get(1)));
            case SHUFFLE_VECTOR -> shuffle((ShuffleVectorInst) instruction, first, operands.get(1));
            case VA_ARG -> variadicArgument(type, first);
            default -> throw new UntranslatableException("the instruction " + opcode);
        };
    }

    private Term field(FieldInst instruction, Term aggregate) {
        Term part = aggregate;
        for (int index : instruction.indices()) {
            part = types.part(part, index);
        }
        return part;
    }

    /** An index past the end gives poison, so any lane will do. */
    private String laneIndex(Term vector, Term index) {
        int length = ValueTypes.count(vector.type());
        return index.number() == null
                ? Syntax.infix(operators.integers.resize(index, 64), "%", length)
                : index.number().mod(BigInteger.valueOf(length)).toString();
    }

    private Term shuffle(ShuffleVectorInst shuffle, Term first, Term second) {
        List<Integer> mask = shuffle.mask();
        int length = ValueTypes.count(first.type());
        return types.compose(shuffle.type(), lane -> {
            int source = mask.get(lane);
            return source < 0
                    ? operators.zero(first.type().scalar())
                    : types.part(source < length ? first : second, source % length);
        });
    }

    private Term variadicArgument(Type type, Term list) {
        String name = types.name(type);
        if (type.isInteger() && type.bits() <= 64) {
            return operators.integers.fromC(
                    type,
                    "__builtin_va_arg(" + IntrinsicCalls.variadicList(list)
                            + (type.bits() <= 32 ? ", u32)" : ", u64)"));
        } else if (!type.isPointer() && !name.equals("double")) {
            throw new UntranslatableException("va_arg of the type " + type);
        }
        return new Term(type, Syntax.call("__builtin_va_arg", IntrinsicCalls.variadicList(list), name));
    }
}
