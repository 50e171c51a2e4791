package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.AllocaInst;
import dev.runline.compiler.ir.ArrayType;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;

/** The memory of one function's {@code alloca}s. */
final class StackMemory {
    private static final String STATE = "ir_frame";

    private final Operators operators;
    private final StorageTypes storage;
    private final Prelude prelude;
    private final Body body;
    private final boolean callsSetjmp;
    private final boolean restores;

    /** A function that {@code restores} its stack keeps account of it in an {@code ir_stack}. */
    StackMemory(Translation unit, Body body, boolean callsSetjmp, boolean restores) {
        this.operators = unit.operators();
        this.storage = unit.storage();
        this.prelude = operators.prelude;
        this.body = body;
        this.callsSetjmp = callsSetjmp;
        this.restores = restores;
        if (restores) {
            declareState(STATE);
        }
    }

    /** Declares a variable for an {@code alloca} that runs once, and returns its address. */
    Term declare(AllocaInst alloca, long count, String name) {
        Type element = alloca.allocatedType();
        long size = operators.sizeOf(element);
        body.declare(storage.declare(count == 1 ? element : ArrayType.of(element, count), name, alloca.alignment()));
        if (size > 0 && count > 0) {
            body.statement(prelude.call("UNSPECIFIED", name));
        }
        return addressOf(alloca, name);
    }

    /** Memory whose address has escaped keeps its content over a {@code longjmp}, without being volatile. */
    Term addressOf(Value value, String variable) {
        if (callsSetjmp) {
            body.statement(prelude.call("ir_opaque", "&" + variable));
        }
        return new Term(value.type(), "(ptr)&" + variable);
    }

    /** An expression that takes new memory each time. */
    String allocate(AllocaInst alloca, Term count) {
        Integers integers = operators.integers;
        Term size = integers.binary(Opcode.MUL, integers.resize(count, 64), operators.sizeOf(alloca.allocatedType()));
        return prelude.call(
                "ir_opaque",
                restores
                        ? Syntax.call("STACK_ALLOCATE", STATE, size, alloca.alignment())
                        : prelude.call("ALLOCA", size, alloca.alignment()));
    }

    String save() {
        return restores ? "(ptr)" + STATE + ".top" : "(ptr)0";
    }

    void restore(Term mark) {
        body.statement(Syntax.call("STACK_RESTORE", STATE, mark));
    }

    /** A {@code longjmp} sets the machine's stack back to what it was at this call, so the account goes back too. */
    void aroundSetjmp(Runnable call) {
        if (!restores) {
            call.run();
            return;
        }
        String before = body.unique(STATE + "_saved");
        declareState(before);
        body.assign(before, STATE);
        call.run();
        body.assign(STATE, before);
    }

    private void declareState(String name) {
        body.declare((callsSetjmp ? "volatile " : "") + prelude.use("ir_stack") + " " + name + " = {}");
    }
}
