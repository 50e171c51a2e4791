package dev.runline.harness.filecheck.options;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One command line in LLVM's style: one dash or two, and a value after {@code =} or in the next word. */
public final class OptionParser {
    /** What an option takes. */
    public enum Takes {
        /** No value. The option is a request, such as for help, that ends the reading. */
        REQUEST,
        /** True or false after {@code =}, or nothing for true. */
        BOOLEAN,
        TEXT,
        /** Text that is split at commas. */
        LIST,
        /** Text joined to the name, as in {@code -DX=1}. */
        JOINED,
        UINT,
        ULONG,
        CHOICE
    }

    /** An option that a tool has. Options that share a {@code key} collect their values together. */
    public record Spec(String name, String key, Takes takes, List<String> choices) {
        public static Spec of(String name, Takes takes) {
            return new Spec(name, name, takes, List.of());
        }
    }

    /**
     * All that a tool accepts.
     *
     * @param singleDash whether a long option may have just one dash
     */
    public record Syntax(String tool, List<Spec> specs, int maxOperands, boolean singleDash) {}

    public static final String HELP = "help";
    public static final String VERSION = "version";

    private static final List<Spec> GENERIC = List.of(
            new Spec("h", HELP, Takes.REQUEST, List.of()),
            Spec.of(HELP, Takes.REQUEST),
            new Spec("help-hidden", HELP, Takes.REQUEST, List.of()),
            new Spec("help-list", HELP, Takes.REQUEST, List.of()),
            new Spec("help-list-hidden", HELP, Takes.REQUEST, List.of()),
            Spec.of(VERSION, Takes.REQUEST),
            Spec.of("color", Takes.BOOLEAN),
            Spec.of("crash-diagnostics-dir", Takes.TEXT),
            Spec.of("debug-counter", Takes.LIST),
            Spec.of("debug-counter-break-on-last", Takes.BOOLEAN),
            Spec.of("disable-symbolication", Takes.BOOLEAN),
            Spec.of("info-output-file", Takes.TEXT),
            Spec.of("print-all-options", Takes.BOOLEAN),
            Spec.of("print-debug-counter", Takes.BOOLEAN),
            Spec.of("print-debug-counter-queries", Takes.BOOLEAN),
            Spec.of("print-options", Takes.BOOLEAN),
            Spec.of("rng-seed", Takes.ULONG),
            Spec.of("sort-timers", Takes.BOOLEAN),
            Spec.of("stats", Takes.BOOLEAN),
            Spec.of("stats-json", Takes.BOOLEAN),
            Spec.of("track-memory", Takes.BOOLEAN));

    private final String tool;
    private final boolean singleDash;
    private final List<Spec> specs = new ArrayList<>(GENERIC);
    private final Map<String, List<String>> values = new HashMap<>();
    private final List<String> operands = new ArrayList<>();
    private final StringBuilder errors = new StringBuilder();
    private final Iterator<String> words;

    private OptionParser(Syntax syntax, List<String> words) {
        tool = syntax.tool();
        singleDash = syntax.singleDash();
        this.words = words.iterator();
        specs.addAll(syntax.specs());
    }

    /** Reads the arguments, with response files taken from {@code directory}. All mistakes are reported together. */
    public static OptionParser parse(Syntax syntax, List<String> arguments, Path directory) throws UsageException {
        var line = new OptionParser(syntax, ResponseFiles.expand(arguments, directory));
        boolean optionsEnded = false;
        while (line.words.hasNext() && !line.flag(HELP) && !line.flag(VERSION)) {
            String word = line.words.next();
            if (optionsEnded || word.length() < 2 || word.charAt(0) != '-') {
                line.operands.add(word);
            } else if (word.equals("--")) {
                optionsEnded = true;
            } else {
                line.option(word);
            }
        }
        if (line.flag(HELP) || line.flag(VERSION)) {
            return line;
        }
        int maxOperands = syntax.maxOperands();
        if (line.operands.size() > maxOperands) {
            String tool = syntax.tool();
            line.errors.append(tool + ": Too many positional arguments specified!\nCan specify at most " + maxOperands
                    + " positional arguments: See: " + tool + " --help\n");
        }
        if (line.errors.length() > 0) {
            throw new UsageException(1, line.errors.toString());
        }
        return line;
    }

    public List<String> operands() {
        return operands;
    }

    /** Every value given, in order. Numbers are in decimal. */
    public List<String> all(String key) {
        return values.getOrDefault(key, List.of());
    }

    public String last(String key, String otherwise) {
        List<String> given = all(key);
        return given.isEmpty() ? otherwise : given.get(given.size() - 1);
    }

    public boolean flag(String key) {
        return last(key, "").equals("true");
    }

    private void option(String word) {
        String body = word.substring(word.startsWith("--") ? 2 : 1);
        boolean longAllowed = singleDash || word.startsWith("--");
        // Options of one letter can be run together, as in -vvv.
        for (int at = 0; at < body.length(); at++) {
            int equals = body.indexOf('=', at);
            Spec spec = named(body.substring(at, equals < 0 ? body.length() : equals));
            if (spec != null
                    && ((at == 0 && longAllowed) || spec.name().length() == 1)
                    && spec.takes() != Takes.JOINED) {
                take(spec, equals < 0 ? null : body.substring(equals + 1));
                return;
            }
            Spec letter = named(body.substring(at, at + 1));
            if (letter == null) {
                break;
            }
            if (letter.takes() == Takes.JOINED) {
                take(letter, at + 1 == body.length() ? null : body.substring(at + 1));
                return;
            }
            take(letter, null);
        }
        errors.append(tool + ": Unknown command line argument '" + word + "'.  Try: '" + tool + " --help'\n");
        suggest(body);
    }

    private @Nullable Spec named(String name) {
        for (Spec spec : specs) {
            if (spec.name().equals(name)) {
                return spec;
            }
        }
        return null;
    }

    private void take(Spec spec, @Nullable String attached) {
        Takes takes = spec.takes();
        if (takes == Takes.REQUEST && attached != null) {
            refuse(spec, "does not allow a value! '" + attached + "' specified.");
        } else if (takes == Takes.REQUEST || takes == Takes.BOOLEAN) {
            switch (attached == null ? "" : attached) {
                case "", "1", "true", "True", "TRUE" -> add(spec, "true");
                case "0", "false", "False", "FALSE" -> add(spec, "false");
                default -> refuse(spec, "'" + attached + "' is invalid value for boolean argument! Try 0 or 1");
            }
        } else if (attached == null && (takes == Takes.JOINED || !words.hasNext())) {
            refuse(spec, "requires a value!");
        } else {
            takeValue(spec, attached == null ? words.next() : attached);
        }
    }

    private void takeValue(Spec spec, String value) {
        Takes takes = spec.takes();
        if (spec.key().equals("debug-counter") && !value.isEmpty()) {
            String why = value.contains("=") ? " is not a registered counter\n" : " does not have an = in it\n";
            errors.append("DebugCounter Error: " + value.split("[=,]", -1)[0] + why);
        } else if (takes == Takes.LIST) {
            for (String item : value.split(",", -1)) {
                add(spec, item);
            }
        } else if (takes == Takes.UINT || takes == Takes.ULONG) {
            BigInteger number = Integers.parse(value);
            if (number == null || number.bitLength() > (takes == Takes.UINT ? 32 : 64)) {
                refuse(
                        spec,
                        "'" + value + "' value invalid for " + (takes == Takes.UINT ? "uint" : "ulong") + " argument!");
            } else {
                add(spec, number.toString());
            }
        } else if (takes == Takes.CHOICE && !spec.choices().contains(value)) {
            refuse(spec, "Cannot find option named '" + value + "'!");
        } else {
            add(spec, value);
        }
    }

    private void add(Spec spec, String value) {
        List<String> given = values.get(spec.key());
        if (given == null) {
            given = new ArrayList<>();
            values.put(spec.key(), given);
        }
        given.add(value);
    }

    private void refuse(Spec spec, String why) {
        errors.append(tool + ": for the " + dashed(spec.name()) + " option: " + why + "\n");
    }

    private void suggest(String body) {
        int equals = body.indexOf('=');
        String best = "";
        int least = Integer.MAX_VALUE / 2;
        for (Spec spec : specs) {
            boolean valued = equals >= 0 && spec.takes() != Takes.REQUEST;
            int distance = EditDistance.between(spec.name(), valued ? body.substring(0, equals) : body, least);
            if (distance < least) {
                least = distance;
                best = spec.name() + (valued && equals + 1 < body.length() ? body.substring(equals) : "");
            }
        }
        errors.append(tool + ": Did you mean '" + dashed(best) + "'?\n");
    }

    private static String dashed(String name) {
        return (name.length() == 1 ? "-" : "--") + name;
    }
}
