package dev.runline.compiler.gc;

import dev.runline.compiler.gc.Root.InSlot;
import dev.runline.compiler.ir.AllocaInst;
import dev.runline.compiler.ir.Argument;
import dev.runline.compiler.ir.ArrayType;
import dev.runline.compiler.ir.AttributeList;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.DataLayout;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.GetElementPtrInst;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.StoreInst;
import dev.runline.compiler.ir.StructType;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Use;
import dev.runline.compiler.ir.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Follows the address of each stack slot to find what reads and overwrites the references in it. Each reference is a
 * root of its own. Where the offset is not known, an access may read any and overwrites none.
 */
final class StackSlots {
    private static final long UNKNOWN = Long.MIN_VALUE;

    private final References references;
    private final ControlFlow flow;
    private final Effects effects;
    private final DataLayout layout;
    private final long wordSize;

    /** Where a slot's content becomes garbage: at its alloca, and at each start of its lifetime. */
    private final List<Instruction> births = new ArrayList<>();

    private final List<Instruction> lifetimeMarkers = new ArrayList<>();

    private record Address(Value pointer, long offset) {}

    StackSlots(Function function, References references, ControlFlow flow, Effects effects) {
        this.references = references;
        this.flow = flow;
        this.effects = effects;
        this.layout = function.module().dataLayout();
        this.wordSize = layout.sizeOf(function.module().pointerType(Statepoints.ADDRESS_SPACE));
        List<Argument> arguments = function.arguments();
        for (int i = 0; i < arguments.size(); i++) {
            Argument argument = arguments.get(i);
            AttributeList.of(function)
                    .parameter(i)
                    .type("byval")
                    .ifPresent(type -> follow(argument, references.offsets(type)));
        }
        for (Instruction instruction : flow.instructions()) {
            if (instruction instanceof AllocaInst slot) {
                begin(slot, follow(slot, offsetsIn(slot)));
            }
        }
    }

    /** Gives null to each reference that could be scanned before it is written. */
    void initialize(Liveness liveness) {
        for (Instruction birth : births) {
            BitSet exposed = (BitSet) liveness.after(birth).clone();
            exposed.and(effects.writes(birth));
            for (Root root : effects.roots(exposed)) {
                Builder builder = Builder.before(flow.restOfBlock(birth).get(0));
                ((InSlot) root).store(builder, Constant.zero(birth.module().pointerType(Statepoints.ADDRESS_SPACE)));
            }
        }
    }

    List<Instruction> births() {
        return births;
    }

    /** With them the code generator would let slots share memory, which the stack maps know nothing of. */
    void eraseLifetimeMarkers() {
        lifetimeMarkers.stream().distinct().forEach(Instruction::erase);
    }

    private List<Long> offsetsIn(AllocaInst slot) {
        if (!references.areIn(slot.allocatedType())) {
            return List.of();
        } else if (slot.count() instanceof ConstantInt count && slot.block().equals(flow.entry())) {
            return references.offsets(slot.allocatedType(), count.value());
        }
        throw new UnsupportedIrException(slot, "a slot with references needs a constant size, in the entry block");
    }

    private void begin(Instruction birth, List<InSlot> words) {
        if (!words.isEmpty()) {
            births.add(birth);
            words.forEach(word -> effects.writes(birth).set(effects.number(word)));
        }
    }

    private List<InSlot> follow(Value slot, List<Long> offsets) {
        List<InSlot> words =
                offsets.stream().map(offset -> new InSlot(slot, offset)).toList();
        words.forEach(effects::number);
        Set<Value> seen = new HashSet<>();
        Deque<Address> pending = new ArrayDeque<>(List.of(new Address(slot, 0)));
        while (!pending.isEmpty()) {
            Address address = pending.remove();
            for (Use use : address.pointer().uses()) {
                Instruction user = (Instruction) use.user();
                long at = address.offset();
                switch (user.opcode()) {
                    case GET_ELEMENT_PTR, BIT_CAST, ADDR_SPACE_CAST, FREEZE, PHI, SELECT -> {
                        if (seen.add(user)) {
                            pending.add(new Address(user, offsetOf(user, at)));
                        }
                    }
                    case ICMP -> {}
                    case LOAD -> read(user, words, at, layout.storeSizeOf(user.type()));
                    case STORE -> store((StoreInst) user, use.index() == 0, words, at);
                    case CALL, INVOKE -> call((CallSite) user, use.index(), words, at);
                    default -> escape(user, words);
                }
            }
        }
        return words;
    }

    private long offsetOf(Instruction pointer, long from) {
        if (from == UNKNOWN || pointer.opcode() == Opcode.PHI || pointer.opcode() == Opcode.SELECT) {
            return UNKNOWN;
        }
        long offset = from;
        if (pointer instanceof GetElementPtrInst step) {
            Type outer = ArrayType.of(step.sourceType(), 0);
            for (Value operand : step.operands().subList(1, step.operands().size())) {
                if (!(operand instanceof ConstantInt index)) {
                    return UNKNOWN;
                } else if (outer instanceof StructType struct) {
                    offset += layout.offsetOf(struct, (int) index.value());
                    outer = struct.fields().get((int) index.value());
                } else {
                    outer = outer instanceof ArrayType array ? array.element() : outer.scalar();
                    offset += index.value() * layout.sizeOf(outer);
                }
            }
        }
        return offset;
    }

    private void store(StoreInst store, boolean storesTheAddress, List<InSlot> words, long at) {
        if (storesTheAddress) {
            escape(store, words);
            return;
        }
        Type type = store.value().type();
        for (long offset : store.value() instanceof Constant ? List.<Long>of() : references.offsets(type)) {
            if (words.stream().noneMatch(word -> at == UNKNOWN || word.offset() == at + offset)) {
                throw new UnsupportedIrException(store, "a reference is stored where the slot's type has none");
            }
        }
        overwrite(store, words, at, layout.storeSizeOf(type));
    }

    private void call(CallSite call, int operand, List<InSlot> words, long at) {
        String name = call.callee().map(Function::name).orElse("");
        if (name.startsWith("llvm.lifetime.")) {
            lifetimeMarkers.addAll(words.isEmpty() ? List.of() : List.of(call));
            begin(call, name.startsWith("llvm.lifetime.start") && at == 0 ? words : List.of());
        } else if (Stream.of("llvm.memcpy.p", "llvm.memmove.p", "llvm.memset.p").anyMatch(name::startsWith)) {
            long size = call.operand(2) instanceof ConstantInt known ? known.value() : 0;
            if (operand == 0) {
                overwrite(call, words, at, size);
            } else {
                read(call, words, size == 0 ? UNKNOWN : at, size);
            }
        } else if (Stream.concat(Stream.of(AttributeList.of(call)), call.callee().map(AttributeList::of).stream())
                .map(attributes -> attributes.parameter(operand))
                .anyMatch(parameter -> parameter.has("nocapture") || parameter.has("byval"))) {
            read(call, words, UNKNOWN, 0);
        } else {
            escape(call, words);
        }
    }

    private void read(Instruction reader, List<InSlot> words, long at, long size) {
        for (InSlot word : words) {
            if (at == UNKNOWN || (word.offset() < at + size && at < word.offset() + wordSize)) {
                effects.reads(reader).set(effects.number(word));
            }
        }
    }

    private void overwrite(Instruction writer, List<InSlot> words, long at, long size) {
        for (InSlot word : words) {
            if (at != UNKNOWN && at <= word.offset() && word.offset() + wordSize <= at + size) {
                effects.writes(writer).set(effects.number(word));
            }
        }
    }

    /** Once someone else has the address, any later call may read the slot. */
    private void escape(Instruction from, List<InSlot> words) {
        if (!words.isEmpty()) {
            read(from, words, UNKNOWN, 0);
            flow.after(from).stream().filter(CallSite.class::isInstance).forEach(call -> read(call, words, UNKNOWN, 0));
        }
    }
}
