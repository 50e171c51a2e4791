package dev.runline.compiler.ir;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Memory;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.llvm.TargetMachine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.bytedeco.javacpp.SizeTPointer;
import org.bytedeco.llvm.LLVM.LLVMTypeRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/**
 * A unit of IR, which owns the native memory of all its values and types. Once it is closed, any use of them throws
 * {@link IllegalStateException}, as does a use by another thread than the one that made it.
 */
public final class Module implements Iterable<Function>, AutoCloseable {
    private static final int MAX_INTEGER_BITS = 1 << 23;
    private static final int ADDRESS_SPACES = 1 << 24;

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

    public List<GlobalAlias> aliases() {
        return natives.chain(
                GlobalAlias.class, LLVM.LLVMGetFirstGlobalAlias(natives.handle()), LLVM::LLVMGetNextGlobalAlias);
    }

    /** The functions whose address a resolver picks when the program is loaded. */
    public List<Constant> ifuncs() {
        return natives.chain(
                Constant.class, LLVM.LLVMGetFirstGlobalIFunc(natives.handle()), LLVM::LLVMGetNextGlobalIFunc);
    }

    /** The text of {@code module asm}. */
    public String assembly() {
        try (Memory length = Memory.allocate(Long.BYTES)) {
            return Natives.string(LLVM.LLVMGetModuleInlineAsm(natives.handle(), new SizeTPointer(length)));
        }
    }

    public Optional<GlobalVariable> global(String name) {
        try (Memory text = Memory.of(name)) {
            return Optional.ofNullable(LLVM.LLVMGetNamedGlobalWithLength(natives.handle(), text, Memory.length(name)))
                    .map(global -> (GlobalVariable) natives.value(global));
        }
    }

    /**
     * Declares a function; adding a block defines it.
     *
     * @throws IllegalArgumentException if the name is taken; {@link #function} finds one that is there
     */
    public Function addFunction(String name, Type result, List<Type> parameters) {
        return addFunction(name, FunctionType.of(result, parameters));
    }

    /** As {@link #addFunction}, for one such as {@code printf} that takes more arguments after its parameters. */
    public Function addVariadicFunction(String name, Type result, List<Type> parameters) {
        return addFunction(name, FunctionType.variadic(result, parameters));
    }

    public Function addFunction(String name, FunctionType signature) {
        LLVMTypeRef type = signature.in(natives);
        try (Memory text = Memory.of(Value.checkedName(name))) {
            Intrinsics.checkDeclaration(name, signature);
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
        initializer.in(natives, null);
        GlobalVariable global = declareGlobal(name, initializer.type());
        global.setInitializer(initializer);
        return global;
    }

    /**
     * Declares a variable; giving it an initializer, which may hold its own address, defines it. A name that is taken
     * gets a number, so ask {@link #global} first for a variable of another module.
     */
    public GlobalVariable declareGlobal(String name, Type type) {
        type.requireSized("a variable");
        try (Memory text = Memory.of(Value.checkedName(name))) {
            return (GlobalVariable) natives.value(LLVM.LLVMAddGlobal(natives.handle(), type.in(natives), text));
        }
    }

    /** Defines a private constant that holds the text as a C string in UTF-8. */
    public GlobalVariable addString(String text) {
        GlobalVariable global = addGlobal(".str", Constant.string(this, text));
        global.setConstant(true);
        LLVM.LLVMSetLinkage(global.ref(), LLVM.LLVMPrivateLinkage);
        return global;
    }

    /** The text of {@code target triple}; empty if the module names none. */
    public String triple() {
        return Natives.string(LLVM.LLVMGetTarget(natives.handle()));
    }

    public DataLayout dataLayout() {
        natives.checkOpen();
        return new DataLayout(natives);
    }

    /** Sets the triple and the data layout to this machine's. Do it before asking for sizes or building loads. */
    public void targetThisMachine() {
        natives.checkOpen();
        String host = TargetMachine.defaultTriple();
        try (TargetMachine machine = TargetMachine.create(host, new TargetMachine.Settings("", "", "", 0, 0, 0))
                        .orElseThrow();
                Memory triple = Memory.of(host);
                Memory layout = Memory.of(machine.dataLayout())) {
            LLVM.LLVMSetTarget(natives.handle(), triple);
            LLVM.LLVMSetDataLayout(natives.handle(), layout);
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
        return pointerType(0);
    }

    public Type pointerType(int addressSpace) {
        if (addressSpace < 0 || addressSpace >= ADDRESS_SPACES) {
            throw new IllegalArgumentException("there is no address space " + addressSpace);
        }
        return natives.type(LLVM.LLVMPointerTypeInContext(natives.context(), addressSpace));
    }

    /** Finds a named structure. */
    public Optional<StructType> structType(String name) {
        try (Memory text = Memory.of(Value.checkedName(name))) {
            return Optional.ofNullable(LLVM.LLVMGetTypeByName2(natives.context(), text))
                    .map(type -> (StructType) natives.type(type));
        }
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

    Natives natives() {
        natives.checkOpen();
        return natives;
    }
}
