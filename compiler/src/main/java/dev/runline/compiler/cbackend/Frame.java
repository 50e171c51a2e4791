package dev.runline.compiler.cbackend;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.ir.AllocaInst;
import dev.runline.compiler.ir.Argument;
import dev.runline.compiler.ir.AttributeList;
import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The C variable of each of a function's values, and the label of each of its blocks. */
final class Frame {
    final Function function;
    final Body body;
    final StackMemory stack;

    private final Translation unit;
    private final Prelude prelude;
    private final Map<Value, Term> terms = new HashMap<>();
    private final Map<BasicBlock, String> labels = new HashMap<>();
    private final List<String> parameterNames = new ArrayList<>();
    private final BasicBlock entry;

    private final boolean nullIsValid;
    private int unnamed;

    Frame(Translation unit, Function function, Map<BasicBlock, List<Instruction>> blocks) {
        this.unit = unit;
        this.prelude = unit.operators().prelude;
        this.function = function;
        this.entry = blocks.keySet().iterator().next();
        List<CallSite> calls = blocks.values().stream()
                .flatMap(List::stream)
                .filter(CallSite.class::isInstance)
                .map(CallSite.class::cast)
                .toList();
        boolean callsSetjmp = calls.stream().anyMatch(Frame::returnsTwice);
        boolean restoresStack = calls.stream().anyMatch(call -> calls(call, "llvm.stackrestore"));
        this.nullIsValid = function.hasAttribute("null_pointer_is_valid");
        this.body = new Body(unit.operators().types, unit.symbols().scope, callsSetjmp);
        this.stack = new StackMemory(unit, body, callsSetjmp, restoresStack);
        receiveParameters();
        Identifiers labelNames = new Identifiers(null);
        blocks.forEach((block, instructions) -> {
            labels.put(block, labelNames.claim(block.name().isEmpty() ? "bb" + unnamed++ : block.name()));
            instructions.forEach(this::declare);
        });
    }

    static boolean returnsTwice(CallSite call) {
        return AttributeList.of(call).function().has("returns_twice")
                || (call.calledValue() instanceof Function callee
                        && AttributeList.of(callee).function().has("returns_twice"))
                || calls(call, "llvm.eh.sjlj.setjmp");
    }

    Term term(Value value) {
        return value instanceof Constant constant ? unit.constants().of(constant) : requireNonNull(terms.get(value));
    }

    List<Term> terms(List<Value> values) {
        return values.stream().map(this::term).toList();
    }

    /** An address that is about to be read or written, from which C would conclude that it is not null. */
    Term accessed(Value pointer, boolean isVolatile) {
        Term term = term(pointer);
        boolean absolute = isVolatile && pointer instanceof Constant constant && constant.isZero();
        return nullIsValid || absolute ? term.with(prelude.call("ir_opaque", term)) : term;
    }

    String label(BasicBlock block) {
        return requireNonNull(labels.get(block));
    }

    List<String> parameterNames() {
        return parameterNames;
    }

    void allocate(AllocaInst alloca) {
        if (!isFixed(alloca)) {
            body.assign(term(alloca), stack.allocate(alloca, term(alloca.count())));
        }
    }

    private void receiveParameters() {
        List<Signature.Slot> slots = unit.signatures().of(function).parameters();
        for (Argument argument : function.arguments()) {
            Signature.Slot slot = slots.get(parameterNames.size());
            String name = claim(argument);
            parameterNames.add(name);
            Term value = slot.isByValue()
                    ? stack.addressOf(argument, name)
                    : unit.signatures().receive(slot, argument.type(), name);
            if (!slot.isByValue() && !value.text().equals(name)) {
                Term clean = body.variable(argument.type(), body.unique(name));
                body.assign(clean, value);
                value = clean;
            }
            terms.put(argument, value);
        }
    }

    private void declare(Instruction instruction) {
        Type type = instruction.type();
        if (type.isVoid()) {
            return;
        }
        String name = claim(instruction);
        if (instruction instanceof AllocaInst alloca && isFixed(alloca)) {
            terms.put(alloca, stack.declare(alloca, ((ConstantInt) alloca.count()).value(), name));
        } else if (!(instruction instanceof CallSite call) || call.isUsed() || calls(call, "llvm.")) {
            terms.put(instruction, body.variable(type, name));
        }
    }

    private boolean isFixed(AllocaInst alloca) {
        return alloca.block().equals(entry)
                && alloca.count() instanceof ConstantInt count
                && count.bigValue().signum() >= 0;
    }

    /** A value without a name keeps its number in the IR. */
    private String claim(Value value) {
        String name = value.name();
        return name.isEmpty() ? body.unique("t" + unnamed++) : body.claim(name);
    }

    private static boolean calls(CallSite call, String intrinsic) {
        return call.calledValue() instanceof Function callee && callee.name().startsWith(intrinsic);
    }
}
