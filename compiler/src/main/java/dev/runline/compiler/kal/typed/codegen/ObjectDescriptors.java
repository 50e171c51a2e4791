package dev.runline.compiler.kal.typed.codegen;

import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.ConstantInt;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.kal.typed.model.Composite;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.KalType.ArrayOf;
import dev.runline.compiler.kal.typed.model.Layout;
import dev.runline.compiler.kal.typed.model.Routine;
import dev.runline.compiler.kal.typed.model.TypedProgram;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What each object points to: the collector's description of it, and for a class its name, number and methods. */
final class ObjectDescriptors {
    /** In the runtime's Class. */
    static final int NUMBER_OFFSET = 5 * Layout.WORD;

    private static final int METHODS_OFFSET = 6 * Layout.WORD;

    private final Representation ir;
    private final TypedProgram program;
    private final java.util.function.Function<Routine, Function> functions;
    private final Map<KalType, Constant> descriptors = new HashMap<>();

    /** Each is followed by its subclasses, so that a test for a class is a test for a range of numbers. */
    private final List<Composite> classes;

    /** For each class without a superclass, the methods of its hierarchy that need a table. */
    private final Map<KalType, List<Routine>> tables = new HashMap<>();

    ObjectDescriptors(
            Representation ir, TypedProgram program, java.util.function.Function<Routine, Function> functions) {
        this.ir = ir;
        this.program = program;
        this.functions = functions;
        this.classes = program.classes().stream()
                .sorted(Comparator.comparing(ObjectDescriptors::path))
                .toList();
        for (Routine method : program.overrides().keySet()) {
            if (targets(method).size() > 1) {
                table(method.parameters().get(0).type()).add(method);
            }
        }
    }

    /** The routines that a virtual call may run. The whole program is known, so often there is just one. */
    List<Routine> targets(Routine method) {
        return overrides(method).values().stream().distinct().toList();
    }

    int offsetOf(Routine method) {
        return METHODS_OFFSET
                + Layout.WORD * table(method.parameters().get(0).type()).indexOf(method);
    }

    /** The numbers of the class and its subclasses, which are consecutive. */
    List<Integer> numbers(KalType type) {
        return IntStream.range(0, classes.size())
                .filter(i -> classes.get(i).isSubtypeOf(type))
                .boxed()
                .toList();
    }

    Constant of(ArrayOf type) {
        return descriptors.computeIfAbsent(
                type, key -> define(type, describe(type.element().layout(), true)));
    }

    Constant of(Composite type) {
        return descriptors.computeIfAbsent(type, key -> {
            List<Constant> fields = describe(type.contents(), false);
            fields.add(ir.cString(type.toString()));
            fields.add(ir.integer(classes.indexOf(type)));
            for (Routine method : table(type)) {
                Routine target = overrides(method).get(type);
                fields.add(target == null ? Constant.zero(ir.pointer) : functions.apply(target));
            }
            return define(type, fields);
        });
    }

    /** As the collector's Descriptor. */
    private List<Constant> describe(Layout layout, boolean isArray) {
        Type narrow = ir.module.integerType(32);
        List<ConstantInt> offsets = layout.referenceOffsets().stream()
                .map(offset -> ConstantInt.of(narrow, offset))
                .toList();
        return new ArrayList<>(List.of(
                ir.integer(layout.size()),
                ir.integer(isArray ? 1 : 0),
                ir.integer(offsets.size()),
                layout.hasInnerPointers()
                        ? ir.global(".offsets", ir.array(narrow, offsets))
                        : Constant.zero(ir.pointer)));
    }

    private Constant define(KalType type, List<Constant> fields) {
        return ir.global(type + ".descriptor", ir.struct(fields));
    }

    private Map<Composite, Routine> overrides(Routine method) {
        return program.overrides().getOrDefault(method, Map.of());
    }

    private List<Routine> table(KalType type) {
        List<KalType> lineage = type.lineage();
        return tables.computeIfAbsent(lineage.get(lineage.size() - 1), root -> new ArrayList<>());
    }

    private static String path(Composite type) {
        return type.superclass().map(ObjectDescriptors::path).orElse("") + type + "\n";
    }
}
