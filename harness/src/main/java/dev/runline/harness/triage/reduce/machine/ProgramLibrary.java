package dev.runline.harness.triage.reduce.machine;

import dev.runline.harness.triage.reduce.ir.IrType;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Enough more of the C library to lead a program through its usual states. What it prints is dropped. */
final class ProgramLibrary extends Library {
    private static final long EOF = 0xFFFF_FFFFL;
    private static final Pattern NUMBER = Pattern.compile("\\s*([-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?)");
    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\s*([-+]?\\d{1,18})");
    private static final Pattern CONVERSION = Pattern.compile("%[-+ #0-9.]*(l*|h*|z)([a-zA-Z%])");
    private static final Map<String, DoubleUnaryOperator> REAL = Map.of(
            "sin",
            Math::sin,
            "cos",
            Math::cos,
            "tan",
            Math::tan,
            "atan",
            Math::atan,
            "exp",
            Math::exp,
            "log",
            Math::log,
            "log10",
            Math::log10,
            "sqrt",
            Math::sqrt,
            "acos",
            Math::acos,
            "asin",
            Math::asin);

    /** The bits of glibc's table for isupper and its kin, in order from the lowest. */
    private static final List<String> CLASSES = List.of(
            "Blank", "Cntrl", "Punct", "Alnum", "", "", "", "", "Upper", "Lower", "Alpha", "Digit", "XDigit", "Space",
            "Print", "Graph");

    private final Machine machine;
    private final ProgramInput input;
    private final Map<Object, CharBuffer> streams = new HashMap<>();
    private final Random random = new Random(1);
    private long classTable;

    /** Set while code runs on trial, and so must neither use up input nor free anything. */
    boolean onTrial;

    ProgramLibrary(Machine machine, ProgramInput input) {
        super(machine.memory);
        this.machine = machine;
        this.input = input;
    }

    @Override
    Computations.@Nullable Code function(String fullName) {
        String name = fullName.replaceAll("^(__isoc\\d+_|_IO_|llvm\\.)|(_unlocked|\\.f64)$", "");
        DoubleUnaryOperator real = REAL.get(name);
        if (real != null) {
            return in -> bits(real.applyAsDouble(real(in[0])));
        }
        return switch (name) {
            case "exit", "_exit", "abort", "__assert_fail" ->
                in -> {
                    throw new Halt();
                };
            case "free", "_ZdlPv", "_ZdlPvm", "_ZdaPv", "_ZdaPvm" -> in -> free(in[0]);
            case "realloc" ->
                in -> {
                    Memory.Allocation old = memory.owner((Long) in[0]);
                    long address = allocate((Long) in[1]);
                    memory.copy(address, (Long) in[0], old == null ? 0 : Math.min(old.bytes.length, (Long) in[1]));
                    free(in[0]);
                    return address;
                };
            case "memalign", "aligned_alloc", "mmap", "mmap64" -> in -> allocateAligned(in[1]);
            case "valloc", "_ZnwmSt11align_val_t", "_ZnamSt11align_val_t", "_ZnwmRKSt9nothrow_t" ->
                in -> allocateAligned(in[0]);
            case "posix_memalign" ->
                in -> {
                    memory.store((Long) in[0], IrType.POINTER, 1, allocateAligned(in[2]));
                    return 0L;
                };
            case "pow" -> in -> bits(Math.pow(real(in[0]), real(in[1])));
            case "rand", "random", "lrand48" -> in -> (long) random.nextInt(Integer.MAX_VALUE);
            case "drand48" -> in -> bits(random.nextDouble());
            case "abs" -> in -> (long) Math.abs(((Long) in[0]).intValue());
            case "atoi" -> in -> Values.cut(Long.parseLong(next(WHOLE_NUMBER, CharBuffer.wrap(string(in[0])))), 32);
            case "atol", "strtol", "strtoul" ->
                in -> Long.parseLong(next(WHOLE_NUMBER, CharBuffer.wrap(string(in[0]))));
            case "atof", "strtod" -> in -> bits(Double.parseDouble(next(NUMBER, CharBuffer.wrap(string(in[0])))));
            case "tolower" -> in -> (long) Character.toLowerCase(((Long) in[0]).intValue());
            case "toupper" -> in -> (long) Character.toUpperCase(((Long) in[0]).intValue());
            case "__ctype_b_loc" -> in -> classTable();
            case "strcmp" -> in -> Values.cut(string(in[0]).compareTo(string(in[1])), 32);
            case "strncmp" -> in -> Values.cut(start(string(in[0]), in[2]).compareTo(start(string(in[1]), in[2])), 32);
            case "memcmp", "bcmp" -> in -> Values.cut(bytes(in[0], in[2]).compareTo(bytes(in[1], in[2])), 32);
            case "strcpy" -> in -> put((Long) in[0], string(in[1]) + "\0");
            case "strncpy" -> in -> put((Long) in[0], start(string(in[1]) + "\0", in[2]));
            case "strcat" -> in -> put((Long) in[0], string(in[0]) + string(in[1]) + "\0");
            case "strdup" -> in -> newString(string(in[0]));
            case "strchr" ->
                in -> {
                    int at = (string(in[0]) + "\0").indexOf(((Long) in[1]).intValue());
                    return at < 0 ? 0L : (Long) in[0] + at;
                };
            case "sprintf" -> in -> format(in, 1);
            case "snprintf" -> in -> format(in, 2);
            case "qsort" -> this::sort;
            case "fopen", "fopen64" -> in -> open(string(in[0]), string(in[1]));
            case "getchar" -> in -> nextByte(stream(0L));
            case "getc", "fgetc" -> in -> nextByte(stream(in[0]));
            case "ungetc" ->
                in -> {
                    stream(in[1]).position(stream(in[1]).position() - (in[0].equals(EOF) ? 0 : 1));
                    return in[0];
                };
            case "feof" -> in -> Values.of(!stream(in[0]).hasRemaining());
            case "fgets" ->
                in -> {
                    String line =
                            next(Pattern.compile("([^\n]{0," + ((Long) in[1] - 2) + "}[\\s\\S]?)"), stream(in[2]));
                    return line.isEmpty() ? 0L : put((Long) in[0], line + "\0");
                };
            case "fread" -> in -> read(stream(in[3]), (Long) in[0], (Long) in[1] * (Long) in[2]) / (Long) in[1];
            case "read" -> in -> read(stream(0L), (Long) in[1], (Long) in[2]);
            case "scanf" -> in -> scan(stream(0L), in, 0);
            case "fscanf" -> in -> scan(stream(in[0]), in, 1);
            case "sscanf" -> in -> scan(CharBuffer.wrap(string(in[0])), in, 1);
            default -> super.function(fullName);
        };
    }

    long newString(String text) {
        return put(allocate(text.length() + 1L), text + "\0");
    }

    /** Enough for any vector. */
    private long allocateAligned(Object size) {
        return memory.allocate("", (Long) size, 64).address;
    }

    private long free(Object address) {
        Memory.Allocation object = memory.owner((Long) address);
        if (object != null && !onTrial) {
            memory.free(object);
        }
        return 0;
    }

    private static double real(Object bits) {
        return Double.longBitsToDouble((Long) bits);
    }

    private static long bits(double real) {
        return Double.doubleToRawLongBits(real);
    }

    private static String start(String text, Object length) {
        return text.substring(0, (int) Math.min(text.length(), (Long) length));
    }

    private String bytes(Object address, Object count) {
        var text = new StringBuilder();
        for (long i = 0; i < (Long) count; i++) {
            text.append((char) Values.defined(memory.load((Long) address + i, BYTE, 1)));
        }
        return text.toString();
    }

    private long put(long address, CharSequence text) {
        for (int i = 0; i < text.length(); i++) {
            memory.store(address + i, BYTE, 1, (long) text.charAt(i));
        }
        return address;
    }

    private long classTable() {
        if (classTable == 0) {
            // Characters from -128 on have an entry, and the function gives the address of a pointer to that of zero.
            Memory.Allocation table = memory.allocate("", 8 + 2 * 384, 8);
            memory.write(table, 0, IrType.POINTER, table.address + 8 + 2 * 128);
            for (int c = 0; c < 128; c++) {
                String character = String.valueOf((char) c);
                long flags = IntStream.range(0, CLASSES.size())
                        .filter(bit ->
                                !CLASSES.get(bit).isEmpty() && character.matches("\\p{" + CLASSES.get(bit) + "}"))
                        .mapToLong(bit -> 1L << bit)
                        .sum();
                memory.write(table, 8 + 2 * (128 + c), IrType.integer(16), flags);
            }
            classTable = table.address;
        }
        return classTable;
    }

    /** Widths and precisions are left out. */
    private long format(Object[] in, int formatAt) {
        int[] next = {formatAt + 1};
        String text = CONVERSION
                .matcher(string(in[formatAt]))
                .replaceAll(found -> Matcher.quoteReplacement(
                        switch (found.group(2)) {
                            case "%" -> "%";
                            case "s" -> string(in[next[0]++]);
                            case "c" -> Character.toString(((Long) in[next[0]++]).intValue() & 0xFF);
                            case "f", "g", "e" -> Double.toString(real(in[next[0]++]));
                            default ->
                                Long.toString(Values.extend(
                                        (Long) in[next[0]++], found.group(1).isEmpty() ? 32 : 64));
                        }));
        put((Long) in[0], text + "\0");
        return text.length();
    }

    private long sort(Object[] in) {
        long size = (Long) in[2];
        var order = new ArrayList<Long>();
        for (long i = 0; i < (Long) in[1]; i++) {
            order.add((Long) in[0] + i * size);
        }
        order.sort((a, b) -> ((Long) machine.callAt(in[3], a, b)).intValue());
        return put((Long) in[0], order.stream().map(at -> bytes(at, size)).collect(Collectors.joining()));
    }

    private long open(String name, String mode) {
        Optional<String> content = mode.startsWith("r") ? input.file(name) : Optional.of("");
        long handle = content.isEmpty() ? 0 : allocate(256);
        content.ifPresent(text -> streams.put(handle, CharBuffer.wrap(text)));
        return handle;
    }

    /** The variable {@code stdin} is never set, so null stands for it. */
    private CharBuffer stream(Object handle) {
        CharBuffer stream = streams.computeIfAbsent(handle, unused -> CharBuffer.wrap(input.stdin()));
        return onTrial ? stream.duplicate() : stream;
    }

    private static long nextByte(CharBuffer stream) {
        return stream.hasRemaining() ? stream.get() : EOF;
    }

    private long read(CharBuffer stream, long address, long count) {
        int length = (int) Math.min(count, stream.remaining());
        put(address, stream.subSequence(0, length).toString());
        stream.position(stream.position() + length);
        return length;
    }

    /** Empty if the pattern does not match here. */
    private static String next(Pattern pattern, CharBuffer stream) {
        Matcher found = pattern.matcher(stream);
        if (!found.lookingAt()) {
            return "";
        }
        String text = found.group(1);
        stream.position(stream.position() + found.end());
        return text;
    }

    private long scan(CharBuffer stream, Object[] in, int formatAt) {
        long count = 0;
        for (MatchResult conversion :
                CONVERSION.matcher(string(in[formatAt])).results().toList()) {
            char kind = conversion.group(2).charAt(0);
            boolean real = "feg".indexOf(kind) >= 0;
            boolean wide = conversion.group(1).startsWith("l");
            String word = next(
                    kind == 's' || kind == 'c'
                            ? Pattern.compile(kind == 's' ? "\\s*(\\S+)" : "([\\s\\S])")
                            : Pattern.compile("[^-+.\\w]*" + (real ? NUMBER : WHOLE_NUMBER)),
                    stream);
            if (word.isEmpty()) {
                return count == 0 ? EOF : count;
            }
            long address = (Long) in[formatAt + 1 + (int) count++];
            IrType type = IrType.integer(wide ? 64 : 32);
            if (kind == 's' || kind == 'c') {
                put(address, word + (kind == 's' ? "\0" : ""));
            } else {
                memory.store(address, type, 1, real ? Values.of(Double.parseDouble(word), type) : Long.valueOf(word));
            }
        }
        return count;
    }
}
