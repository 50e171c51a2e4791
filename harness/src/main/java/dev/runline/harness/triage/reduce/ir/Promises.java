package dev.runline.harness.triage.reduce.ir;

import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes out what a module says about itself and does not do: debug information, and the attributes and metadata whose
 * breach is undefined behaviour. Without them it has the same meaning, and older versions of LLVM can often read it.
 */
public final class Promises {
    private static final String QUOTED = "\"[^\"]*\"";
    private static final String ATTRIBUTES = "noundef|nonnull|noalias|nocapture|nofree|readonly|readnone|writeonly"
            + "|writable|returned|dead_on_unwind|dead_on_return|(local_)?unnamed_addr|tail"
            + "|(dereferenceable(_or_null)?|range|nofpclass|captures|initializes|inrange)\\((?:[^()]|\\([^()]*\\))*\\)";
    private static final Pattern ATTRIBUTE = word(ATTRIBUTES);
    private static final Pattern FAST_MATH = word("fast|nnan|ninf|nsz|arcp|contract|afn|reassoc");
    private static final Pattern ATTACHMENT = Pattern.compile(QUOTED + "|(,? ![a-z][\\w.]* !\\d+)");
    private static final Pattern DEBUG_ATTACHMENT =
            Pattern.compile(QUOTED + "|(,? !(dbg|DIAssignID|heapallocsite|llvm.loop) !\\d+)");
    private static final Pattern ARGUMENT_ALIGNMENT = Pattern.compile(QUOTED + "|(?<!,|\\))( align \\d+)(?=[ ,)])");
    private static final Pattern HARMLESS_ATTRIBUTE = Pattern.compile(QUOTED + "(=" + QUOTED
            + ")?|\\b(noinline|optnone|alwaysinline|optsize|minsize|returns_twice|nobuiltin)\\b");
    private static final Pattern MARKER =
            Pattern.compile("@llvm\\.(lifetime|assume|experimental\\.noalias|invariant\\.end).*");

    private Promises() {}

    private static Pattern word(String choices) {
        return Pattern.compile(QUOTED + "|((?<![-\\w.$%@])(?:" + choices + ")(?: |(?=[,)])|$))");
    }

    /** Only from a pattern's first group, so that what it matches in quotes stays. */
    private static String without(Pattern pattern, String text) {
        return pattern.matcher(text)
                .replaceAll(found -> found.group(1) == null ? Matcher.quoteReplacement(found.group()) : "")
                .stripTrailing();
    }

    private static IrModule edited(IrModule module, UnaryOperator<String> change, Predicate<IrInstruction> dropped) {
        return module.withEachLine(
                        line -> line.startsWith("@") || line.startsWith("declare") ? change.apply(line) : line)
                .withEachFunction(function -> new IrFunction(
                                change.apply(function.before()),
                                function.name(),
                                function.parameters().stream().map(change).toList(),
                                change.apply(function.after()),
                                function.blocks())
                        .rewritten(each -> dropped.test(each)
                                ? List.of()
                                : List.of(new IrInstruction(each.name(), change.apply(each.text())))));
    }

    public static IrModule withoutDebugInfo(IrModule module) {
        if (!module.has("!llvm.dbg.cu")) {
            return module;
        }
        IrModule stripped = edited(
                module,
                text -> without(DEBUG_ATTACHMENT, text),
                each -> each.text().startsWith("#dbg") || each.text().contains("@llvm.dbg."));
        return withoutUnusedMetadata(stripped);
    }

    /** A sound compiler may give another result for the operations that have these flags. */
    public static IrModule withoutFastMath(IrModule module) {
        return edited(module, text -> without(FAST_MATH, text), each -> false);
    }

    public static IrModule withoutAny(IrModule module) {
        IrModule stripped = edited(
                withoutDebugInfo(module),
                text -> without(ATTRIBUTE, without(ATTACHMENT, withoutAlignments(text))),
                each -> each.name().isEmpty() && each.uses().stream().anyMatch(MARKER.asMatchPredicate()));
        return withoutUnusedMetadata(withoutFunctionAttributes(stripped)
                .withEachLine(line -> line.startsWith("declare") && line.contains("@llvm.lifetime") ? "" : line));
    }

    /** These say what a whole function does, which any edit of it may change. */
    public static IrModule withoutFunctionAttributes(IrModule module) {
        return module.withEachLine(line -> line.startsWith("attributes ")
                ? line.substring(0, line.indexOf('{')) + "{ " + harmless(line) + " }"
                : line);
    }

    /** That of an argument which is passed by value belongs to the calling convention. */
    private static String withoutAlignments(String text) {
        return text.startsWith("@") || text.contains("atomic") ? text : without(ARGUMENT_ALIGNMENT, text);
    }

    /** A group may not be empty. */
    private static String harmless(String group) {
        String kept = HARMLESS_ATTRIBUTE
                .matcher(group)
                .results()
                .map(MatchResult::group)
                .collect(Collectors.joining(" "));
        return kept.isEmpty() ? "\"none\"" : kept;
    }

    private static IrModule withoutUnusedMetadata(IrModule module) {
        return module.reachableFrom(
                Stream.concat(module.lines().keySet().stream(), module.functions().keySet().stream())
                        .filter(name -> name.startsWith("@"))
                        .collect(Collectors.joining(" ")));
    }
}
