package dev.runline.compiler.cbackend;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A module with a function for each operation and type, which stores its result for three indices into a table of
 * values. An operation that may give poison runs all the same, and only its result is discarded.
 */
final class OperationCases {
    static final int VALUES = 16;

    private static final List<Shape> INTEGERS =
            shapes("i1 i7 i8 i16 i17 i24 i32 i33 i48 i64 i65 i96 i128 i136 i256 4xi8 3xi32 8xi1 2xi64 4xi12");
    private static final List<Shape> FLOATS = shapes("half float double x86_fp80 fp128 4xfloat 3xfloat 2xdouble");
    private static final Map<String, Integer> FLOAT_BITS =
            Map.of("half", 16, "float", 32, "double", 64, "x86_fp80", 80, "fp128", 128);

    private final Random random;
    private final int share;
    private final StringBuilder text = new StringBuilder("target triple = \"x86_64-unknown-linux-gnu\"\n");
    private final Map<Shape, List<String>> values = new HashMap<>();
    private final List<String> entries = new ArrayList<>();
    private final Set<String> sampled = new HashSet<>();

    /** A scalar type if there are no lanes, and otherwise a vector of it. */
    private record Shape(int lanes, String scalar) {
        boolean isFloat() {
            return FLOAT_BITS.containsKey(scalar);
        }

        int bits() {
            return isFloat() ? FLOAT_BITS.getOrDefault(scalar, 0) : Integer.parseInt(scalar.substring(1));
        }

        int allBits() {
            return bits() * Math.max(1, lanes);
        }

        Shape of(String other) {
            return new Shape(lanes, other);
        }

        String table() {
            return "values" + lanes + scalar;
        }

        String splat(Object value) {
            return lanes == 0 ? value.toString() : "splat (" + scalar + " " + value + ")";
        }

        @Override
        public String toString() {
            return lanes == 0 ? scalar : "<" + lanes + " x " + scalar + ">";
        }
    }

    /** Takes each operation on its first type, and on one in {@code share} of the others. */
    OperationCases(Random random, int share) {
        this.random = random;
        this.share = share;
    }

    String module() {
        for (Shape shape : shuffled(INTEGERS)) {
            integerCases(shape);
        }
        for (Shape shape : shuffled(FLOATS)) {
            floatCases(shape);
        }
        return text + "@cases = constant [" + (entries.size() + 1) + " x {ptr, ptr}] [" + String.join("", entries)
                + "{ptr, ptr} zeroinitializer]\n";
    }

    private void integerCases(Shape t) {
        Shape truth = t.of("i1");
        String inRange = "; %ok = icmp ule $T %b, " + t.splat(t.bits() - 1) + "; %r = select $B %ok, $T %x, $T %c";
        for (String op : words("add sub mul and or xor")) {
            add(op, t, t, "%r = " + op + " $T %a, %b");
        }
        for (String op : words("shl lshr ashr")) {
            add(op, t, t, "%x = " + op + " $T %a, %b" + inRange);
        }
        for (String op : t.bits() == 1 ? List.<String>of() : words("udiv urem sdiv srem")) {
            add(
                    op,
                    t,
                    t,
                    "%next = add $T %b, " + t.splat(1) + "; %bad = icmp ule $T %next, " + t.splat(1)
                            + "; %d = select $B %bad, $T " + t.splat(3) + ", $T %b; %r = " + op + " $T %a, %d");
        }
        for (String predicate : words("eq ne ugt uge ult ule sgt sge slt sle")) {
            add("icmp " + predicate, t, truth, "%r = icmp " + predicate + " $T %a, %b");
        }
        for (String name : words("smax smin umax umin sadd.sat uadd.sat ssub.sat usub.sat")) {
            add(name, t, t, "%r = call $T @llvm." + name + "($T %a, $T %b)");
        }
        for (String name : t.bits() == 1 ? List.<String>of() : words("sshl.sat ushl.sat")) {
            add(name, t, t, "%x = call $T @llvm." + name + "($T %a, $T %b)" + inRange);
        }
        for (String name : words("scmp ucmp")) {
            add(name, t, t.of("i8"), "%r = call $R @llvm." + name + "($T %a, $T %b)");
        }
        for (String name : words("abs ctlz cttz")) {
            add(name, t, t, "%r = call $T @llvm." + name + "($T %a, i1 false)");
        }
        for (String name : words(t.bits() % 16 == 0 ? "ctpop bitreverse bswap" : "ctpop bitreverse")) {
            add(name, t, t, "%r = call $T @llvm." + name + "($T %a)");
        }
        // LLVM cannot generate code for these at that width.
        for (String name : t.bits() == 136 ? List.<String>of() : words("fshl fshr")) {
            add(name, t, t, "%r = call $T @llvm." + name + "($T %a, $T %c, $T %b)");
        }
        for (String name : words("sadd uadd ssub usub smul umul")) {
            add(
                    name + ".with.overflow",
                    t,
                    t,
                    "%p = call {$T, $B} @llvm." + name
                            + ".with.overflow($T %a, $T %b); %x = extractvalue {$T, $B} %p, 0; %o = extractvalue {$T, $B} %p, 1; %y = xor $T %x, "
                            + t.splat(-1) + "; %r = select $B %o, $T %y, $T %x");
        }
        for (int bits : new int[] {1, 8, 13, 32, 40, 64, 100, 128, 200}) {
            if (bits != t.bits() && (t.lanes() == 0 || bits <= 64)) {
                for (String op : words(bits < t.bits() ? "trunc" : "zext sext")) {
                    add(op, t, t.of("i" + bits), "%r = " + op + " $T %a to $R");
                }
            }
        }
        for (String to : t.bits() > 128 ? List.<String>of() : words("float double x86_fp80")) {
            for (String op : t.lanes() == 0 || to.equals("float") ? words("sitofp uitofp") : List.<String>of()) {
                add(op, t, t.of(to), "%r = " + op + " $T %a to $R");
            }
        }
        add(
                "getelementptr",
                t,
                t.of("i64"),
                "%p = getelementptr {i8, [5 x i24]}, ptr null, $T %a, i32 1, $T %b; %r = ptrtoint " + t.of("ptr")
                        + " %p to $R");
        if (t.lanes() > 0) {
            vectorCases(t);
            for (String name : words("add mul and or xor smax smin umax umin")) {
                add(
                        "reduce." + name,
                        t,
                        new Shape(0, t.scalar()),
                        "%r = call $R @llvm.vector.reduce." + name + "($T %a)");
            }
        }
    }

    private void floatCases(Shape t) {
        Shape truth = t.of("i1");
        // LLVM's code for the library's functions on fp128 calls those for x86_fp80.
        boolean library = t.bits() < 128;
        for (String op : words(library ? "fadd fsub fmul fdiv frem" : "fadd fsub fmul fdiv")) {
            add(op, t, t, "%r = " + op + " $T %a, %b");
        }
        add("fneg", t, t.of("i" + t.bits()), "%x = fneg $T %a; %r = bitcast $T %x to $R");
        for (String predicate : words("false oeq ogt oge olt ole one ord uno ueq ugt uge ult ule une true")) {
            add("fcmp " + predicate, t, truth, "%r = fcmp " + predicate + " $T %a, %b");
        }
        for (String name : words(library ? "fabs sqrt floor ceil trunc rint round roundeven" : "fabs")) {
            add(name, t, t, "%r = call $T @llvm." + name + "($T %a)");
        }
        for (String name : words(t.bits() == 32 || t.bits() == 64 ? "copysign minimum maximum" : "copysign")) {
            add(name, t, t, "%r = call $T @llvm." + name + "($T %a, $T %b)");
        }
        add("fmuladd", t, t, "%r = call $T @llvm.fmuladd($T %a, $T %b, $T %c)");
        for (int i = 0; i < 6; i++) {
            int mask = random.nextInt(1024);
            add("is.fpclass " + mask, t, truth, "%r = call $B @llvm.is.fpclass($T %a, i32 " + mask + ")");
        }
        for (int bits : new int[] {8, 13, 32, 40, 64, 128}) {
            for (String op : words("fptosi fptoui")) {
                Shape to = t.of("i" + bits);
                String saturated = "%s = call $R @llvm." + op + ".sat($T %a); ";
                add(op + ".sat", t, to, saturated + "%r = freeze $R %s");
                add(
                        op,
                        t,
                        to,
                        saturated + "%x = " + op + " $T %a to $R; %n = call $R @llvm.ctpop($R %s); %m = sub $R %n, "
                                + to.splat(2) + "; %ok = icmp ult $R %m, " + to.splat(bits - 3)
                                + "; %r = select $B %ok, $R %x, $R %s");
            }
        }
        for (Shape to : FLOATS) {
            if (to.lanes() == 0 && to.bits() != t.bits() && (t.lanes() == 0 || to.bits() <= 64)) {
                String op = to.bits() < t.bits() ? "fptrunc" : "fpext";
                add(op, t, t.of(to.scalar()), "%r = " + op + " $T %a to $R");
            }
        }
        if (t.lanes() > 0) {
            vectorCases(t);
            add("reduce.fadd", t, new Shape(0, t.scalar()), "%r = call $R @llvm.vector.reduce.fadd($R 1.0, $T %a)");
        }
    }

    private void vectorCases(Shape t) {
        Shape lane = new Shape(0, t.scalar());
        String inRange = "; %ok = icmp ult i64 %k, " + t.lanes() + "; %r = select i1 %ok, $R %x, $R zeroinitializer";
        add("extractelement", t, lane, "%x = extractelement $T %a, i64 %k" + inRange);
        add(
                "insertelement",
                t,
                t,
                "%e = extractelement $T %b, i32 1; %x = insertelement $T %a, " + lane + " %e, i64 %k" + inRange);
        String mask = random.ints(5, 0, 2 * t.lanes())
                .mapToObj(index -> "i32 " + index)
                .collect(Collectors.joining(", "));
        add("shufflevector", t, new Shape(5, t.scalar()), "%r = shufflevector $T %a, $T %b, <5 x i32> <" + mask + ">");
        add("bitcast", t, new Shape(0, "i" + t.allBits()), "%r = bitcast $T %a to $R");
        add("bitcast", t, new Shape(t.allBits() / 4, "i4"), "%r = bitcast $T %a to $R");
    }

    /** In the body, $T is the operands' type, $R the result's and $B that of a comparison. */
    private void add(String operation, Shape operands, Shape result, String body) {
        if (!sampled.add(operation) && random.nextInt(share) != 0) {
            return;
        }
        List<String> table = values.computeIfAbsent(operands, this::defineTable);
        String constant = table.get(random.nextInt(VALUES));
        boolean folded = random.nextInt(4) == 0 && body.contains("%b");
        int number = entries.size();
        String name = operation + " " + operands + " to " + result + (folded ? " with a constant" : "");
        StringBuilder lines = new StringBuilder();
        for (String pair : words("ai bj ck")) {
            lines.append("%%p%1$c = getelementptr $T, ptr @%3$s, i64 %%%2$c; %%%1$c = load $T, ptr %%p%1$c; "
                    .formatted(pair.charAt(0), pair.charAt(1), operands.table()));
        }
        lines.append(folded ? body.replaceAll("%b\\b", constant) : body);
        // Which NaN an operation gives is open, and so are the spare bits of a stored value.
        if (result.isFloat()) {
            lines.append("; %nan = fcmp uno $R %r, %r; %one = sitofp " + result.of("i8") + " "
                    + result.of("i8").splat(99) + " to $R; %out = select " + result.of("i1")
                    + " %nan, $R %one, $R %r; store $R %out, ptr %to, align 1");
        } else if (result.allBits() % 8 == 0) {
            lines.append("; store $R %r, ptr %to, align 1");
        } else {
            Shape whole = result.of("i" + (result.bits() + 7) / 8 * 8);
            lines.append("; %out = zext $R %r to " + whole + "; store " + whole + " %out, ptr %to, align 1");
        }
        String code = lines.toString()
                .replace("$T", operands.toString())
                .replace("$R", result.toString())
                .replace("$B", operands.of("i1").toString())
                .replace("; ", "\n  ");
        text.append("@name%d = constant [%d x i8] c\"%s\\00\"\n".formatted(number, name.length() + 1, name));
        text.append("define void @case%d(i64 %%i, i64 %%j, i64 %%k, ptr %%to) {\n  %s\n  ret void\n}\n"
                .formatted(number, code));
        entries.add("{ptr, ptr} {ptr @name%d, ptr @case%d}, ".formatted(number, number));
    }

    private List<String> defineTable(Shape shape) {
        List<String> scalars = shape.isFloat() ? floats(shape) : integers(shape.bits());
        List<String> table = shape.lanes() == 0
                ? scalars
                : Stream.generate(() -> random.ints(shape.lanes(), 0, VALUES)
                                .mapToObj(index -> shape.scalar() + " " + scalars.get(index))
                                .collect(Collectors.joining(", ", "<", ">")))
                        .limit(VALUES)
                        .toList();
        text.append("@%s = global [%d x %s] [%s %s]\n"
                .formatted(shape.table(), VALUES, shape, shape, String.join(", " + shape + " ", table)));
        return table;
    }

    private List<String> integers(int bits) {
        BigInteger sign = BigInteger.ONE.shiftLeft(bits - 1);
        List<BigInteger> numbers =
                new ArrayList<>(List.of(sign, sign.subtract(BigInteger.ONE), sign.add(BigInteger.ONE)));
        IntStream.of(0, 1, 2, -1, -2, bits - 1, bits, bits / 2)
                .mapToObj(BigInteger::valueOf)
                .forEach(numbers::add);
        while (numbers.size() < VALUES) {
            numbers.add(new BigInteger(numbers.size() % 2 == 0 ? bits : 1 + random.nextInt(bits), random));
        }
        return numbers.stream()
                .map(number -> number.mod(sign.shiftLeft(1)).toString())
                .toList();
    }

    /** As the bits of the type, which serves every format. */
    private List<String> floats(Shape shape) {
        FloatFormat format = FloatFormat.valueOf(shape.scalar().toUpperCase(Locale.ROOT));
        int sign = format.bits() - 1;
        BigInteger infinity = format.infinity();
        List<BigInteger> encodings = new ArrayList<>(List.of(
                BigInteger.ZERO,
                BigInteger.ZERO.setBit(sign),
                BigInteger.ONE,
                format.smallestNormal().setBit(sign),
                infinity,
                infinity.setBit(sign),
                format.quietNan().setBit(1)));
        int exponent = infinity.getLowestSetBit() + (format == FloatFormat.X86_FP80 ? 1 : 0);
        int bias = infinity.shiftRight(exponent + 1).intValue();
        for (int power : new int[] {-1, 0, 1, 6, 7, 12, 31, 63, 127}) {
            BigInteger encoding = BigInteger.valueOf(bias + Math.min(power, bias))
                    .shiftLeft(exponent)
                    .or(new BigInteger(exponent, random));
            encoding = format == FloatFormat.X86_FP80 ? encoding.setBit(exponent - 1) : encoding;
            encodings.add(random.nextInt(3) == 0 ? encoding.setBit(sign) : encoding);
        }
        return encodings.stream()
                .map(encoding -> "bitcast (i" + shape.bits() + " " + encoding + " to " + shape.scalar() + ")")
                .toList();
    }

    private List<Shape> shuffled(List<Shape> shapes) {
        List<Shape> copy = new ArrayList<>(shapes);
        Collections.shuffle(copy, random);
        return copy;
    }

    private static List<Shape> shapes(String names) {
        return words(names).stream()
                .map(name -> name.matches("\\dx.*")
                        ? new Shape(name.charAt(0) - '0', name.substring(2))
                        : new Shape(0, name))
                .toList();
    }

    private static List<String> words(String text) {
        return List.of(text.split(" "));
    }
}
