package dev.runline.compiler.ir;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.bytedeco.javacpp.PointerPointer;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/**
 * A unit of IR, which owns the native memory of all its values and types. Once it is closed, any use of them throws
 * {@link IllegalStateException}, as does a use by another thread than the one that made it.
 */
public final class Module implements Iterable<Function>, AutoCloseable {
    private static final int MAX_INTEGER_BITS = 1 << 23;

    private final Natives natives;
    private final @Nullable IrContext owned;

    /** Without a context of its own, closing the module ends only this view of it. */
    Module(IrModule module, @Nullable IrContext owned) {
        this.natives = new Natives(this, module.handle());
        this.owned = owned;
    }

    /**
     * Reads IR text; the empty string gives an empty module.
     *
     * @throws IllegalArgumentException if it is not valid IR
     */
    public static Module parse(String text) {
        return of(new Source("<string>", text.getBytes(UTF_8)));
    }

    /**
     * Reads a file of text or bitcode.
     *
     * @throws IllegalArgumentException if it is not valid IR
     */
    public static Module read(Path file) throws IOException {
        return of(new Source(file.toString(), Files.readAllBytes(file)));
    }

    private static Module of(Source source) {
        Llvm.load();
        IrContext context = new IrContext();
        try {
            // With debug info, the reader would verify the module itself and end the process if it is broken.
            IrModule module = context.parseUnverified(source);
            Optional<String> problems = module.problems();
            if (problems.isPresent()) {
                throw new LlvmException(source.name() + ": " + problems.get());
            }
            return new Module(module, context);
        } catch (LlvmException e) {
            context.close();
            throw new IllegalArgumentException(e.text().stripTrailing(), e);
        }
    }

    /** The functions, with those that are only declared. */
    public List<Function> functions() {
        return natives.chain(Function.class, LLVM.LLVMGetFirstFunction(natives.handle()), LLVM::LLVMGetNextFunction);
    }

    /** Goes through {@link #functions}, skipping any that is erased on the way. */
    @Override
    public Iterator<Function> iterator() {
        return Natives.surviving(functions());
    }

    public Optional<Function> function(String name) {
        natives.checkOpen();
        try (Memory text = Memory.of(name)) {
            return Optional.ofNullable(LLVM.LLVMGetNamedFunctionWithLength(natives.handle(), text, Memory.length(name)))
                    .map(function -> (Function) natives.value(function));
        }
    }

    public List<GlobalVariable> globals() {
        return natives.chain(GlobalVariable.class, LLVM.LLVMGetFirstGlobal(natives.handle()), LLVM::LLVMGetNextGlobal);
    }

    /**
     * Declares a function; adding a block defines it.
     *
     * @throws IllegalArgumentException if the name is taken; {@link #function} finds one that is there
     */
    public Function addFunction(String name, Type result, List<Type> parameters) {
        return declare(name, result, parameters, false);
    }

    /** As {@link #addFunction}, for one such as {@code printf} that takes more arguments after its parameters. */
    public Function addVariadicFunction(String name, Type result, List<Type> parameters) {
        return declare(name, result, parameters, true);
    }

    private Function declare(String name, Type result, List<Type> parameters, boolean variadic) {
        if (!result.isVoid()) {
            result.requireSized("a result");
        }
        List<LLVMTypeRef> types = new ArrayList<>();
        for (Type parameter : parameters) {
            parameter.requireSized("a parameter");
            types.add(parameter.in(natives));
        }
        try (Memory array = Natives.array(types);
                Memory text = Memory.of(Value.checkedName(name))) {
            LLVMTypeRef type = LLVM.LLVMFunctionType(
                    result.in(natives), new PointerPointer<>(array), types.size(), variadic ? 1 : 0);
            Intrinsics.checkDeclaration(name, natives.type(type));
            Function function = (Function) natives.value(LLVM.LLVMAddFunction(natives.handle(), text, type));
            // LLVM numbers a name that is taken, and no library has a 'puts.1'.
            if (!function.name().equals(name)) {
                function.erase();
                throw new IllegalArgumentException(
                        "the module has '@" + name + "' already; ask for function(name) before adding one");
            }
            return function;
        }
    }

    /** Defines a variable. A name that is taken gets a number. */
    public GlobalVariable addGlobal(String name, Constant initializer) {
        initializer.type().requireSized("a variable");
        LLVMValueRef value = initializer.in(natives, null);
        try (Memory text = Memory.of(Value.checkedName(name))) {
            LLVMValueRef global = LLVM.LLVMAddGlobal(natives.handle(), LLVM.LLVMTypeOf(value), text);
            LLVM.LLVMSetInitializer(global, value);
            return (GlobalVariable) natives.value(global);
        }
    }

    /** Defines a private constant that holds the text as a C string in UTF-8. */
    public GlobalVariable addString(String text) {
        natives.checkOpen();
        try (Memory bytes = Memory.of(text)) {
            LLVMValueRef array = LLVM.LLVMConstStringInContext2(natives.context(), bytes, Memory.length(text), 0);
            GlobalVariable global = addGlobal(".str", (Constant) natives.value(array));
            LLVM.LLVMSetGlobalConstant(global.ref(), 1);
            LLVM.LLVMSetLinkage(global.ref(), LLVM.LLVMPrivateLinkage);
            return global;
        }
    }

    public Type integerType(int bits) {
        if (bits < 1 || bits > MAX_INTEGER_BITS) {
            throw new IllegalArgumentException("an integer has 1 to " + MAX_INTEGER_BITS + " bits, not " + bits);
        }
        return natives.type(LLVM.LLVMIntTypeInContext(natives.context(), bits));
    }

    public Type floatType() {
        return natives.type(LLVM.LLVMFloatTypeInContext(natives.context()));
    }

    public Type doubleType() {
        return natives.type(LLVM.LLVMDoubleTypeInContext(natives.context()));
    }

    public Type pointerType() {
        return natives.type(LLVM.LLVMPointerTypeInContext(natives.context(), 0));
    }

    public Type voidType() {
        return natives.type(LLVM.LLVMVoidTypeInContext(natives.context()));
    }

    /** What LLVM's verifier has against the module, if anything. */
    public Optional<String> problems() {
        return IrModule.problems(natives.handle());
    }

    /** The module as IR text. */
    @Override
    public String toString() {
        return Memory.takeString(LLVM.LLVMPrintModuleToString(natives.handle()));
    }

    @Override
    public void close() {
        if (natives.close() && owned != null) {
            owned.close();
        }
    }
}
