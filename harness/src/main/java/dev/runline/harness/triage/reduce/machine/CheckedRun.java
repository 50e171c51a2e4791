package dev.runline.harness.triage.reduce.machine;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.triage.reduce.ir.IrFunction;
import dev.runline.harness.triage.reduce.ir.IrInstruction;
import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run that ended without undefined behaviour, and what was seen on its way. */
public final class CheckedRun {
    private static final long MAX_STEPS = 60_000;

    /**
     * A scalar that is left in a variable.
     *
     * @param base the global that the value points into, or nothing if it is a number
     * @param value with its sign; for a pointer, the offset from that global
     */
    public record Outcome(String variable, int offset, IrType type, String base, long value) {
        public String address() {
            return Memory.constant(variable, offset);
        }
    }

    private record Place(Memory.Allocation object, int offset) {}

    private final Machine machine;
    private final Map<String, Object> first = new HashMap<>();
    private final Map<String, Object> last = new HashMap<>();
    private final Set<String> blocks = new HashSet<>();
    private final Set<IrInstruction> poisonous = new HashSet<>();
    private final Map<Place, IrType> written = new LinkedHashMap<>();
    private final Map<Place, IrType> read = new LinkedHashMap<>();

    private CheckedRun(IrModule module) {
        machine = new Machine(module, true, made -> new Library(made.memory));
    }

    /** Whether a test may call this function of another module. */
    public static boolean knows(String callee) {
        return Library.isKnown(IrModule.plain(callee));
    }

    /** Empty if the behaviour is undefined, or cannot be shown not to be. */
    public static Optional<CheckedRun> of(IrModule module, String function) {
        var run = new CheckedRun(module);
        run.machine.steps = MAX_STEPS;
        run.machine.memory.observer = run::access;
        run.machine.tracer = new Machine.Tracer() {
            @Override
            public void entered(Routine routine, int block, Object[] frame) {
                IrFunction source = routine.function;
                run.blocks.add(source.name() + routine.parts[block].label());
                Stream.concat(
                                source.parameters().stream()
                                        .map(IrFunction::nameOf)
                                        .filter(name -> block == 0),
                                source.blocks().get(block).instructions().stream()
                                        .takeWhile(each -> each.is("phi"))
                                        .map(IrInstruction::name))
                        .forEach(name -> run.saw(source.name() + name, frame[requireNonNull(routine.slots.get(name))]));
            }

            @Override
            public void computed(Routine routine, Routine.Action action, Object[] operands, Object result) {
                run.saw(routine.function.name() + action.source().name(), result);
                if (Values.hasPoison(result) && !Values.hasPoison(operands)) {
                    run.poisonous.add(action.source());
                }
            }
        };
        try {
            run.machine.call(function);
            return Optional.of(run);
        } catch (RuntimeException undefinedOrUnknownOrInvalid) {
            return Optional.empty();
        }
    }

    private void saw(String key, Object value) {
        first.putIfAbsent(key, value);
        last.put(key, value);
    }

    private void access(Memory.Allocation object, int offset, int size, @Nullable IrType type, boolean writes) {
        if (object.name.isEmpty() || object.constant) {
            return;
        } else if (type == null || type.bits() > 64) {
            int step = size % 8 == 0 ? 8 : size % 4 == 0 ? 4 : 1;
            for (int at = 0; at < Math.min(size, 256); at += step) {
                access(object, offset + at, step, IrType.integer(8 * step), writes);
            }
        } else if (type.isScalar()) {
            (writes ? written : read).put(new Place(object, offset), type);
        } else {
            for (int i = 0; i < type.count(); i++) {
                access(
                        object,
                        offset + (int) type.offset(i),
                        (int) type.member(i).size(),
                        type.member(i),
                        writes);
            }
        }
    }

    /** How many instructions made poison or read what was never written, though nothing came of it. */
    public int poisonSources() {
        return poisonous.size();
    }

    public boolean reached(String function, String label) {
        return blocks.contains(function + label);
    }

    /** The first or last value of a name, as a constant. */
    public Optional<String> value(String function, String name, IrType type, boolean theLast) {
        return Optional.ofNullable((theLast ? last : first).get(function + name))
                .flatMap(value -> Values.text(
                        value,
                        type,
                        address -> Optional.ofNullable(machine.memory.owner(address))
                                .filter(object -> !object.name.isEmpty())
                                .map(object -> Memory.constant(object.name, address - object.address))));
    }

    /** What is now in the places that it wrote, and then in those that it only read, where wrong code may write. */
    public List<Outcome> outcomes() {
        var places = new LinkedHashMap<>(written);
        read.forEach(places::putIfAbsent);
        var outcomes = new ArrayList<Outcome>();
        places.forEach((place, type) -> {
            if (machine.memory.read(place.object, place.offset, type) instanceof Long bits) {
                Memory.Allocation target = type.bits() == 64 ? machine.memory.owner(bits) : null;
                if (target != null && !target.name.isEmpty()) {
                    outcomes.add(
                            new Outcome(place.object.name, place.offset, type, target.name, bits - target.address));
                } else if (!Memory.looksLikeAddress(bits)) {
                    long value = type.bits() == 1 ? bits : Values.extend(bits, type.bits());
                    outcomes.add(new Outcome(place.object.name, place.offset, type, "", value));
                }
            }
        });
        return outcomes;
    }
}
