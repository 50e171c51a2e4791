package dev.runline.harness.fragment.bless;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks for one function of LLVM IR, which hold however its values and blocks are named. */
final class FunctionChecks {
    private static final Pattern LABEL = Pattern.compile("(" + IrOutline.NAME + "):(\\s*;.*)?");
    private static final Pattern RESULT = Pattern.compile("\\s*%(" + IrOutline.NAME + ") = ");
    private static final Pattern TOKEN = Pattern.compile("%(" + IrOutline.NAME + ")|\"[^\"]*\"|[!#](\\d+)");

    private final CheckStyle style;
    private final Set<String> types;
    private final boolean looseNumbers;
    private final Set<String> blocks = new HashSet<>();
    private final Set<String> values = new HashSet<>();
    private final Map<String, String> variables = new HashMap<>();
    private final Set<String> taken = new HashSet<>();
    /** Those captured so late in the present line that it cannot refer to them again. */
    private final Set<String> outOfReach = new HashSet<>();

    /** With {@code looseNumbers}, references to attribute groups and metadata may have any number. */
    FunctionChecks(CheckStyle style, Set<String> types, boolean looseNumbers) {
        this.style = style;
        this.types = types;
        this.looseNumbers = looseNumbers;
    }

    List<CheckLine> of(String name, List<String> lines) {
        String header = lines.get(0);
        int parameters = header.indexOf(name + "(") + name.length() + 1;
        TOKEN.matcher(header.substring(parameters))
                .results()
                .map(token -> token.group(1))
                .filter(Objects::nonNull)
                .forEach(values::add);
        for (String line : lines) {
            Matcher label = LABEL.matcher(line);
            Matcher result = RESULT.matcher(line);
            if (label.matches()) {
                blocks.add(label.group(1));
            } else if (result.lookingAt()) {
                values.add(result.group(1));
            }
        }
        var checks = new ArrayList<CheckLine>();
        if (style.fullLines()) {
            checks.add(CheckLine.of(false, code(style.atStart(), header)));
        } else {
            checks.add(new CheckLine(
                    "-LABEL",
                    style.anywhere().text(header.substring(0, parameters)).pattern()));
            checks.add(new CheckLine("-SAME", code(style.atStart(), header.substring(parameters))));
        }
        for (String line : lines.subList(1, lines.size())) {
            checks.add(line.isEmpty() ? CheckLine.EMPTY : CheckLine.of(true, line(line)));
        }
        return checks;
    }

    private String line(String line) {
        Matcher label = LABEL.matcher(line);
        if (!label.matches()) {
            // Only a call can gain a word in front and still be an instruction.
            return line.isBlank()
                    ? style.wholeLine(line)
                    : code(line.stripLeading().startsWith("call ") ? style.atStart() : style.anywhere(), line);
        }
        outOfReach.clear();
        PatternBuilder pattern = style.atStart();
        variable(pattern, label.group(1), "");
        pattern.text(":");
        // The comment lists predecessors, in an order that means nothing.
        return (style.fullLines() ? pattern.regex(".*") : pattern).pattern();
    }

    private String code(PatternBuilder pattern, String line) {
        outOfReach.clear();
        int done = 0;
        for (Matcher token = TOKEN.matcher(line); token.find(); ) {
            String name = token.group(1);
            if (name != null
                    && !types.contains(name)
                    && (blocks.contains(name) || values.contains(name) || Character.isDigit(name.charAt(0)))) {
                boolean block = blocks.contains(name);
                pattern.text(line.substring(done, token.start() + (block ? 1 : 0)));
                variable(pattern, name, block ? "" : "%");
                done = token.end();
            } else if (token.group(2) != null && looseNumbers) {
                pattern.text(line.substring(done, token.start(2))).regex("[0-9]+");
                done = token.end();
            }
        }
        return style.toEnd(pattern.text(line.substring(done)));
    }

    private void variable(PatternBuilder pattern, String name, String sigil) {
        String regex = sigil + (name.startsWith("\"") ? "\"[^\"]*\"" : "[^ ,]+");
        String known = variables.get(name);
        if (outOfReach.contains(name)) {
            pattern.regex(regex);
        } else if (known != null) {
            pattern.use(known);
        } else {
            String fresh = fresh(name, sigil.isEmpty());
            variables.put(name, fresh);
            if (!pattern.capture(fresh, regex)) {
                outOfReach.add(name);
            }
        }
    }

    private String fresh(String name, boolean block) {
        String stem = name.replace("\"", "").toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
        stem = stem.isEmpty() || Character.isDigit(stem.charAt(0)) ? (block ? "BB" : "TMP") + stem : stem;
        // A definition is its name and a colon, which for %run or %check_next would be a directive.
        stem = style.escapes().directives().matcher(stem + ":").find() ? "V" + stem.toLowerCase(Locale.ROOT) : stem;
        String fresh = stem;
        for (int number = 2; !taken.add(fresh); number++) {
            fresh = stem + "_" + number;
        }
        return fresh;
    }
}
