package dev.runline.harness.triage.reduce.ir;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Reads types, constants and instructions, and throws {@link UnknownIrException} for any that it does not know. */
public final class IrParser {
    private static final Map<String, Integer> FLOATING =
            Map.of("half", 16, "bfloat", 16, "float", 32, "double", 64, "x86_fp80", 80, "fp128", 128);
    private static final Pattern TYPE_START = Pattern.compile("[%\\[<{].*|i\\d+|ptr|void|metadata");
    private static final Pattern BINARY = Pattern.compile("f?(add|sub|mul)|[usf](div|rem)|shl|[la]shr|and|or|xor");
    private static final Pattern CAST =
            Pattern.compile("(fp)?trunc|([zs]|fp)ext|fpto[us]i|[us]itofp|ptrto(int|addr)|inttoptr|bitcast");
    private static final Pattern VALUE_START =
            Pattern.compile("[-\\d%@\\[<{!].*|true|false|null|undef|poison|zeroinitializer|splat|c|asm|blockaddress");

    /** {@code initializer} is absent if another module defines it. */
    public record Variable(IrType type, Optional<IrOperand> initializer, boolean constant, int alignment) {}

    private final IrModule module;
    private final IrTokens in;

    private IrParser(IrModule module, String text) {
        this.module = module;
        this.in = new IrTokens(text);
    }

    /** The first type in the text, past any attributes. */
    static IrType type(IrModule module, String text) {
        var parser = new IrParser(module, text);
        parser.flags();
        return parser.type();
    }

    static IrOperation operation(IrModule module, String text) {
        return new IrParser(module, text).operation(false);
    }

    /** Empty if the line defines something else. */
    public static Optional<Variable> variable(IrModule module, String line) {
        var parser = new IrParser(module, line.substring(line.indexOf(" = ") + 1));
        IrTokens in = parser.in;
        boolean external = false;
        while (!in.peek().isEmpty() && !in.peek().matches("global|constant")) {
            external |= in.next().startsWith("extern");
        }
        if (!line.startsWith("@") || in.peek().isEmpty()) {
            return Optional.empty();
        }
        boolean constant = in.next().equals("constant");
        IrType type = parser.type();
        Optional<IrOperand> initializer = external ? Optional.empty() : Optional.of(parser.value(type));
        return Optional.of(new Variable(type, initializer, constant, parser.alignment(type.alignment())));
    }

    private IrType type() {
        String word = in.next();
        IrType type;
        if (word.equals("ptr") || word.equals("void") || word.equals("metadata")) {
            type = word.equals("ptr") ? IrType.POINTER : IrType.VOID;
        } else if (FLOATING.containsKey(word)) {
            type = IrType.scalar(IrType.Kind.FLOATING, word, FLOATING.get(word));
        } else if (word.matches("i\\d{1,4}")) {
            type = IrType.integer(Integer.parseInt(word.substring(1)));
        } else if (word.startsWith("%")) {
            type = module.namedType(word);
        } else if (word.equals("{") || (word.equals("<") && in.accept("{"))) {
            type = IrType.structure(list("}", this::type), word.equals("<") && in.accept(">"));
        } else if (word.equals("[") || word.equals("<")) {
            int count = in.integer();
            in.expect("x");
            type = word.equals("[") ? IrType.array(count, type()) : IrType.vector(count, type());
            in.next();
        } else {
            throw new UnknownIrException("the type " + word);
        }
        if (in.peek().equals("*") || in.peek().equals("addrspace")) {
            throw new UnknownIrException("typed pointers or address spaces");
        }
        return type;
    }

    private <T> List<T> list(String close, Supplier<T> item) {
        var items = new ArrayList<T>();
        while (!in.accept(close)) {
            items.add(item.get());
            in.accept(",");
        }
        return items;
    }

    /** The words up to a type. */
    private Set<String> flags() {
        var flags = new HashSet<String>();
        while (!TYPE_START.matcher(in.peek()).matches()
                && !FLOATING.containsKey(in.peek())
                && !in.peek().equals("(")) {
            String flag = in.next();
            flags.add(flag);
            // In a constant expression, the operands' parenthesis follows these.
            if (!flag.matches("inbounds|nuw|nusw|nsw")) {
                in.skipGroup();
            }
        }
        return flags;
    }

    private IrOperand typed() {
        return value(type());
    }

    private IrOperand value(IrType type) {
        if (isExpression(in.peek())) {
            return new IrOperand.Computed(type, operation(true));
        }
        String word = in.next();
        return switch (word) {
            case "null", "zeroinitializer", "false" -> new IrOperand.Zero(type);
            case "true" -> new IrOperand.Bits(type, BigInteger.ONE);
            case "undef", "poison" -> new IrOperand.Undefined(type);
            case "c" -> string(type, in.next());
            case "[" -> new IrOperand.Aggregate(type, list("]", this::typed));
            case "{" -> new IrOperand.Aggregate(type, list("}", this::typed));
            case "<" -> {
                IrOperand members = in.peek().equals("{") ? value(type) : null;
                List<IrOperand> lanes = list(">", this::typed);
                yield members != null ? members : new IrOperand.Aggregate(type, lanes);
            }
            case "splat" -> {
                in.expect("(");
                yield new IrOperand.Aggregate(
                        type,
                        Collections.nCopies(type.count(), list(")", this::typed).get(0)));
            }
            default ->
                word.startsWith("%") || word.startsWith("@")
                        ? new IrOperand.Named(type, word)
                        : word.startsWith("!") ? new IrOperand.Zero(type) : new IrOperand.Bits(type, bits(type, word));
        };
    }

    private static boolean isExpression(String word) {
        return word.equals("getelementptr")
                || BINARY.matcher(word).matches()
                || CAST.matcher(word).matches();
    }

    private static BigInteger bits(IrType type, String word) {
        try {
            if (type.kind() != IrType.Kind.FLOATING) {
                return new BigInteger(word).mod(BigInteger.ONE.shiftLeft(type.bits()));
            } else if (word.matches("(f0x|0x[HRK]).*")) {
                return new BigInteger(word.substring(3), 16);
            } else if (type.bits() == 32 || type.bits() == 64) {
                double value = word.startsWith("0x")
                        ? Double.longBitsToDouble(Long.parseUnsignedLong(word.substring(2), 16))
                        : Double.parseDouble(word);
                return BigInteger.valueOf(
                        type.bits() == 32
                                ? Integer.toUnsignedLong(Float.floatToRawIntBits((float) value))
                                : Double.doubleToRawLongBits(value));
            }
        } catch (NumberFormatException e) {
            throw new UnknownIrException("the constant " + word);
        }
        throw new UnknownIrException("the constant " + word);
    }

    private static IrOperand string(IrType type, String quoted) {
        var bytes = new ArrayList<IrOperand>();
        for (int at = 1; at < quoted.length() - 1; at++) {
            int value = quoted.charAt(at);
            if (value == '\\') {
                boolean doubled = quoted.charAt(at + 1) == '\\';
                value = doubled ? value : Integer.parseInt(quoted.substring(at + 1, at + 3), 16);
                at += doubled ? 1 : 2;
            }
            bytes.add(new IrOperand.Bits(type.member(0), BigInteger.valueOf(value)));
        }
        return new IrOperand.Aggregate(type, bytes);
    }

    private IrOperation operation(boolean constant) {
        String opcode = in.next();
        if (opcode.endsWith("tail")) {
            opcode = in.next();
        }
        boolean bare = opcode.matches("unreachable|fence") || in.peek().equals("label");
        Set<String> flags = bare ? Set.of() : flags();
        if (constant) {
            in.expect("(");
        }
        var operands = new ArrayList<IrOperand>();
        var labels = new ArrayList<String>();
        var copied = new HashMap<Integer, IrType>();
        IrType subject = bare ? IrType.VOID : type();
        IrType type = subject;
        switch (opcode) {
            case "call", "invoke" -> {
                in.skipGroup();
                operands.add(value(IrType.POINTER));
                in.expect("(");
                while (!in.accept(")")) {
                    operands.add(argument(operands.size(), copied));
                    in.accept(",");
                }
            }
            case "phi" -> {
                while (in.accept("[")) {
                    operands.add(value(subject));
                    in.expect(",");
                    labels.add(in.next());
                    in.expect("]");
                    in.accept(",");
                }
            }
            case "alloca", "load", "getelementptr" -> {
                moreOperands(operands);
                type = opcode.equals("load") ? subject : IrType.POINTER;
            }
            case "ret", "br", "switch", "unreachable", "fence", "store" -> {
                if (subject.kind() != IrType.Kind.VOID) {
                    operands.add(value(subject));
                }
                moreOperands(operands);
                type = IrType.VOID;
            }
            default -> type = computation(opcode, subject, operands, constant);
        }
        if (constant) {
            in.expect(")");
        }
        while (!constant && !in.peek().isEmpty() && !in.peek().equals("align")) {
            if (opcode.equals("switch") && in.peek().matches("i\\d+")) {
                operands.add(typed());
            } else if (in.next().equals("label")) {
                labels.add(in.next());
            }
        }
        return new IrOperation(opcode, flags, type, subject, operands, labels, constant ? 1 : alignment(1), copied);
    }

    /** Reads the operands, of which the first has that type, and gives the type of the result. */
    private IrType computation(String opcode, IrType first, List<IrOperand> operands, boolean constant) {
        operands.add(value(first));
        if (CAST.matcher(opcode).matches()) {
            in.expect("to");
            return type();
        } else if (BINARY.matcher(opcode).matches() || opcode.matches("[if]cmp")) {
            in.expect(",");
            operands.add(constant ? typed() : value(first));
            return !opcode.endsWith("cmp")
                    ? first
                    : first.isScalar() ? IrType.integer(1) : IrType.vector(first.count(), IrType.integer(1));
        }
        moreOperands(operands);
        return switch (opcode) {
            case "fneg", "freeze", "insertelement", "insertvalue" -> first;
            case "select" -> operands.get(1).type();
            case "extractelement" -> first.lane();
            case "shufflevector" -> IrType.vector(operands.get(2).type().count(), first.lane());
            case "extractvalue" -> {
                IrType type = first;
                for (IrOperand index : operands.subList(1, operands.size())) {
                    type = type.member(((IrOperand.Bits) index).bits().intValue());
                }
                yield type;
            }
            default -> throw new UnknownIrException("the instruction " + opcode);
        };
    }

    private void moreOperands(List<IrOperand> operands) {
        while (in.peek().equals(",") && !in.peek(1).matches("align|label|addrspace|!.*")) {
            in.next();
            operands.add(in.peek().matches("\\d+") ? value(IrType.integer(32)) : typed());
        }
    }

    private IrOperand argument(int place, Map<Integer, IrType> copied) {
        IrType type = type();
        while (!VALUE_START.matcher(in.peek()).matches() && !isExpression(in.peek())) {
            String attribute = in.next();
            if (attribute.equals("byval") && in.accept("(")) {
                copied.put(place, list(")", this::type).get(0));
            } else if (attribute.equals("align")) {
                in.next();
            } else {
                in.skipGroup();
            }
        }
        return value(type);
    }

    private int alignment(int otherwise) {
        while (!in.peek().isEmpty()) {
            if (in.next().equals("align")) {
                return in.integer();
            }
        }
        return otherwise;
    }
}
