package dev.runline.compiler.kal;

import dev.runline.compiler.kal.check.Unit;
import dev.runline.compiler.kal.codegen.ModuleEmitter;
import dev.runline.compiler.kal.codegen.ModuleEmitter.Purpose;
import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.LlvmException;

/** A checked program, with the steps to its final IR that depend on its dialect. */
interface Dialect {
    /** The module belongs to the context, and is for the target with this data layout. */
    IrModule emit(IrContext context, String dataLayout) throws LlvmException;

    /** The passes for a level above 0. */
    default String pipeline(int level) {
        return "default<O" + level + ">";
    }

    /** What follows the optimizer. */
    default void finish(IrContext context, IrModule module) throws LlvmException {}

    static Dialect untyped(Options options, Unit unit, Purpose purpose) {
        return (context, dataLayout) -> {
            IrModule module = ModuleEmitter.emit(context, options.inputName(), unit, purpose, options.lineTables());
            module.setDataLayout(dataLayout);
            return module;
        };
    }
}
