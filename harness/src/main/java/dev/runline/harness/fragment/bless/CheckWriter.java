package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Turns the outputs of a family of calls into check lines, and finds each its place in the test. */
final class CheckWriter {
    private static final String HEAD = "the types and globals";
    private static final String TAIL = "the attributes and metadata";
    private static final String WHOLE = "the output";
    /** FileCheck refuses a prefix without checks. This one can never match. */
    private static final CheckLine PLACEHOLDER = new CheckLine("-NOT", "{{.^}}(this prefix has no checks of its own)");

    /** A check of a line that gets no new check, or that some function or global is absent (other than ours, for a deleted function). */
    private static final Pattern BEYOND_IR_CHECKS = Pattern.compile(
            ":\\s*(\\{\\{\\^}})?(declare\\b|target (datalayout|triple)|source_filename|module asm|uselistorder|\\$\\S+ = comdat)"
                    + "|-NOT:\\s*(\\{\\{\\^}})?(define\\b(?! \\{\\{\\.\\*}}@)|@[^(]*$)");

    private static final Pattern OF_TAIL =
            Pattern.compile(":\\s*(\\{\\{\\^}})?(attributes |(!|\\[\\[)\\S* = (distinct )?!)");

    private final TestText text;
    private final List<String> comments;
    private final OldChecks oldChecks;
    private final PatternBuilder.Escapes escapes;
    private final Predicate<String> isEcho;
    private final Map<String, Integer> functions;

    /** {@code calls} are all of the test's. */
    CheckWriter(TestText text, List<FileCheckCall> calls, PatternBuilder.Escapes escapes) {
        this.text = text;
        this.escapes = escapes;
        comments = new PrefixGroup(calls).commentPrefixes();
        oldChecks = new OldChecks(text, calls, List.of());
        isEcho = text.echoes(new PrefixGroup(calls).prefixes(), comments);
        functions = text.functions();
    }

    TestText.Edit edit(PrefixGroup family, Map<FileCheckCall, List<String>> outputs) throws Refusal {
        CheckStyle style = CheckStyle.of(family, escapes);
        var parts = new LinkedHashMap<FileCheckCall, Map<String, List<CheckLine>>>();
        for (FileCheckCall call : family.calls()) {
            List<String> lines = requireNonNull(outputs.get(call));
            if (!lines.isEmpty() && lines.stream().allMatch(isEcho)) {
                throw new Refusal(call, "the output is only the test's own checks");
            }
            parts.put(call, parts(lines, style));
        }
        Optional<List<String>> common = commonOrder(parts.values());
        if (common.isEmpty()) {
            parts.replaceAll((call, own) ->
                    Map.of(WHOLE, own.values().stream().flatMap(List::stream).toList()));
        }
        List<String> order = common.orElse(List.of(WHOLE));
        Map<Integer, String> old = text.withoutChecks(family.prefixes(), comments);
        refuseLoss(old.keySet(), parts.values().stream().anyMatch(own -> !own.containsKey(WHOLE)) || common.isEmpty());
        boolean inline = !functions.isEmpty() && !order.contains(WHOLE);
        int place = inline ? text.startOfCode() : text.placeForBlock(old.keySet());
        var added = new TreeMap<Integer, List<String>>();
        var unused = new LinkedHashSet<>(family.prefixes());
        for (int i = 0; i < order.size(); i++) {
            String part = order.get(i);
            boolean anyLeft = order.subList(i, order.size()).stream().anyMatch(functions::containsKey);
            place = !inline ? place : anyLeft ? Math.max(place, functions.getOrDefault(part, 0)) : text.end();
            var byCall = new HashMap<FileCheckCall, List<CheckLine>>();
            parts.forEach(
                    (call, own) -> Optional.ofNullable(own.get(part)).ifPresent(checks -> byCall.put(call, checks)));
            for (var share : family.share(byCall, part.equals(WHOLE) ? "" : " on " + part)
                    .entrySet()) {
                unused.remove(share.getKey());
                add(added, place, share.getKey(), withOldNames(part, share.getKey(), share.getValue()), style);
            }
        }
        for (String prefix : unused) {
            if (family.calls().stream()
                    .anyMatch(call ->
                            call.prefixes().contains(prefix) && !call.options().allowUnusedPrefixes())) {
                add(added, inline ? text.end() : place, prefix, List.of(PLACEHOLDER), style);
            }
        }
        return new TestText.Edit(old, added);
    }

    /** Throws if one of the old checks was written by hand for something that the new ones would not hold. */
    private void refuseLoss(Set<Integer> old, boolean ofIr) throws Refusal {
        for (int line : new TreeSet<>(old)) {
            String check = text.line(line);
            if (text.isLeftToHand(line)) {
                throw new Refusal(line + 1, "this check is under 'UTC_ARGS: --disable', and blessing would delete it");
            } else if (ofIr
                    && (BEYOND_IR_CHECKS.matcher(check).find()
                            || (!text.isIr() && OF_TAIL.matcher(check).find()))) {
                throw new Refusal(
                        line + 1,
                        "blessing would delete this check and write none for what it holds;"
                                + " give it a prefix and a FileCheck of its own, or remove it");
            }
        }
    }

    private void add(
            Map<Integer, List<String>> added, int place, String prefix, List<CheckLine> checks, CheckStyle style) {
        for (CheckLine check : checks) {
            added.computeIfAbsent(place, key -> new ArrayList<>())
                    .add(check.text(text.leader(), prefix, style.exact()));
        }
    }

    /** Gives the captures of a function's new checks the names that they had in its old ones. */
    private List<CheckLine> withOldNames(String part, String prefix, List<CheckLine> checks) {
        String function = IrOutline.bare(part);
        List<OldLine> old = oldChecks
                .block(function, List.of(prefix))
                .or(() -> oldChecks.blocks(function).stream().findFirst())
                .map(OldChecks.Block::lines)
                .orElse(List.of());
        if (old.isEmpty()) {
            return checks;
        }
        var regexes = new HashMap<String, String>();
        List<Template> fresh = checks.stream()
                .map(check -> Template.parse(check.suffix(), "", check.pattern(), regexes))
                .toList();
        List<String> patterns = new MergedChecks(old, List.of(fresh), List.of()).patterns();
        var named = new ArrayList<CheckLine>();
        for (CheckLine check : checks) {
            String indent = check.pattern()
                    .substring(
                            0,
                            check.pattern().length()
                                    - check.pattern().stripLeading().length());
            named.add(new CheckLine(
                    check.suffix(), indent + patterns.get(named.size()).stripLeading()));
        }
        return named;
    }

    /** The checks of one output, in order, by the part of it that they are for. */
    private Map<String, List<CheckLine>> parts(List<String> lines, CheckStyle style) {
        IrOutline module =
                lines.stream().anyMatch(isEcho) ? null : IrOutline.of(lines).orElse(null);
        if (module == null) {
            return Map.of(WHOLE, TextChecks.of(lines, isEcho, style));
        }
        var parts = new LinkedHashMap<String, List<CheckLine>>();
        parts.put(HEAD, eachLine(module.head(), style));
        var order = new ArrayList<>(module.functions().keySet());
        insertMissing(order, functions.keySet());
        Set<String> types = module.types();
        for (String name : order) {
            List<String> body = module.functions().get(name);
            parts.put(
                    name,
                    body == null
                            ? List.of(new CheckLine(
                                    "-NOT",
                                    style.anywhere()
                                            .text("define ")
                                            .regex(".*")
                                            .text(name + "(")
                                            .pattern()))
                            : new FunctionChecks(style, types, !text.isIr()).of(name, body));
        }
        // A front end's attributes and metadata name the machine and the compiler's version.
        parts.put(TAIL, text.isIr() ? eachLine(module.tail(), style) : List.of());
        parts.values().removeIf(List::isEmpty);
        return parts;
    }

    private static List<CheckLine> eachLine(List<String> lines, CheckStyle style) {
        return lines.stream()
                .map(line -> CheckLine.of(false, style.wholeLine(line)))
                .toList();
    }

    /** An order of all the parts that keeps each call's own, if one is found. */
    private static Optional<List<String>> commonOrder(Collection<Map<String, List<CheckLine>>> all) {
        var order = new ArrayList<String>();
        all.forEach(parts -> insertMissing(order, parts.keySet()));
        boolean kept = all.stream()
                .allMatch(parts ->
                        order.stream().filter(parts::containsKey).toList().equals(List.copyOf(parts.keySet())));
        return kept && (order.size() == 1 || !order.contains(WHOLE)) ? Optional.of(order) : Optional.empty();
    }

    /** Puts each name that the order lacks right after the one that it follows in {@code names}. */
    private static void insertMissing(List<String> order, Collection<String> names) {
        int next = order.indexOf(HEAD) + 1;
        for (String name : names) {
            if (!order.contains(name)) {
                order.add(name.equals(HEAD) ? 0 : name.equals(TAIL) ? order.size() : next, name);
            }
            next = order.indexOf(name) + 1;
        }
    }
}
