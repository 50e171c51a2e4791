package dev.runline.compiler.cbackend;

import static dev.runline.compiler.cbackend.Integers.select;
import static dev.runline.compiler.cbackend.Syntax.call;

import dev.runline.compiler.ir.AtomicOrdering;
import dev.runline.compiler.ir.AtomicRmwInst;
import dev.runline.compiler.ir.CmpXchgInst;
import dev.runline.compiler.ir.FenceInst;
import dev.runline.compiler.ir.LoadInst;
import dev.runline.compiler.ir.MemoryAccess;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.StoreInst;
import dev.runline.compiler.ir.Type;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Writes atomic instructions as GNU C's {@code __atomic} built-ins, on the integer of the value's width. */
final class Atomics {
    private final Operators operators;
    private final Integers integers;
    private final Frame frame;
    private final Body body;

    Atomics(Operators operators, Frame frame) {
        this.operators = operators;
        this.integers = operators.integers;
        this.frame = frame;
        this.body = frame.body;
    }

    void write(FenceInst fence) {
        body.statement(call("__atomic_thread_fence", order(fence.ordering())));
    }

    void write(MemoryAccess access) {
        Type type = access instanceof LoadInst
                ? access.type()
                : access.operand(access instanceof StoreInst ? 0 : 1).type();
        Type bits = operators.bitsOf(type);
        if (!ValueTypes.fillsContainer(bits) || ValueTypes.isWide(bits) || access.alignment() < bits.bits() / 8) {
            throw new UntranslatableException(
                    "an atomic access to " + type + " with an alignment of " + access.alignment());
        }
        String pointer = Syntax.cast(
                "volatile " + operators.types.name(bits) + " *", frame.accessed(access.pointer(), access.isVolatile()));
        String order = order(access.ordering());
        if (access instanceof StoreInst store) {
            body.statement(call("__atomic_store_n", pointer, toBits(frame.term(store.value())), order));
        } else if (access instanceof CmpXchgInst exchange) {
            writeExchange(exchange, pointer);
        } else if (access instanceof AtomicRmwInst update) {
            writeUpdate(update, pointer, bits);
        } else {
            body.assign(frame.term(access), fromBits(new Term(bits, call("__atomic_load_n", pointer, order)), type));
        }
    }

    private void writeExchange(CmpXchgInst exchange, String pointer) {
        Term result = frame.term(exchange);
        Term expected = toBits(frame.term(exchange.expected()));
        AtomicOrdering failure = exchange.failureOrdering();
        // C wants success to be ordered no less than failure.
        boolean enough = failure == AtomicOrdering.MONOTONIC || failure == exchange.ordering();
        String success = order(enough ? exchange.ordering() : AtomicOrdering.SEQUENTIALLY_CONSISTENT);
        withOld(expected, old -> {
            body.assign(
                    operators.types.part(result, 1),
                    compareExchange(pointer, frame.term(exchange.replacement()), success, order(failure)));
            body.assign(
                    operators.types.part(result, 0),
                    fromBits(old, exchange.expected().type()));
        });
    }

    private void writeUpdate(AtomicRmwInst update, String pointer, Type bits) {
        Term result = frame.term(update);
        Term value = frame.term(update.value());
        String order = order(update.ordering());
        AtomicRmwInst.Operation operation = update.operation();
        if (operation.compareTo(AtomicRmwInst.Operation.XOR) <= 0) {
            String builtin = operation == AtomicRmwInst.Operation.XCHG
                    ? "exchange_n"
                    : "fetch_" + operation.name().toLowerCase(Locale.ROOT);
            body.assign(
                    result,
                    fromBits(
                            new Term(bits, call("__atomic_" + builtin, pointer, toBits(value), order)), result.type()));
            return;
        }
        String relaxed = order(AtomicOrdering.MONOTONIC);
        withOld(new Term(bits, call("__atomic_load_n", pointer, relaxed)), old -> {
            Term updated = operators.types.lanewise(
                    result.type(),
                    List.of(result, value),
                    (lane, each) -> updated(operation, each.get(0), each.get(1)));
            body.statement("do " + result + " = " + fromBits(old, result.type()));
            body.statement("while (!" + compareExchange(pointer, updated, order, relaxed) + ")");
        });
    }

    private Term updated(AtomicRmwInst.Operation operation, Term old, Term value) {
        return switch (operation) {
            case MAX -> integers.extreme(Predicate.SGT, old, value);
            case MIN -> integers.extreme(Predicate.SLT, old, value);
            case UMAX -> integers.extreme(Predicate.UGT, old, value);
            case UMIN -> integers.extreme(Predicate.ULT, old, value);
            case FADD -> operators.binary(Opcode.FADD, old, value);
            case FSUB -> operators.binary(Opcode.FSUB, old, value);
            case FMAX -> operators.floats.library("fmax", old.type(), List.of(old, value));
            case FMIN -> operators.floats.library("fmin", old.type(), List.of(old, value));
            case UINC_WRAP ->
                select(
                        integers.compare(Predicate.UGE, old, value),
                        operators.zero(old.type()),
                        integers.binary(Opcode.ADD, old, 1));
            case UDEC_WRAP -> integers.extreme(Predicate.ULT, integers.binary(Opcode.SUB, old, 1), value);
            case USUB_COND, USUB_SAT ->
                select(
                        integers.compare(Predicate.UGE, old, value),
                        integers.binary(Opcode.SUB, old, value),
                        operation == AtomicRmwInst.Operation.USUB_SAT ? operators.zero(old.type()) : old);
            default ->
                throw new UntranslatableException(
                        "atomicrmw " + operation.name().toLowerCase(Locale.ROOT));
        };
    }

    /** Gives the action the variable that {@link #compareExchange} compares with and updates. */
    private void withOld(Term initial, Consumer<Term> action) {
        body.block("", () -> {
            body.assign(operators.types.name(initial.type()) + " ir_old", initial);
            action.accept(initial.with("ir_old"));
        });
    }

    private String compareExchange(String pointer, Term replacement, String success, String failure) {
        return call("__atomic_compare_exchange_n", pointer, "&ir_old", toBits(replacement), 0, success, failure);
    }

    private Term toBits(Term value) {
        return operators.convert(
                value.type().scalar().isPointer() ? Opcode.PTR_TO_INT : Opcode.BIT_CAST,
                value,
                operators.bitsOf(value.type()));
    }

    private Term fromBits(Term bits, Type type) {
        return operators.convert(type.isPointer() ? Opcode.INT_TO_PTR : Opcode.BIT_CAST, bits, type);
    }

    private static String order(AtomicOrdering ordering) {
        return switch (ordering) {
            case NOT_ATOMIC, UNORDERED, MONOTONIC -> "__ATOMIC_RELAXED";
            case ACQUIRE -> "__ATOMIC_ACQUIRE";
            case RELEASE -> "__ATOMIC_RELEASE";
            case ACQUIRE_RELEASE -> "__ATOMIC_ACQ_REL";
            case SEQUENTIALLY_CONSISTENT -> "__ATOMIC_SEQ_CST";
        };
    }
}
