package dev.runline.harness.triage.reduce.ir;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A module in two parts that link to what it was. The variables are in the rest. */
public record ModuleSplit(IrModule chosen, IrModule rest) {
    private static final Pattern ALIAS = Pattern.compile("(@\\S+) = [a-z_ ]*alias .*, ptr (@\\S+)");
    private static final Pattern COMDAT = Pattern.compile(",? comdat(\\([^)]*\\))?(?=[ ,]|$)(?=[^\"]*$)");

    /** The functions that either part may get. */
    public static List<String> functionsOf(IrModule module) {
        return module.functions().values().stream()
                .filter(function -> !function.before().contains("available_externally"))
                .map(IrFunction::name)
                .toList();
    }

    public static List<String> otherFunctions(IrModule module, Collection<String> names) {
        var others = new ArrayList<>(functionsOf(module));
        others.removeAll(new HashSet<>(names));
        return others;
    }

    public static ModuleSplit of(IrModule whole, Collection<String> names) {
        IrModule module = exported(withoutAliases(whole));
        IrModule chosen =
                module.withoutBodies(otherFunctions(module, names)).withEachLine(line -> imported(module, line));
        return new ModuleSplit(chosen, module.withoutBodies(names));
    }

    /** An alias cannot stand apart from what it names. */
    public static IrModule withoutAliases(IrModule module) {
        var targets = new HashMap<String, String>();
        IrModule rest = module.withEachLine(line -> {
            Matcher alias = ALIAS.matcher(line);
            return alias.matches() && targets.put(alias.group(1), alias.group(2)) == null ? "" : line;
        });
        return targets.isEmpty() ? module : rest.renamed(targets);
    }

    public static IrModule withoutComdats(IrModule module) {
        return module.withEachLine(line -> line.startsWith("$")
                        ? ""
                        : line.startsWith("@") ? COMDAT.matcher(line).replaceAll("") : line)
                .withEachFunction(function -> new IrFunction(
                        function.before(),
                        function.name(),
                        function.parameters(),
                        COMDAT.matcher(function.after()).replaceAll(""),
                        function.blocks()));
    }

    /** With every definition in sight of other modules, so that no pass can conclude that it knows all uses. */
    public static IrModule exported(IrModule module) {
        return withoutComdats(module)
                .withEachLine(line -> line.startsWith("@")
                        ? IrFunction.withoutLinkage(line.substring(0, definitionStart(line)))
                                + line.substring(definitionStart(line))
                        : line)
                .withEachFunction(function -> function.before().contains("available_externally")
                        ? function
                        : new IrFunction(
                                IrFunction.withoutLinkage(function.before()),
                                function.name(),
                                function.parameters(),
                                function.after(),
                                function.blocks()));
    }

    /** A constant's value stays in sight, since the fault may need it. */
    private static String imported(IrModule module, String line) {
        Optional<IrParser.Variable> variable = IrParser.variable(module, line);
        if (line.startsWith("@llvm.")) {
            return "";
        } else if (variable.isEmpty() || variable.get().initializer().isEmpty()) {
            return line;
        } else if (variable.get().constant()) {
            return line.replaceFirst(" = ", " = available_externally ");
        }
        return line.substring(0, definitionStart(line)).replaceFirst(" = ", " = external ") + "global "
                + variable.get().type().text() + ", align " + variable.get().alignment();
    }

    private static int definitionStart(String line) {
        Matcher keyword =
                Pattern.compile("(?<= )(global|constant|alias|ifunc) ").matcher(line);
        return keyword.find() ? keyword.start() : 0;
    }
}
