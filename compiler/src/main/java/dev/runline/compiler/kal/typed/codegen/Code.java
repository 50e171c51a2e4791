package dev.runline.compiler.kal.typed.codegen;

import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Instruction;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.Statepoint;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.KalType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The point at which a function is being written, with the steps that all kinds of node share. */
final class Code {
    private final Representation ir;
    private final Function function;
    private final Instruction endOfSlots;
    private BasicBlock block;
    private Builder builder;
    private Place statement;

    /** In the prelude, the argument that says where the program called it. */
    private final @Nullable Value caller;

    Code(Representation ir, Function function, Place start, @Nullable Value caller) {
        this.ir = ir;
        this.function = function;
        this.statement = start;
        this.caller = caller;
        BasicBlock entry = function.addBlock("entry");
        this.block = function.addBlock("start");
        this.endOfSlots = Builder.atEnd(entry).branch(block);
        this.builder = Builder.atEnd(block);
    }

    Builder builder() {
        return builder;
    }

    BasicBlock block() {
        return block;
    }

    BasicBlock newBlock(String name) {
        return function.addBlock(name);
    }

    void continueIn(BasicBlock next) {
        block = next;
        builder = Builder.atEnd(next);
        locate(statement);
    }

    void locate(Place place) {
        statement = place;
        builder.setLocation(place.line(), place.column());
    }

    Value slot(KalType type, String name) {
        Value slot = Builder.before(endOfSlots).alloca(ir.of(type));
        slot.setName(name);
        return slot;
    }

    Value offset(Value address, int bytes) {
        return bytes == 0 ? address : builder.elementInBounds(ir.bytes, address, ir.integer(bytes));
    }

    /** A bool is a byte, so that it can share a word of a union. */
    Value toBool(Value bit) {
        return builder.cast(Opcode.ZEXT, bit, ir.bytes);
    }

    Value toBit(Value bool) {
        return builder.compare(Predicate.NE, bool, Constant.zero(ir.bytes));
    }

    /** The text that an error at this place begins with. */
    Value text(Place place) {
        return caller != null ? caller : ir.cString(place.toString());
    }

    Value requireSet(Place place, Value reference) {
        Value isSet = builder.compare(Predicate.NE, reference, Constant.zero(ir.reference));
        check(isSet, "tkal_fail", List.of(text(place), ir.known("use of an unset reference")));
        return reference;
    }

    /** Calls a function of the runtime that stops the program, unless the condition holds. */
    void check(Value condition, String failure, List<Value> arguments) {
        BasicBlock failed = newBlock("failed");
        BasicBlock passed = newBlock("passed");
        builder.branch(condition, passed, failed);
        continueIn(failed);
        external(failure, ir.module.voidType(), arguments);
        builder.unreachable();
        continueIn(passed);
    }

    /** Calls the runtime or an intrinsic. Of the runtime's functions, those that return a reference have allocated it. */
    Value external(String name, Type result, List<Value> arguments) {
        Function callee = ir.module.function(name).orElseGet(() -> {
            Function declared = ir.module.addFunction(
                    name, result, arguments.stream().map(Value::type).toList());
            if (result.equals(ir.reference)) {
                List.of("noalias", "nonnull").forEach(declared::addResultKeyword);
            } else if (!declared.isIntrinsic()) {
                declared.addAttribute(Statepoint.LEAF, "");
            }
            if (name.startsWith("tkal_fail")) {
                List.of("noreturn", "cold").forEach(declared::addKeyword);
            }
            declared.addKeyword("nounwind");
            return declared;
        });
        return builder.call(callee, arguments);
    }
}
