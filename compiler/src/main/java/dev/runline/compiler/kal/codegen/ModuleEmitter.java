package dev.runline.compiler.kal.codegen;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Global;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.kal.check.Unit;
import dev.runline.compiler.kal.syntax.Expr;
import dev.runline.compiler.kal.syntax.Item;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.Prototype;
import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.IrModule;
import dev.runline.compiler.llvm.Jit;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.Source;
import dev.runline.compiler.passes.Views;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes a unit into a module that starts out as the runtime. */
public final class ModuleEmitter {
    private static final Set<String> RUNTIME_FUNCTIONS = Set.of("printd", "putchard");

    /** The symbols that main and the runtime need for themselves. */
    private static final Set<String> RESERVED = Set.of("main", "printf", "putchar", "fflush", "perror");

    private final Module module;
    private final Purpose purpose;
    private final boolean lineTables;
    private final Map<String, Function> functions = new HashMap<>();

    public enum Purpose {
        /** Other code can call the functions. There is a main only if there are top-level expressions. */
        OBJECT,
        /** Only main is visible, so that no function can take the place of one in the C library. */
        PROGRAM,
        /** As a program, but main prints the value, or returns 1 if calls nest too deeply. */
        INTERACTION
    }

    private ModuleEmitter(Module module, Purpose purpose, boolean lineTables) {
        this.module = module;
        this.purpose = purpose;
        this.lineTables = lineTables;
    }

    /** The module belongs to the context. */
    public static IrModule emit(IrContext context, String file, Unit unit, Purpose purpose, boolean lineTables)
            throws LlvmException {
        IrModule module = context.parse(new Source(file, runtime()));
        try (Module view = Views.of(module)) {
            new ModuleEmitter(view, purpose, lineTables).emit(unit);
        }
        return module;
    }

    /** Whether an extern of this name has something to call. */
    public static boolean provides(String name) {
        return RUNTIME_FUNCTIONS.contains(name) || (!RESERVED.contains(name) && Jit.libraryHas(name));
    }

    private void emit(Unit unit) {
        for (Item.Definition definition : unit.definitions()) {
            if (RUNTIME_FUNCTIONS.contains(definition.prototype().name())) {
                named(definition.prototype().name()).erase();
            }
        }
        List<Global> runtime = new ArrayList<>(module.functions());
        runtime.addAll(module.globals());
        for (Prototype extern : unit.externs()) {
            String name = extern.name();
            functions.put(name, RUNTIME_FUNCTIONS.contains(name) ? named(name) : declare(symbol(name), extern.arity()));
        }
        for (Item.Definition definition : unit.definitions()) {
            Prototype prototype = definition.prototype();
            functions.put(prototype.name(), declare(symbol(prototype.name()), prototype.arity()));
        }
        for (Item.Definition definition : unit.definitions()) {
            Prototype prototype = definition.prototype();
            Function function = requireNonNull(functions.get(prototype.name()));
            define(function, prototype.place(), prototype.parameters(), definition.body());
        }
        if (purpose != Purpose.OBJECT || !unit.expressions().isEmpty()) {
            emitMain(unit.expressions());
        }
        eraseUnused(runtime);
    }

    private static String symbol(String name) {
        return RESERVED.contains(name) ? name + ".kal" : name;
    }

    private Function declare(String symbol, int arity) {
        return module.addFunction(symbol, module.doubleType(), Collections.nCopies(arity, module.doubleType()));
    }

    private void define(Function function, Place place, List<Expr.Name> parameters, Expr body) {
        // LLVM must not take a function of the program's for its namesake in the C library.
        function.addAttribute("no-builtins", "");
        describe(function, place);
        FunctionEmitter.emit(functions, function, parameters, body);
        if (purpose != Purpose.OBJECT) {
            function.makeInternal();
        }
        if (purpose == Purpose.INTERACTION) {
            Builder.atStart(function.blocks().get(0)).call(named("kal.guard"), List.of());
        }
    }

    private void emitMain(List<Expr> expressions) {
        List<Function> parts = new ArrayList<>();
        for (Expr expression : expressions) {
            Function part = declare("__anon_expr" + (parts.isEmpty() ? "" : "." + parts.size()), 0);
            define(part, expression.place(), List.of(), expression);
            parts.add(part);
        }
        Function main = module.addFunction("main", module.integerType(32), List.of());
        main.addAttribute("no-builtins", "");
        Builder builder = Builder.atEnd(main.addBlock("entry"));
        if (purpose == Purpose.INTERACTION) {
            builder.ret(builder.call(named("kal.interact"), parts));
            return;
        }
        if (!expressions.isEmpty()) {
            describe(main, expressions.get(0).place());
        }
        for (int i = 0; i < parts.size(); i++) {
            Place place = expressions.get(i).place();
            builder.setLocation(place.line(), place.column());
            builder.call(parts.get(i), List.of());
        }
        builder.call(named("kal.flush"), List.of());
        builder.ret(ConstantInt.of(main.resultType(), 0));
    }

    private void describe(Function function, Place place) {
        if (lineTables) {
            function.setSource(Path.of(place.file()), place.line());
        }
    }

    private static void eraseUnused(List<Global> runtime) {
        // The runtime has users before what they use.
        for (Global global : runtime) {
            if (!global.isUsed()) {
                global.erase();
            }
        }
    }

    private Function named(String symbol) {
        return module.function(symbol).orElseThrow();
    }

    private static byte[] runtime() {
        try (InputStream text = requireNonNull(ModuleEmitter.class.getResourceAsStream("runtime.ll"))) {
            return text.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
