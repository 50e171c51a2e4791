package dev.runline.compiler.passes;

import dev.runline.compiler.ir.Module;
import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import java.lang.reflect.Constructor;

/** Shows a tool's module through the pass API. The way in is by reflection, so that it is no part of that API. */
public final class Views {
    private Views() {}

    /** Close the view before LLVM works on the module again. That leaves the module itself open. */
    public static Module of(IrModule module) {
        try {
            Constructor<Module> constructor = Module.class.getDeclaredConstructor(IrModule.class, IrContext.class);
            constructor.setAccessible(true);
            return constructor.newInstance(module, null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cannot make a view of a module", e);
        }
    }
}
