package dev.runline.compiler.kal.typed.codegen;

import dev.runline.compiler.ir.AccessHints;
import dev.runline.compiler.ir.Argument;
import dev.runline.compiler.ir.BasicBlock;
import dev.runline.compiler.ir.Builder;
import dev.runline.compiler.ir.CallSite;
import dev.runline.compiler.ir.Constant;
import dev.runline.compiler.ir.Function;
import dev.runline.compiler.ir.LoadInst;
import dev.runline.compiler.ir.MemoryAccess;
import dev.runline.compiler.ir.Opcode;
import dev.runline.compiler.ir.PhiNode;
import dev.runline.compiler.ir.Predicate;
import dev.runline.compiler.ir.Type;
import dev.runline.compiler.ir.Value;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.typed.model.KalType;
import dev.runline.compiler.kal.typed.model.Local;
import dev.runline.compiler.kal.typed.model.Node;
import dev.runline.compiler.kal.typed.model.Node.BuiltIn;
import dev.runline.compiler.kal.typed.model.Node.Conditional;
import dev.runline.compiler.kal.typed.model.Node.ElementOf;
import dev.runline.compiler.kal.typed.model.Node.Exit;
import dev.runline.compiler.kal.typed.model.Node.FieldOf;
import dev.runline.compiler.kal.typed.model.Node.Invoke;
import dev.runline.compiler.kal.typed.model.Node.Jump;
import dev.runline.compiler.kal.typed.model.Node.Known;
import dev.runline.compiler.kal.typed.model.Node.Located;
import dev.runline.compiler.kal.typed.model.Node.Loop;
import dev.runline.compiler.kal.typed.model.Node.NewArray;
import dev.runline.compiler.kal.typed.model.Node.NewObject;
import dev.runline.compiler.kal.typed.model.Node.Read;
import dev.runline.compiler.kal.typed.model.Node.Retype;
import dev.runline.compiler.kal.typed.model.Node.Sequence;
import dev.runline.compiler.kal.typed.model.Node.Store;
import dev.runline.compiler.kal.typed.model.Node.TypeTest;
import dev.runline.compiler.kal.typed.model.Node.Unwrap;
import dev.runline.compiler.kal.typed.model.Node.Wrap;
import dev.runline.compiler.kal.typed.model.Node.Zero;
import dev.runline.compiler.kal.typed.model.Routine;
import dev.runline.compiler.kal.typed.model.Union;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the body of one routine. Each variable is a stack slot, which the optimizer turns into values. */
final class RoutineEmitter {
    private final ProgramEmitter program;
    private final Representation ir;
    private final Code code;
    private final BuiltIns builtIns;
    private final Map<Local, Value> addresses = new HashMap<>();
    private final Deque<LoopTargets> loops = new ArrayDeque<>();
    private final @Nullable Value resultSlot;
    private int loopCount;
    private int elementCount;

    private record LoopTargets(BasicBlock step, BasicBlock end) {}

    /** The parameters are in the order of {@link ProgramEmitter#signature}. */
    RoutineEmitter(ProgramEmitter program, Routine routine, Function function) {
        this.program = program;
        this.ir = program.ir;
        Deque<Argument> arguments = new ArrayDeque<>(function.arguments());
        this.code = new Code(
                ir, function, routine.place(), ProgramEmitter.takesPlace(routine) ? arguments.removeLast() : null);
        this.builtIns = new BuiltIns(ir, code);
        this.resultSlot = ir.isReturnedInSlot(routine.result()) ? arguments.removeLast() : null;
        for (Local parameter : routine.parameters()) {
            if (program.isPassedByAddress(parameter)) {
                addresses.put(parameter, arguments.removeFirst());
            } else if (!ir.isEmpty(parameter.type())) {
                code.builder().store(arguments.removeFirst(), address(new Read(parameter)));
            }
        }
    }

    void emit(Node body) {
        run(body);
        code.builder().unreachable();
    }

    private void run(Node node) {
        if (node instanceof Located located) {
            code.locate(located.place());
            run(located.statement());
        } else if (node instanceof Store store) {
            Value value = value(store.value());
            Value address = address(store.target());
            classify(code.builder().store(value, address), store.target());
        } else if (node instanceof Loop loop) {
            loop(loop);
        } else if (node instanceof Jump jump) {
            code.builder()
                    .branch(
                            jump.isBreak()
                                    ? loops.element().end()
                                    : loops.element().step());
            code.continueIn(code.newBlock("dead"));
        } else if (node instanceof Exit exit) {
            exit(exit.result());
        } else {
            value(node);
        }
    }

    private Value value(Node node) {
        if (node instanceof Known known) {
            return ir.known(known.value());
        } else if (node instanceof Read
                || node instanceof FieldOf
                || node instanceof ElementOf
                || node instanceof Unwrap) {
            Value address = address(node);
            return classify(code.builder().load(ir.of(node.type()), address), node);
        } else if (node instanceof Retype retype) {
            return value(retype.object());
        } else if (node instanceof Wrap wrap) {
            return wrap(wrap);
        } else if (node instanceof TypeTest test) {
            return code.toBool(test.value().type() instanceof Union union ? holds(union, test) : isInstance(test));
        } else if (node instanceof NewObject object) {
            return code.external("tkal_new_object", ir.reference, List.of(program.descriptors.of(object.type())));
        } else if (node instanceof NewArray array) {
            return newArray(array);
        } else if (node instanceof Conditional conditional) {
            return conditional(conditional);
        } else if (node instanceof Invoke invoke) {
            return orNothing(node, invoke(invoke));
        } else if (node instanceof BuiltIn operation) {
            return orNothing(
                    node,
                    builtIns.emit(
                            operation,
                            operation.operands().stream().map(this::value).toList()));
        } else if (node instanceof Sequence sequence && !sequence.steps().isEmpty()) {
            sequence.steps().subList(0, sequence.steps().size() - 1).forEach(this::run);
            return value(sequence.steps().get(sequence.steps().size() - 1));
        } else if (!(node instanceof Zero || node instanceof Sequence)) {
            run(node);
        }
        return Constant.zero(ir.of(node.type()));
    }

    private Value orNothing(Node call, Value result) {
        return result.type().isVoid() ? Constant.zero(ir.of(call.type())) : result;
    }

    /** Where the node's value lies. One that lies nowhere gets a slot. */
    private Value address(Node node) {
        if (node instanceof Read read) {
            return addresses.computeIfAbsent(read.local(), local -> code.slot(local.type(), local.name()));
        } else if (node instanceof FieldOf field) {
            Node target = field.target();
            return code.offset(
                    target.type().isObject() ? object(field.place(), target) : address(target),
                    field.field().offset());
        } else if (node instanceof ElementOf element) {
            return element(element);
        } else if (node instanceof Unwrap unwrap && unwrap.union().type() instanceof Union union) {
            KalType member = union.members().stream()
                    .filter(held -> held.isSubtypeOf(node.type()) || node.type().isSubtypeOf(held))
                    .findFirst()
                    .orElseThrow();
            return code.offset(address(unwrap.union()), union.offset(member));
        }
        Value value = value(node);
        Value slot = code.slot(node.type(), "tmp");
        code.builder().store(value, slot);
        return slot;
    }

    /** Evaluates an object that is about to be used. The caller has checked {@code self}. */
    private Value object(Place place, Node node) {
        return node instanceof Read read && read.local().isSelf() ? value(node) : code.requireSet(place, value(node));
    }

    /** A field and the elements of an array are each an alias class, so that a loop need not load them again. */
    private <T extends MemoryAccess> T classify(T access, Node accessed) {
        boolean isScalar = accessed.type() instanceof Union union
                ? union.isNullable()
                : !accessed.type().isRecord();
        if (isScalar && access.pointer().type().equals(ir.reference)) {
            if (accessed instanceof FieldOf field) {
                AccessHints.setAliasClass(
                        access, field.field().owner() + "." + field.field().name());
            } else if (accessed instanceof ElementOf) {
                AccessHints.setAliasClass(access, "element " + ir.of(accessed.type()));
            }
        }
        return access;
    }

    private Value element(ElementOf element) {
        elementCount++;
        Value array = object(element.place(), element.array());
        Value index = value(element.index());
        Value length = builtIns.length(array);
        Value inRange = code.builder().compare(Predicate.ULT, index, length);
        code.check(inRange, "tkal_fail_index", List.of(code.text(element.place()), index, length));
        return code.builder()
                .elementInBounds(ir.of(element.type()), code.offset(array, Representation.ELEMENTS_OFFSET), index);
    }

    private Value newArray(NewArray node) {
        Value length = value(node.length());
        List<Value> arguments = List.of(code.text(node.place()), program.descriptors.of(node.type()), length);
        Value array = code.external("tkal_new_array", ir.reference, arguments);
        // The runtime has stored it too, but the optimizer cannot see that, and would keep the checks of indices.
        AccessHints.setAliasClass(
                code.builder().store(length, code.offset(array, Representation.LENGTH_OFFSET)), "length");
        return array;
    }

    private Value wrap(Wrap wrap) {
        Union union = wrap.type();
        KalType member = wrap.value().type();
        Value value = member.isObject() ? object(wrap.place(), wrap.value()) : value(wrap.value());
        if (union.isNullable()) {
            return member.isObject() ? value : Constant.zero(ir.reference);
        }
        Value slot = address(new Zero(union));
        code.builder().store(ir.integer(union.tag(member)), slot);
        code.builder().store(value, code.offset(slot, union.offset(member)));
        return code.builder().load(ir.of(union), slot);
    }

    private Value holds(Union union, TypeTest test) {
        if (union.isNullable()) {
            Value reference = value(test.value());
            return code.builder()
                    .compare(
                            test.tested().isObject() ? Predicate.NE : Predicate.EQ,
                            reference,
                            Constant.zero(ir.reference));
        }
        Value address = address(test.value());
        Value tag = code.builder().load(ir.word, address);
        return code.builder().compare(Predicate.EQ, tag, ir.integer(union.tag(test.tested())));
    }

    private Value isInstance(TypeTest test) {
        Value number = fromDescriptor(object(test.place(), test.value()), ObjectDescriptors.NUMBER_OFFSET, ir.word);
        List<Integer> numbers = program.descriptors.numbers(test.tested());
        Value distance = code.builder().binary(Opcode.SUB, number, ir.integer(numbers.isEmpty() ? 0 : numbers.get(0)));
        return code.builder().compare(Predicate.ULT, distance, ir.integer(numbers.size()));
    }

    private Value fromDescriptor(Value object, int offset, Type type) {
        LoadInst descriptor = code.builder().load(ir.pointer, object);
        LoadInst entry = code.builder().load(type, code.offset(descriptor, offset));
        List.of(descriptor, entry).forEach(load -> AccessHints.setAliasClass(load, "descriptor"));
        return entry;
    }

    private Value invoke(Invoke invoke) {
        Routine routine = invoke.routine();
        List<Value> arguments = new ArrayList<>();
        for (int i = 0; i < invoke.arguments().size(); i++) {
            Local parameter = routine.parameters().get(i);
            Node argument = invoke.arguments().get(i);
            Value value = program.isPassedByAddress(parameter)
                    ? address(argument)
                    : parameter.isSelf() && parameter.type().isObject()
                            ? object(invoke.place(), argument)
                            : value(argument);
            if (!ir.isEmpty(parameter.type())) {
                arguments.add(value);
            }
        }
        // Zeroing the slot ends the life of what it held in the last round of a loop.
        Value slot = ir.isReturnedInSlot(routine.result()) ? address(new Zero(routine.result())) : null;
        if (slot != null) {
            arguments.add(slot);
        }
        if (ProgramEmitter.takesPlace(routine)) {
            arguments.add(code.text(invoke.place()));
        }
        boolean selfInHeap = !arguments.isEmpty() && arguments.get(0).type().equals(ir.reference);
        List<Routine> targets = invoke.isVirtual() ? program.descriptors.targets(routine) : List.of(routine);
        // Without a target there is no object of the class, so the check of the receiver has stopped the program.
        Value callee = targets.size() > 1
                ? fromDescriptor(arguments.get(0), program.descriptors.offsetOf(routine), ir.pointer)
                : targets.isEmpty() ? Constant.zero(ir.pointer) : program.function(targets.get(0), selfInHeap);
        CallSite call = code.builder().call(program.signature(routine, selfInHeap), callee, arguments);
        if (slot == null) {
            return call;
        }
        AccessHints.setNotCaptured(call, arguments.indexOf(slot));
        return code.builder().load(ir.of(routine.result()), slot);
    }

    private void exit(Node result) {
        Value value = value(result);
        if (resultSlot != null) {
            code.builder().store(value, resultSlot);
        }
        if (value.type().isAggregate()) {
            code.builder().retVoid();
        } else {
            code.builder().ret(value);
        }
        code.continueIn(code.newBlock("dead"));
    }

    private Value conditional(Conditional conditional) {
        Value condition = code.toBit(value(conditional.condition()));
        List<BasicBlock> starts = List.of(code.newBlock("then"), code.newBlock("else"));
        BasicBlock end = code.newBlock("endif");
        code.builder().branch(condition, starts.get(0), starts.get(1));
        PhiNode result =
                ir.isEmpty(conditional.type()) ? null : Builder.atEnd(end).phi(ir.of(conditional.type()));
        for (int i = 0; i < starts.size(); i++) {
            code.continueIn(starts.get(i));
            Value value = value(i == 0 ? conditional.then() : conditional.otherwise());
            if (result != null) {
                result.addIncoming(value, code.block());
            }
            code.builder().branch(end);
        }
        code.continueIn(end);
        return result == null ? Constant.zero(ir.of(conditional.type())) : result;
    }

    /**
     * LLVM cannot hoist the load of an array or of its length above the check of another index. If a first round stands
     * before the loop, the loads in the loop repeat that round's and go, and then so can the checks.
     */
    private void loop(Loop loop) {
        BasicBlock end = code.newBlock("endloop");
        int loopsSoFar = ++loopCount;
        int elementsSoFar = elementCount;
        BasicBlock start = round(loop, end);
        boolean isPeeled = program.peelsLoops && loopCount == loopsSoFar && elementCount > elementsSoFar;
        BasicBlock again = isPeeled ? round(loop, end) : start;
        code.builder().branch(again);
        code.continueIn(end);
    }

    /** Returns the block in which it starts. */
    private BasicBlock round(Loop loop, BasicBlock end) {
        BasicBlock test = code.newBlock("loop");
        BasicBlock body = code.newBlock("body");
        BasicBlock step = code.newBlock("step");
        code.builder().branch(test);
        code.continueIn(test);
        Value condition = code.toBit(value(loop.condition()));
        code.builder().branch(condition, body, end);
        code.continueIn(body);
        loops.push(new LoopTargets(step, end));
        run(loop.body());
        loops.pop();
        code.builder().branch(step);
        code.continueIn(step);
        run(loop.step());
        return test;
    }
}
