package dev.runline.harness.triage.reduce.machine;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.triage.reduce.ir.IrModule;
import dev.runline.harness.triage.reduce.ir.IrType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The values and the memory with which a block was once entered. Of the memory, only what the code then reached. */
public final class BlockState {
    private static final int WORD = 8;
    private static final int SMALL_OBJECT = 128;

    /** {@code words} are by their offset. {@code reached} has the offsets that pointers lead to as well. */
    private record Image(
            String name,
            long address,
            int size,
            int alignment,
            boolean constant,
            TreeMap<Integer, Long> words,
            TreeSet<Integer> reached) {}

    /**
     * The state as IR.
     *
     * @param constants for the names that were asked for
     * @param variables the lines that define the memory, by name
     */
    public record Constants(Map<String, String> constants, Map<String, String> variables) {}

    private final Routine routine;
    private final String label;
    private final long visit;
    private final Object[] frame;
    private final Map<Long, Image> images = new LinkedHashMap<>();

    BlockState(
            Routine routine,
            int block,
            long visit,
            Object[] frame,
            Map<Memory.Allocation, BitSet> touched,
            Memory memory) {
        this.routine = routine;
        this.label = routine.parts[block].label();
        this.visit = visit;
        this.frame = frame.clone();
        touched.forEach((object, words) -> words.stream().forEach(word -> {
            long bits = 0;
            for (int at = Math.min(object.bytes.length, (word + 1) * WORD) - 1; at >= word * WORD; at--) {
                bits = bits << 8 | (object.bytes[at] & 0xFF);
            }
            image(object).words.put(word * WORD, bits);
            image(object).reached.addAll(List.of(word * WORD, (word + 1) * WORD));
            notePointer(bits, memory);
        }));
        routine.slots.values().forEach(slot -> notePointer(frame[slot], memory));
    }

    private Image image(Memory.Allocation object) {
        return images.computeIfAbsent(
                object.address >>> 32,
                unused -> new Image(
                        object.name,
                        object.address,
                        object.bytes.length,
                        object.alignment,
                        object.constant,
                        new TreeMap<>(),
                        new TreeSet<>()));
    }

    private void notePointer(Object value, Memory memory) {
        if (value instanceof Long address && memory.isInBounds(address)) {
            Memory.Allocation object = requireNonNull(memory.owner(address));
            image(object).reached.add((int) (address - object.address));
        }
    }

    public String function() {
        return routine.function.name();
    }

    public String label() {
        return label;
    }

    /** From 1. */
    public long visit() {
        return visit;
    }

    /** Variables that the code names keep their place in the module. Of other objects, only the part in use is kept. */
    public Constants constants(Map<String, IrType> wanted, IrModule module) {
        Set<String> named = new HashSet<>();
        module.functions().values().forEach(function -> named.addAll(function.uses()));
        var names = new IdentityHashMap<Image, String>();
        var starts = new IdentityHashMap<Image, Integer>();
        for (Image image : images.values()) {
            String name = image.name.isEmpty() ? "@object" + names.size() : image.name;
            names.put(image, image.name.isEmpty() ? module.freshName(name + (module.has(name) ? "." : "")) : name);
            boolean whole = image.constant || image.size <= SMALL_OBJECT || named.contains(name);
            starts.put(image, whole ? 0 : image.reached.first() & -Math.max(WORD, image.alignment));
        }
        Function<Long, Optional<String>> pointer = address -> Optional.ofNullable(images.get(address >>> 32))
                .map(image -> Memory.constant(
                        requireNonNull(names.get(image)), address - image.address - requireNonNull(starts.get(image))));
        var constants = new HashMap<String, String>();
        wanted.forEach((name, type) -> {
            Integer slot = routine.slots.get(name);
            constants.put(
                    name,
                    slot == null
                            ? type.zero()
                            : Values.text(frame[slot], type, pointer).orElse(type.zero()));
        });
        var variables = new LinkedHashMap<String, String>();
        names.forEach((image, name) -> {
            if (!image.constant && (image.size > 0 || image.name.isEmpty())) {
                boolean internal = module.lines().getOrDefault(name, "").startsWith(name + " = internal ");
                variables.put(
                        name,
                        name + (internal ? " = internal global " : " = global ")
                                + initializer(image, requireNonNull(starts.get(image)), pointer) + ", align "
                                + Math.max(WORD, image.alignment));
            }
        });
        return new Constants(constants, new TreeMap<>(variables));
    }

    private static String initializer(Image image, int start, Function<Long, Optional<String>> pointer) {
        int end = image.size <= SMALL_OBJECT ? image.size : Math.min(image.size, image.reached.last() + SMALL_OBJECT);
        var types = new ArrayList<String>();
        var fields = new ArrayList<String>();
        BiConsumer<String, String> add = (type, value) -> {
            types.add(type);
            fields.add(type + " " + value);
        };
        int at = start;
        for (var word : image.words.entrySet()) {
            if (word.getValue() != 0) {
                if (word.getKey() > at) {
                    add.accept("[" + (word.getKey() - at) + " x i8]", "zeroinitializer");
                }
                Optional<String> address = pointer.apply(word.getValue());
                add.accept(
                        address.isPresent() ? "ptr" : "i64",
                        address.orElse(word.getValue().toString()));
                at = word.getKey() + WORD;
            }
        }
        if (end > at || fields.isEmpty()) {
            add.accept("[" + Math.max(1, end - at) + " x i8]", "zeroinitializer");
        }
        return fields.size() == 1
                ? fields.get(0)
                : "<{ " + String.join(", ", types) + " }> <{ " + String.join(", ", fields) + " }>";
    }
}
