package dev.runline.compiler.cbackend;

import dev.runline.compiler.ir.AttributeList;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Global;
import dev.runline.compiler.ir.GlobalAlias;
import dev.runline.compiler.ir.GlobalVariable;
import dev.runline.compiler.ir.Linkage;
import dev.runline.compiler.ir.Module;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Translates a module into one file of GNU C, which needs no headers and no flags. */
public final class ModuleWriter {
    private static final String CONSTRUCTORS = "llvm.global_ctors";
    private static final String DESTRUCTORS = "llvm.global_dtors";
    private static final Set<String> LISTS =
            Set.of(CONSTRUCTORS, DESTRUCTORS, "llvm.used", "llvm.compiler.used", "llvm.global.annotations");
    private static final long DEFAULT_PRIORITY = 65535;

    private final Module module;
    private final Prelude prelude = new Prelude();
    private final List<Global> globals = new ArrayList<>();
    private final Translation unit;
    private final Symbols symbols;
    private final Variables variables;
    private final Body startup;
    private final StringBuilder prototypes = new StringBuilder();
    private final StringBuilder functions = new StringBuilder();

    private ModuleWriter(Module module) {
        this.module = module;
        module.globals().stream()
                .filter(global -> !LISTS.contains(global.name()))
                .forEach(globals::add);
        module.functions().stream().filter(function -> !function.isIntrinsic()).forEach(globals::add);
        globals.addAll(module.aliases());
        this.unit = Translation.of(module, globals, prelude);
        this.symbols = unit.symbols();
        this.startup = new Body(unit.operators().types, symbols.scope, false);
        this.variables = new Variables(unit, startup);
    }

    /**
     * The module must be valid. One that names no target is taken to be for this machine, and gets its data layout.
     *
     * @throws UntranslatableException for the first thing that has no right translation
     */
    public static String translate(Module module) {
        Target.adopt(module);
        if (!module.assembly().isEmpty()) {
            throw new UntranslatableException("module-level inline assembly");
        }
        if (!module.ifuncs().isEmpty()) {
            throw new UntranslatableException(
                    "the ifunc @" + module.ifuncs().get(0).name());
        }
        return new ModuleWriter(module).write();
    }

    private String write() {
        each(this::define);
        writeCallers("constructor", callers(CONSTRUCTORS));
        writeCallers("destructor", callers(DESTRUCTORS));
        each(this::declare);
        return "/* Generated from LLVM IR by runline's C back end, for x86-64. */\n\n" + prelude + "\n" + prototypes
                + "\n" + variables + functions;
    }

    private void each(Consumer<Global> action) {
        for (Global global : globals) {
            try {
                action.accept(global);
            } catch (UntranslatableException e) {
                throw e.in(global);
            }
        }
    }

    private void define(Global global) {
        if (global.linkage() == Linkage.APPENDING) {
            throw new UntranslatableException("appending linkage");
        } else if (global instanceof GlobalVariable variable && Symbols.isDefined(variable)) {
            variables.define(variable);
        } else if (global instanceof Function function && Symbols.isDefined(function)) {
            functions.append('\n').append(FunctionWriter.define(unit, function));
        }
    }

    private void declare(Global global) {
        boolean defined = Symbols.isDefined(global);
        if (global instanceof GlobalAlias alias) {
            declareAlias(alias);
        } else if (global instanceof Function function && (defined || symbols.isReferenced(function))) {
            List<String> attributes = new ArrayList<>();
            for (String attribute : List.of("noinline", "returns_twice")) {
                if (AttributeList.of(function).function().has(attribute)) {
                    attributes.add(attribute);
                }
            }
            if (function.alignment() != 0) {
                attributes.add("aligned(" + function.alignment() + ")");
            }
            prototype(function, function, attributes);
        } else if (!defined && symbols.isReferenced(global)) {
            variables.declare(global);
        }
    }

    private void declareAlias(GlobalAlias alias) {
        if (alias.isInternal() && !symbols.isReferenced(alias)) {
            return;
        }
        Constant target = alias.aliasee();
        while (target instanceof GlobalAlias next) {
            target = next.aliasee();
        }
        if (!(target instanceof Global global)) {
            throw new UntranslatableException("an alias for a part of an object");
        }
        List<String> attributes = List.of("alias(" + symbols.symbol(global) + ")");
        if (global instanceof Function function) {
            prototype(alias, function, attributes);
        } else {
            variables.declareAlias(alias, global, attributes);
        }
    }

    private void prototype(Global global, Function typed, List<String> attributes) {
        String declarator = unit.signatures().of(typed).declarator(symbols.name(global), List.of());
        prototypes
                .append(global.isInternal() ? "static " : "")
                .append(symbols.declaration(global, declarator, attributes))
                .append(";\n");
    }

    /** One function for each priority, since C compilers keep no order among those of the same priority. */
    private SortedMap<Long, Body> callers(String list) {
        SortedMap<Long, Body> callers = new TreeMap<>();
        List<Constant> entries = new ArrayList<>(module.global(list)
                .flatMap(GlobalVariable::initializer)
                .map(Constant::elements)
                .orElse(List.of()));
        if (list.equals(DESTRUCTORS)) {
            Collections.reverse(entries);
        } else if (!startup.isEmpty()) {
            callers.put(0L, startup);
        }
        for (Constant entry : entries) {
            List<Constant> fields = entry.elements();
            if (!fields.get(1).isZero()) {
                long priority = Math.min(DEFAULT_PRIORITY, ((ConstantInt) fields.get(0)).value() & 0xffffffffL);
                callers.computeIfAbsent(priority, key -> new Body(unit.operators().types, symbols.scope, false))
                        .statement(startCall(fields.get(1), list));
            }
        }
        return callers;
    }

    private String startCall(Constant called, String list) {
        if (!(Constants.resolve(called) instanceof Function function)
                || !function.arguments().isEmpty()) {
            throw new UntranslatableException("an entry that is not a function without parameters, in @" + list);
        }
        return symbols.name(function) + "()";
    }

    private void writeCallers(String kind, SortedMap<Long, Body> callers) {
        callers.forEach((priority, body) -> {
            String attribute = priority == DEFAULT_PRIORITY ? kind : kind + "(" + priority + ")";
            functions.append("\n" + Syntax.attributes(List.of(attribute)) + "static void ir_" + kind + priority
                    + "(void) " + body);
        });
    }
}
