package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrOperand;
import dev.runline.harness.triage.reduce.ir.IrOperation;
import dev.runline.harness.triage.reduce.ir.IrParser;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a module. An exact machine stops at undefined behaviour and at whatever it does not know. Another only has to reach
 * likely states, so it gives zero for the instruction and goes on.
 */
final class Machine {
    private static final int MAX_DEPTH = 2000;

    /** Hears what runs. */
    interface Tracer {
        /** After the block's phis are set. */
        void entered(Routine routine, int block, Object[] frame);

        default void computed(Routine routine, Routine.Action action, Object[] operands, Object result) {}
    }

    final IrModule module;
    final Memory memory;
    private final boolean exact;
    final Library library;
    private final Computations computations;
    private final Map<String, Routine> routines = new HashMap<>();
    private final Map<String, Memory.Allocation> globals = new HashMap<>();
    private final List<Memory.Allocation> stack = new ArrayList<>();
    private int depth;

    /** It halts when none is left. */
    long steps;

    @Nullable
    Tracer tracer;

    /** The function of the last instruction that failed. */
    String failedIn = "";

    Machine(IrModule module, boolean exact, Function<Machine, Library> library) {
        this.module = module;
        this.exact = exact;
        this.memory = new Memory(exact);
        this.computations = new Computations(memory, exact);
        this.library = library.apply(this);
    }

    Object call(String function, Object... arguments) {
        Routine routine = routines.get(function);
        if (routine == null) {
            routine = new Routine(module.function(function), this);
            routines.put(function, routine);
        }
        return run(routine, 0, routine.frame(arguments), null);
    }

    /** By a pointer to it. */
    Object callAt(Object address, Object... arguments) {
        Memory.Allocation function = memory.owner(Values.defined(address));
        if (function == null
                || !address.equals(function.address)
                || !module.functions().containsKey(function.name)) {
            throw new UnknownIrException("a call through a pointer to no function of the module");
        }
        return call(function.name, arguments);
    }

    /** From that block until it returns, or leaves the region if there is one. */
    Object run(Routine routine, int start, Object[] frame, @Nullable BitSet region) {
        int slots = stack.size();
        try {
            if (++depth > MAX_DEPTH) {
                throw new Halt();
            }
            for (int block = start; region == null || region.get(block); ) {
                Routine.Part part = routine.parts[block];
                if (tracer != null) {
                    tracer.entered(routine, block, frame);
                }
                steps -= part.actions().length + 1;
                if (steps < 0) {
                    throw new Halt();
                }
                for (Routine.Action action : part.actions()) {
                    frame[action.result()] = perform(routine, action, frame);
                }
                if (part.ending().equals("ret")) {
                    return part.operands().length == 0 ? 0L : frame[part.operands()[0]];
                } else if (part.edges().length == 0) {
                    return stuck(routine, part);
                }
                Routine.Edge edge = part.edges()[choice(part, frame)];
                Object[] values = fetch(edge.values(), frame);
                for (int i = 0; i < values.length; i++) {
                    frame[edge.phis()[i]] = values[i];
                }
                block = edge.block();
            }
            return 0L;
        } catch (UndefinedBehaviour e) {
            failedIn = failedIn.isEmpty() ? routine.function.name() : failedIn;
            throw e;
        } finally {
            depth--;
            while (stack.size() > slots) {
                memory.free(stack.remove(stack.size() - 1));
            }
        }
    }

    private Object stuck(Routine routine, Routine.Part part) {
        if (!exact) {
            return Values.zero(routine.resultType);
        }
        throw part.ending().equals("unreachable")
                ? new UndefinedBehaviour("reaches code that is marked unreachable")
                : new UnknownIrException("the end of the block " + part.label());
    }

    private int choice(Routine.Part part, Object[] frame) {
        int[] operands = part.operands();
        if (operands.length == 0) {
            return 0;
        }
        Object value = frame[operands[0]];
        long bits = exact || value != Values.POISON ? Values.defined(value) : 0;
        if (part.ending().equals("br")) {
            return bits == 0 ? 1 : 0;
        }
        for (int i = 1; i < operands.length; i++) {
            if (frame[operands[i]].equals(value)) {
                return i;
            }
        }
        return 0;
    }

    private static Object[] fetch(int[] slots, Object[] frame) {
        var values = new Object[slots.length];
        for (int i = 0; i < slots.length; i++) {
            values[i] = frame[slots[i]];
        }
        return values;
    }

    private Object perform(Routine routine, Routine.Action action, Object[] frame) {
        Object[] operands = fetch(action.operands(), frame);
        try {
            Object result = action.code().apply(operands);
            if (exact && tracer != null) {
                tracer.computed(routine, action, operands, result);
            }
            return exact || result != Values.POISON ? result : Values.zero(action.type());
        } catch (RuntimeException e) {
            if (exact || e instanceof Halt) {
                throw e;
            }
            return Values.zero(action.type());
        }
    }

    Computations.Code code(IrOperation operation) {
        if (operation.opcode().equals("alloca")) {
            long size = operation.subject().size();
            return in -> onStack(size * (in.length == 0 ? 1 : Values.defined(in[0])), operation.alignment());
        } else if (!operation.isCall()) {
            return computations.of(operation);
        }
        String callee = operation.callee();
        Computations.Code call = callee.isEmpty()
                ? in -> callAt(in[0], Arrays.copyOfRange(in, 1, in.length))
                : module.functions().containsKey(callee) ? in -> call(callee, in) : external(operation);
        return operation.copied().isEmpty()
                ? call
                : in -> {
                    operation.copied().forEach((place, type) -> {
                        int at = callee.isEmpty() ? place : place - 1;
                        long copy = onStack(type.size(), Math.max(8, type.alignment()));
                        memory.copy(copy, Values.defined(in[at]), type.size());
                        in[at] = copy;
                    });
                    return call.apply(in);
                };
    }

    private Computations.Code external(IrOperation call) {
        Computations.Code code = library.function(IrModule.plain(call.callee()));
        code = code == null && call.callee().startsWith("@llvm.") ? computations.intrinsic(call) : code;
        if (code == null) {
            throw new UnknownIrException("a call of " + IrModule.plain(call.callee()));
        }
        return code;
    }

    private long onStack(long size, int alignment) {
        Memory.Allocation slot = memory.allocate("", size, alignment);
        stack.add(slot);
        return slot.address;
    }

    Object constant(IrOperand operand) {
        if (operand instanceof IrOperand.Bits bits) {
            return Values.of(bits.bits(), bits.type().bits());
        } else if (operand instanceof IrOperand.Named named) {
            return named.name().startsWith("@") ? global(named.name()).address : 0L;
        } else if (operand instanceof IrOperand.Aggregate aggregate) {
            return aggregate.members().stream().map(this::constant).toArray();
        } else if (operand instanceof IrOperand.Computed computed) {
            return computations
                    .of(computed.operation())
                    .apply(computed.operation().operands().stream()
                            .map(this::constant)
                            .toArray());
        }
        return exact && operand instanceof IrOperand.Undefined
                ? Values.filled(operand.type(), scalar -> Values.POISON)
                : Values.zero(operand.type());
    }

    /** Made when it is first named. */
    Memory.Allocation global(String name) {
        Memory.Allocation known = globals.get(name);
        if (known != null) {
            return known;
        }
        Optional<IrParser.Variable> variable =
                IrParser.variable(module, module.lines().getOrDefault(name, ""));
        Memory.Allocation object = memory.allocate(
                name,
                variable.map(each -> each.type().size()).orElse(0L),
                variable.map(IrParser.Variable::alignment).orElse(1));
        globals.put(name, object);
        if (variable.isPresent()) {
            memory.mark(object, 0, object.bytes.length, true);
            variable.get().initializer().ifPresent(value -> initialize(object, 0, value));
            object.constant = variable.get().constant();
        }
        return object;
    }

    private void initialize(Memory.Allocation object, int offset, IrOperand value) {
        if (value instanceof IrOperand.Aggregate aggregate) {
            for (int i = 0; i < aggregate.members().size(); i++) {
                initialize(
                        object,
                        offset + (int) value.type().offset(i),
                        aggregate.members().get(i));
            }
        } else if (!(value instanceof IrOperand.Zero)) {
            memory.write(object, offset, value.type(), constant(value));
        }
    }
}
