package dev.runline.harness.triage.reduce.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A module in the layout that LLVM prints. Only its outline is parsed, so it may hold anything.
 *
 * @param target the lines that define no name, such as the triple
 * @param lines the types, variables, declarations, attribute groups and metadata, by their names with the sigil
 */
public record IrModule(List<String> target, Map<String, String> lines, Map<String, IrFunction> functions) {
    private static final Pattern LABEL = Pattern.compile("(\"[^\"]*\"|[-\\w.$]+):");
    private static final Pattern CONTINUATION = Pattern.compile("(to label|cleanup|catch|filter)\\b.*");

    /** Numbered values and labels get names, since removing one would leave a gap. */
    public static IrModule parse(String text) {
        String prefix = "v";
        while (Pattern.compile("[%@]" + prefix + "\\d").matcher(text).find()) {
            prefix += "v";
        }
        var module = new IrModule(new ArrayList<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
        for (Iterator<String> in = statements(text, prefix).iterator(); in.hasNext(); ) {
            String line = in.next();
            List<String> names = IrTokens.names(line);
            if (line.startsWith("define ") && line.endsWith("{")) {
                IrFunction function = IrFunction.of(line);
                module.functions.put(function.name(), function.with(body(in, function, prefix)));
            } else if (line.startsWith("declare ")) {
                names.stream()
                        .filter(name -> name.startsWith("@"))
                        .limit(1)
                        .forEach(name -> module.lines.put(name, line));
            } else if (!names.isEmpty() && (line.startsWith(names.get(0)) || line.startsWith("attributes "))) {
                module.lines.put(names.get(0), line);
            } else if (!line.startsWith("source_filename") && !line.startsWith("uselistorder")) {
                module.target.add(line);
            }
        }
        return module;
    }

    /** One for each line, but that an instruction is whole. */
    private static List<String> statements(String text, String prefix) {
        var statements = new ArrayList<String>();
        boolean inSwitch = false;
        for (String raw : text.split("\n", 0)) {
            String line = IrTokens.replace(
                    IrTokens.withoutComment(raw).strip(),
                    token -> token.length() > 1
                                    && "%@".indexOf(token.charAt(0)) >= 0
                                    && Character.isDigit(token.charAt(1))
                            ? token.charAt(0) + prefix + token.substring(1)
                            : token);
            if (!statements.isEmpty()
                    && (inSwitch
                            || (CONTINUATION.matcher(line).matches()
                                    && !LABEL.matcher(line).matches()))) {
                statements.add(statements.remove(statements.size() - 1) + (inSwitch ? "\n    " : " ") + line);
                inSwitch &= !line.startsWith("]");
            } else if (!line.isEmpty()) {
                statements.add(line);
                inSwitch = line.startsWith("switch ") && line.endsWith("[");
            }
        }
        return statements;
    }

    private static List<IrBlock> body(Iterator<String> in, IrFunction function, String prefix) {
        long numbered = function.parameters().stream()
                .filter(parameter -> IrFunction.nameOf(parameter).matches("%" + prefix + "\\d+"))
                .count();
        var blocks = new ArrayList<IrBlock>(List.of(new IrBlock("%" + prefix + numbered, new ArrayList<>())));
        for (String line = in.hasNext() ? in.next() : "}"; !line.equals("}"); line = in.hasNext() ? in.next() : "}") {
            Matcher label = LABEL.matcher(line);
            if (label.matches()) {
                blocks.add(
                        new IrBlock("%" + (line.matches("\\d+:") ? prefix : "") + label.group(1), new ArrayList<>()));
            } else if (!line.startsWith("uselistorder")) {
                blocks.get(blocks.size() - 1).instructions().add(IrInstruction.of(line));
            }
        }
        blocks.removeIf(block -> block.instructions().isEmpty());
        return blocks;
    }

    /** A name as a user would say it. */
    public static String plain(String name) {
        return name.substring(1).replace("\"", "");
    }

    public IrFunction function(String name) {
        return requireNonNull(functions.get(name), name);
    }

    public boolean has(String name) {
        return lines.containsKey(name) || functions.containsKey(name);
    }

    /** A global's name that starts so, and is not in use. */
    public String freshName(String start) {
        String name = start;
        for (int number = 2; has(name); number++) {
            name = start + number;
        }
        return name;
    }

    IrType namedType(String name) {
        String line = lines.getOrDefault(name, "");
        int at = line.indexOf(" = type ");
        if (at < 0) {
            throw new UnknownIrException("the type " + name);
        }
        return (line.endsWith(" opaque")
                        ? IrType.structure(List.of(), false)
                        : IrParser.type(this, line.substring(at + " = type ".length())))
                .named(name);
    }

    public IrModule with(IrFunction function) {
        var all = new LinkedHashMap<>(functions);
        all.put(function.name(), function);
        return new IrModule(target, lines, all);
    }

    /** These lines take the place of whatever has their names. */
    public IrModule withLines(Map<String, String> more) {
        var all = new LinkedHashMap<>(lines);
        all.putAll(more);
        var rest = new LinkedHashMap<>(functions);
        rest.keySet().removeAll(more.keySet());
        return new IrModule(target, all, rest);
    }

    public IrModule withEachFunction(UnaryOperator<IrFunction> change) {
        var all = new LinkedHashMap<String, IrFunction>();
        functions.values().stream().map(change).forEach(function -> all.put(function.name(), function));
        return new IrModule(target, lines, all);
    }

    /** A line that becomes empty is dropped. */
    public IrModule withEachLine(UnaryOperator<String> change) {
        var all = new LinkedHashMap<>(lines);
        all.replaceAll((name, line) -> change.apply(line));
        all.values().removeIf(String::isEmpty);
        return new IrModule(target, all, functions);
    }

    /** With these functions declared and not defined. */
    public IrModule withoutBodies(Collection<String> names) {
        return withLines(names.stream()
                .collect(Collectors.toMap(name -> name, name -> function(name).declaration())));
    }

    /** With other names for some globals, wherever they stand. */
    public IrModule renamed(Map<String, String> names) {
        var all = new LinkedHashMap<String, String>();
        lines.forEach((name, line) -> all.put(
                names.getOrDefault(name, name), IrTokens.replace(line, token -> names.getOrDefault(token, token))));
        return new IrModule(target, all, functions)
                .withEachFunction(function -> new IrFunction(
                                function.before(),
                                names.getOrDefault(function.name(), function.name()),
                                function.parameters(),
                                function.after(),
                                function.blocks())
                        .replacing(names));
    }

    /** With only what these names, and the globals in this text, lead to. */
    public IrModule reachableFrom(String roots) {
        var seen = new HashSet<String>();
        var pending = new ArrayDeque<>(IrTokens.names(roots));
        while (!pending.isEmpty()) {
            String name = pending.pop();
            if (has(name) && seen.add(name)) {
                pending.addAll(
                        functions.containsKey(name)
                                ? function(name).uses()
                                : IrTokens.names(requireNonNull(lines.get(name))));
                // A comdat of the same name is used without being named.
                pending.add("$" + name.substring(1));
            }
        }
        var kept = new IrModule(target, new LinkedHashMap<>(lines), new LinkedHashMap<>(functions));
        kept.lines.keySet().retainAll(seen);
        kept.functions.keySet().retainAll(seen);
        return kept;
    }

    public int instructionCount() {
        return (int) functions.values().stream()
                .flatMap(function -> function.instructions().stream())
                .filter(instruction -> !instruction.text().startsWith("#dbg"))
                .count();
    }

    public String text() {
        var sections = new ArrayList<>(List.of(String.join("\n", target), linesStarting("%$"), linesStarting("@")));
        functions.values().forEach(function -> sections.add(function.text().strip()));
        sections.addAll(List.of(linesStarting("d"), linesStarting("a"), linesStarting("!")));
        sections.removeIf(String::isEmpty);
        return String.join("\n\n", sections) + "\n";
    }

    private String linesStarting(String firsts) {
        return lines.values().stream()
                .filter(line -> firsts.indexOf(line.charAt(0)) >= 0)
                .collect(Collectors.joining("\n"));
    }
}
