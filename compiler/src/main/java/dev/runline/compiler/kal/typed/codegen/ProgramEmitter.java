package dev.runline.compiler.kal.typed.codegen;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.FunctionType;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.Routine;
import dev.runline.compiler.kal.typed.model.TypedProgram;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes a checked program as IR, ready for the optimizer and then the statepoints pass. */
public final class ProgramEmitter {
    private static final String STRATEGY = "statepoint-example";

    final Representation ir;
    final ObjectDescriptors descriptors;
    final boolean peelsLoops;
    private final TypedProgram program;
    private final boolean lineTables;
    private final Map<Variant, Function> functions = new HashMap<>();
    private final Deque<Variant> unwritten = new ArrayDeque<>();

    /** A record's method changes the record where it lies, so it is written once for the stack and once for the heap. */
    private record Variant(Routine routine, boolean selfInHeap) {}

    private ProgramEmitter(Module module, TypedProgram program, boolean peelsLoops, boolean lineTables) {
        this.ir = new Representation(module);
        this.descriptors = new ObjectDescriptors(ir, program, routine -> function(routine, false));
        this.program = program;
        this.peelsLoops = peelsLoops;
        this.lineTables = lineTables;
    }

    /** The module has its target's data layout. Only {@code main} is visible from outside. */
    public static void emit(Module module, TypedProgram program, boolean peelsLoops, boolean lineTables) {
        ProgramEmitter emitter = new ProgramEmitter(module, program, peelsLoops, lineTables);
        program.bodies().keySet().stream()
                .filter(routine -> !routine.inPrelude())
                .forEach(routine -> emitter.function(routine, false));
        emitter.emitMain();
        while (!emitter.unwritten.isEmpty()) {
            Variant next = emitter.unwritten.remove();
            new RoutineEmitter(emitter, next.routine(), emitter.function(next.routine(), next.selfInHeap()))
                    .emit(requireNonNull(program.bodies().get(next.routine())));
        }
    }

    /** The function, whose body is written later. */
    Function function(Routine routine, boolean selfInHeap) {
        boolean byAddress =
                routine.hasSelf() && isPassedByAddress(routine.parameters().get(0));
        return functions.computeIfAbsent(new Variant(routine, byAddress && selfInHeap), this::declare);
    }

    /** The parameters that have bytes, then the slot for the result, and then the place of the call. */
    FunctionType signature(Routine routine, boolean selfInHeap) {
        List<Type> parameters = new ArrayList<>();
        for (Local parameter : routine.parameters()) {
            if (isPassedByAddress(parameter)) {
                parameters.add(selfInHeap ? ir.reference : ir.pointer);
            } else if (!ir.isEmpty(parameter.type())) {
                parameters.add(ir.of(parameter.type()));
            }
        }
        parameters.addAll(Collections.nCopies(ir.isReturnedInSlot(routine.result()) ? 1 : 0, ir.pointer));
        parameters.addAll(Collections.nCopies(takesPlace(routine) ? 1 : 0, ir.pointer));
        return FunctionType.of(ir.result(routine.result()), parameters);
    }

    boolean isPassedByAddress(Local parameter) {
        return parameter.isSelf() && parameter.type().isRecord() && !ir.isEmpty(parameter.type());
    }

    /** The prelude's method for classes does not, since the program's override it. */
    static boolean takesPlace(Routine routine) {
        return routine.inPrelude()
                && !(routine.hasSelf() && routine.parameters().get(0).type() instanceof Composite);
    }

    private Function declare(Variant variant) {
        Routine routine = variant.routine();
        // The parentheses keep the name apart from those of the C library.
        String name = routine.toString();
        for (int number = 1; ir.module.function(name).isPresent(); number++) {
            name = routine + "." + number;
        }
        Function function = define(name, signature(routine, variant.selfInHeap()));
        for (int i = 0; i < function.arguments().size(); i++) {
            if (function.arguments().get(i).type().equals(ir.pointer)) {
                function.addParameterKeyword(i, "nocapture");
            }
        }
        describe(function, routine.place(), routine.name());
        unwritten.add(variant);
        return function;
    }

    /** The collector walks the stack by its frame pointers. */
    private Function define(String name, FunctionType type) {
        Function function = ir.module.addFunction(name, type);
        function.makeInternal();
        function.setGc(STRATEGY);
        function.addAttribute("frame-pointer", "all");
        function.addKeyword("nounwind");
        return function;
    }

    private void describe(Function function, Place place, String name) {
        if (lineTables && place.file().equals(program.main().place().file())) {
            function.setSource(Path.of(place.file()), place.line(), name);
        }
    }

    private void emitMain() {
        Type status = ir.module.integerType(32);
        Function start = define("tkal.start", FunctionType.of(status, List.of()));
        // Without lines of its own, it would lose those of what is inlined into it.
        describe(start, program.main().place(), start.name());
        Builder builder = Builder.atEnd(start.addBlock("entry"));
        Value result = builder.call(function(program.main(), false), List.of());
        builder.ret(result.type().isVoid() ? Constant.zero(status) : builder.cast(Opcode.TRUNC, result, status));

        Function run = ir.module.addFunction("tkal_run", status, List.of(ir.pointer));
        Function main = ir.module.addFunction("main", status, List.of());
        // The runtime refers to the stack maps, and without this one statepoint a program might have none.
        main.setGc(STRATEGY);
        builder = Builder.atEnd(main.addBlock("entry"));
        builder.ret(builder.call(run, List.of(start)));
    }
}
