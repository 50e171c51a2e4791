package dev.runline.compiler.gc;

import dev.runline.compiler.ir.Argument;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import java.util.ArrayList;
import java.util.List;

/** LLVM cannot lower a statepoint that is variadic or returns through memory, so a small function makes such a call. */
final class Thunks {
    private static final int RESULT_REGISTERS = 2;

    private Thunks() {}

    static boolean isNeededFor(CallSite call) {
        return call.functionType().isVariadic() || registers(call.type()) > RESULT_REGISTERS;
    }

    /** The call of a thunk, and what has taken the place of the old call's result. */
    record Detour(CallSite call, Value result) {}

    /** The result comes back through a slot, which is no root: nothing can collect between its store and its load. */
    static Detour insert(CallSite call) {
        Module module = call.module();
        boolean hasResult = !call.type().isVoid();
        List<Value> arguments = new ArrayList<>(call.operands());
        if (hasResult) {
            arguments.add(Builder.atStart(call.function().blocks().get(0)).alloca(call.type()));
        }
        int number = 0;
        while (module.function("statepoint.thunk." + number).isPresent()) {
            number++;
        }
        Function thunk = module.addFunction(
                "statepoint.thunk." + number,
                module.voidType(),
                arguments.stream().map(Value::type).toList());
        thunk.makeInternal();
        thunk.addAttribute("frame-pointer", "all");
        Builder inside = Builder.atEnd(thunk.addBlock("entry"));
        List<Argument> parameters = thunk.arguments();
        Value made = inside.copy(call, parameters.subList(0, call.operands().size()));
        if (hasResult) {
            inside.store(made, parameters.get(parameters.size() - 1));
        }
        inside.retVoid();

        Builder outside = Builder.before(call);
        CallSite detour = outside.call(thunk, arguments);
        Value result = hasResult ? outside.load(call.type(), arguments.get(arguments.size() - 1)) : detour;
        call.replaceWith(result);
        return new Detour(detour, result);
    }

    private static long registers(Type type) {
        if (type.isAggregate()) {
            return References.parts(type).stream().mapToLong(Thunks::registers).sum();
        }
        return type.isVoid() ? 0 : 1;
    }
}
