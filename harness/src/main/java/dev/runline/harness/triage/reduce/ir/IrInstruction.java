package dev.runline.harness.triage.reduce.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One instruction, as text. */
public final class IrInstruction {
    private final String name;
    private final String text;
    private volatile @Nullable IrOperation parsed;
    private volatile @Nullable List<String> uses;

    /** {@code name} has its sigil, or is empty; {@code text} is what follows the equals sign. */
    public IrInstruction(String name, String text) {
        this.name = name;
        this.text = text;
    }

    public static IrInstruction of(String line) {
        String first = new IrTokens(line).peek();
        return first.startsWith("%")
                ? new IrInstruction(
                        first,
                        line.substring(line.indexOf('=', first.length()) + 1).strip())
                : new IrInstruction("", line);
    }

    public String name() {
        return name;
    }

    public String text() {
        return text;
    }

    /** Whether its text starts with that word. */
    public boolean is(String opcode) {
        return text.startsWith(opcode) && (text.length() == opcode.length() || text.charAt(opcode.length()) == ' ');
    }

    /** The module gives the named types, which no edit changes. */
    public IrOperation operation(IrModule module) {
        IrOperation known = parsed;
        if (known == null) {
            known = IrParser.operation(module, text);
            parsed = known;
        }
        return known;
    }

    /** Every name in it but its own. */
    public List<String> uses() {
        List<String> known = uses;
        if (known == null) {
            known = IrTokens.names(text);
            uses = known;
        }
        return known;
    }

    /** Of a call by name: each with its type. */
    public List<String> arguments() {
        List<String> items = IrTokens.listAt(text, text.indexOf('(', text.indexOf(" @")));
        return items.subList(0, items.size() - 1);
    }

    /** Of a terminator. */
    public List<String> successors() {
        var labels = new ArrayList<String>();
        for (var in = new IrTokens(text); !in.peek().isEmpty(); ) {
            if (in.next().equals("label")) {
                labels.add(in.next());
            }
        }
        return labels;
    }

    /** Of a phi: the text of each value with its label, in order. */
    public List<Map.Entry<String, String>> incoming() {
        var pairs = new ArrayList<Map.Entry<String, String>>();
        for (int open = text.indexOf("[ "); open >= 0; ) {
            List<String> parts = IrTokens.listAt(text, open);
            pairs.add(Map.entry(parts.get(0), parts.get(1)));
            open = parts.get(2).startsWith(", [ ")
                    ? text.length() - parts.get(2).length() + 2
                    : -1;
        }
        return pairs;
    }

    public IrInstruction withIncoming(List<Map.Entry<String, String>> pairs) {
        return new IrInstruction(
                name,
                pairs.stream()
                        .map(pair -> "[ " + pair.getKey() + ", " + pair.getValue() + " ]")
                        .collect(Collectors.joining(", ", text.substring(0, text.indexOf("[ ")), "")));
    }

    /** With other text for some of the names that it uses. */
    public IrInstruction replacing(Map<String, String> values) {
        return uses().stream().anyMatch(values::containsKey)
                ? new IrInstruction(name, IrTokens.replace(text, token -> values.getOrDefault(token, token)))
                : this;
    }

    @Override
    public String toString() {
        return name.isEmpty() ? text : name + " = " + text;
    }
}
