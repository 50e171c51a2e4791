package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.ControlFlow;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrType;
import dev.runline.harness.triage.reduce.ir.UnknownIrException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Runs a program from its start, and keeps the state at some entries of each block of some functions. */
public final class Survey {
    /** Code runs on trial for so long, to see which memory it reaches. */
    private static final long TRIAL_STEPS = 20_000;

    private static final long ALL_TRIAL_STEPS = 20_000_000;
    private static final int EARLY_VISITS = 4;

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Undo(Memory.Allocation object, int offset, byte[] bytes) {}

    private final Machine machine;
    private final ProgramLibrary library;
    private final Set<String> functions;
    private final Map<Routine, long[]> visits = new HashMap<>();
    private final IdentityHashMap<Routine.Part, BitSet> regions = new IdentityHashMap<>();
    private final List<BlockState> states = new ArrayList<>();
    private long trialSteps = ALL_TRIAL_STEPS;

    private Survey(IrModule module, ProgramInput input, Set<String> functions) {
        this.machine = new Machine(module, false, made -> new ProgramLibrary(made, input));
        this.library = (ProgramLibrary) machine.library;
        this.functions = functions;
    }

    /** In the order in which they arose. {@code goOn} is asked now and then, with the number of states so far. */
    public static List<BlockState> of(IrModule module, ProgramInput input, Set<String> functions, IntPredicate goOn) {
        var survey = new Survey(module, input, functions);
        long[] blocks = {0};
        survey.machine.steps = Long.MAX_VALUE;
        survey.machine.tracer = (routine, block, frame) -> {
            if ((++blocks[0] & 0xFFF) == 0 && !goOn.test(survey.states.size())) {
                throw new Halt();
            }
            survey.entered(routine, block, frame);
        };
        try {
            start(survey.machine, survey.library, input.arguments());
        } catch (Halt | UnknownIrException e) {
            // The states so far are as good.
        }
        return survey.states;
    }

    /** Empty if it found none, which it also does if the program is too long or has what is not known. */
    public static Optional<String> undefinedBehaviour(IrModule module, ProgramInput input, long steps) {
        try {
            return check(module, input, steps);
        } catch (RuntimeException unknown) {
            return Optional.empty();
        }
    }

    /** Whether a program without input is sure to have none. */
    public static boolean isDefined(IrModule module, long steps) {
        try {
            return check(module, ProgramInput.NONE, steps).isEmpty();
        } catch (RuntimeException unknown) {
            return false;
        }
    }

    private static Optional<String> check(IrModule module, ProgramInput input, long steps) {
        var machine = new Machine(module, true, made -> new PrintingLibrary(made.memory));
        machine.steps = steps;
        try {
            start(machine, new ProgramLibrary(machine, input), input.arguments());
            return Optional.empty();
        } catch (UndefinedBehaviour e) {
            return Optional.of(IrModule.plain(machine.failedIn) + " " + e.getMessage());
        }
    }

    private static void start(Machine machine, ProgramLibrary library, List<String> arguments) {
        Pattern.compile("ptr (@[^,]+),")
                .matcher(machine.module.lines().getOrDefault("@llvm.global_ctors", ""))
                .results()
                .forEach(constructor -> machine.call(constructor.group(1)));
        var words = new ArrayList<>(arguments);
        words.add(0, "program");
        long vector = library.allocate(8L * (words.size() + 1));
        for (int i = 0; i <= words.size(); i++) {
            machine.memory.store(
                    vector + 8L * i, IrType.POINTER, 8, i < words.size() ? library.newString(words.get(i)) : 0L);
        }
        if (machine.module.functions().containsKey("@main")) {
            machine.call("@main", (long) words.size(), vector, vector + 8L * words.size());
        }
    }

    private void entered(Routine routine, int block, Object[] frame) {
        long[] counts = visits.computeIfAbsent(
                routine, unused -> new long[functions.contains(routine.function.name()) ? routine.parts.length : 0]);
        if (counts.length > 0) {
            long visit = ++counts[block];
            // Powers of three, since a loop's pattern often has a period that is a power of two.
            if ((visit <= EARLY_VISITS || 4_052_555_153_018_976_267L % visit == 0) && trialSteps > 0) {
                states.add(
                        new BlockState(routine, block, visit, frame, touched(routine, block, frame), machine.memory));
            }
        }
    }

    /** Runs the blocks that this one dominates, and takes back what they wrote. Returns the words that they reached. */
    private Map<Memory.Allocation, BitSet> touched(Routine routine, int block, Object[] frame) {
        var touched = new LinkedHashMap<Memory.Allocation, BitSet>();
        var journal = new ArrayDeque<Undo>();
        long firstNew = machine.memory.allocate("", 0, 1).address;
        Machine.Tracer tracer = machine.tracer;
        machine.tracer = null;
        machine.steps = TRIAL_STEPS;
        library.onTrial = true;
        machine.memory.observer = (object, offset, size, type, writes) -> {
            if (object.address < firstNew || !object.name.isEmpty()) {
                machine.steps -= size / 16;
                touched.computeIfAbsent(object, unused -> new BitSet())
                        .set(offset / 8, (offset + (int) Math.min(size, 16 * TRIAL_STEPS) + 7) / 8);
                if (writes) {
                    journal.push(new Undo(object, offset, Arrays.copyOfRange(object.bytes, offset, offset + size)));
                }
            }
        };
        try {
            machine.run(
                    routine,
                    block,
                    frame.clone(),
                    regions.computeIfAbsent(routine.parts[block], part -> region(routine, part)));
        } catch (Halt e) {
            // One round of its loop may still be short enough.
        } finally {
            journal.forEach(undo -> System.arraycopy(undo.bytes, 0, undo.object.bytes, undo.offset, undo.bytes.length));
            trialSteps -= TRIAL_STEPS - machine.steps + frame.length;
            machine.memory.observer = null;
            machine.steps = Long.MAX_VALUE;
            machine.tracer = tracer;
            library.onTrial = false;
        }
        return touched;
    }

    private static BitSet region(Routine routine, Routine.Part start) {
        Set<String> labels = ControlFlow.dominatedBy(routine.function, start.label());
        var region = new BitSet();
        IntStream.range(0, routine.parts.length)
                .filter(block -> labels.contains(routine.parts[block].label()))
                .forEach(region::set);
        return region;
    }
}
