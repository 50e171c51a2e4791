package dev.runline.harness.triage.reduce.ir;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A function with a body.
 *
 * @param before what stands between {@code define} and the name, and ends in the type of the result
 * @param parameters each with its type, attributes and name
 * @param after what follows the parameters
 */
public record IrFunction(String before, String name, List<String> parameters, String after, List<IrBlock> blocks) {
    private static final String LINKAGE =
            "\\b(private|internal|linkonce(_odr)?|weak(_odr)?|common|available_externally|dso_local|hidden|protected) ";

    /** Without a body, from the line of {@code define}. */
    static IrFunction of(String header) {
        String name = IrTokens.names(header).stream()
                .filter(each -> each.startsWith("@"))
                .findFirst()
                .orElse("");
        int at = header.indexOf(name + "(");
        List<String> items = IrTokens.listAt(header, at + name.length());
        String after = items.remove(items.size() - 1);
        return new IrFunction(
                header.substring("define ".length(), at).strip(),
                name,
                items,
                after.substring(0, after.lastIndexOf('{')).stripTrailing(),
                List.of());
    }

    static String withoutLinkage(String text) {
        return text.replaceAll(LINKAGE, "");
    }

    public static String nameOf(String parameter) {
        List<String> names = IrTokens.names(parameter);
        return names.isEmpty() ? "" : names.get(names.size() - 1);
    }

    public IrType resultType(IrModule module) {
        return IrParser.type(module, before);
    }

    /** Of the parameters and the instructions whose meaning is known, in order. */
    public Map<String, IrType> types(IrModule module) {
        var types = new LinkedHashMap<String, IrType>();
        parameters.stream()
                .filter(parameter -> !parameter.equals("..."))
                .forEach(parameter -> types.put(nameOf(parameter), IrParser.type(module, parameter)));
        for (IrInstruction instruction : instructions()) {
            try {
                types.put(instruction.name(), instruction.operation(module).type());
            } catch (UnknownIrException e) {
                types.remove(instruction.name());
            }
        }
        types.remove("");
        return types;
    }

    public List<IrInstruction> instructions() {
        return blocks.stream().flatMap(block -> block.instructions().stream()).toList();
    }

    public Set<String> uses() {
        var uses = new LinkedHashSet<>(IrTokens.names(before + " " + String.join(",", parameters) + after));
        parameters.forEach(parameter -> uses.remove(nameOf(parameter)));
        blocks.forEach(block -> block.instructions().forEach(instruction -> uses.addAll(instruction.uses())));
        return uses;
    }

    public IrFunction with(List<IrBlock> body) {
        return new IrFunction(before, name, parameters, after, body);
    }

    public IrFunction withParameters(List<String> others) {
        return new IrFunction(before, name, others, after, blocks);
    }

    /** With each instruction replaced by none, one or several. */
    public IrFunction rewritten(Function<IrInstruction, List<IrInstruction>> change) {
        return with(blocks.stream()
                .map(block -> block.with(block.instructions().stream()
                        .flatMap(instruction -> change.apply(instruction).stream())
                        .toList()))
                .toList());
    }

    public IrFunction replacing(Map<String, String> values) {
        return values.isEmpty() ? this : rewritten(instruction -> List.of(instruction.replacing(values)));
    }

    /** A call of it, with a constant for each parameter's name. */
    public String call(Map<String, String> arguments) {
        return parameters.stream()
                .map(each -> each.substring(0, each.lastIndexOf(nameOf(each))) + arguments.get(nameOf(each)))
                .collect(Collectors.joining(", ", "call " + withoutLinkage(before) + " " + name + "(", ")"));
    }

    public String declaration() {
        Matcher group = Pattern.compile(" #\\d+").matcher(after);
        return "declare " + withoutLinkage(before) + " " + name + "(" + String.join(", ", parameters) + ")"
                + (group.find() ? group.group() : "");
    }

    public String text() {
        var text = new StringBuilder("define " + before + " " + name + "(" + String.join(", ", parameters) + ")");
        text.append(after).append(" {");
        for (IrBlock block : blocks) {
            text.append('\n').append(block.label().substring(1)).append(":\n");
            block.instructions().forEach(each -> text.append("  ").append(each).append('\n'));
        }
        return text.append("}\n").toString();
    }
}
