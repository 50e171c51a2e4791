package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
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
    private final Set<String> comments = new TreeSet<>();
    private final PatternBuilder.Escapes escapes;
    private final Predicate<String> isEcho;
    private final Map<String, Integer> functions;

    /** {@code calls} are all of the test's, and {@code folders} those that no check may name. */
    CheckWriter(TestText text, List<FileCheckCall> calls, List<Path> folders) {
        this.text = text;
        List<String> prefixes = new PrefixGroup(calls).prefixes();
        calls.forEach(call -> comments.addAll(call.options().commentPrefixes()));
        comments.removeAll(prefixes);
        escapes = PatternBuilder.Escapes.of(prefixes, folders, !text.isUtf8());
        isEcho = text.echoes(prefixes, List.copyOf(comments));
        functions = text.functions();
    }

    TestText.Edit edit(PrefixGroup family, Map<FileCheckCall, List<String>> outputs) throws Refusal {
        CheckStyle style = CheckStyle.of(family, escapes);
        var parts = new LinkedHashMap<FileCheckCall, Map<String, List<CheckLine>>>();
        for (FileCheckCall call : family.calls()) {
            parts.put(call, parts(lines(family, call, requireNonNull(outputs.get(call))), style));
        }
        Optional<List<String>> common = commonOrder(parts.values());
        if (common.isEmpty()) {
            parts.replaceAll((call, own) ->
                    Map.of(WHOLE, own.values().stream().flatMap(List::stream).toList()));
        }
        List<String> order = common.orElse(List.of(WHOLE));
        Map<Integer, String> old = text.withoutChecks(family.prefixes(), List.copyOf(comments));
        refuseLoss(
                family,
                old.keySet(),
                parts.values().stream().anyMatch(own -> !own.containsKey(WHOLE)) || common.isEmpty());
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
                add(added, place, share.getKey(), share.getValue(), style);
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
    private void refuseLoss(PrefixGroup family, Set<Integer> old, boolean ofIr) throws Refusal {
        for (int line : new TreeSet<>(old)) {
            String check = text.line(line);
            if (text.isLeftToHand(line)) {
                throw family.refusal(
                        line + 1, "this check is under 'UTC_ARGS: --disable', and blessing would delete it");
            } else if (ofIr
                    && (BEYOND_IR_CHECKS.matcher(check).find()
                            || (!text.isIr() && OF_TAIL.matcher(check).find()))) {
                throw family.refusal(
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

    private List<String> lines(PrefixGroup family, FileCheckCall call, List<String> outputs) throws Refusal {
        if (outputs.isEmpty()) {
            throw family.refusal(call, "this FileCheck was never reached");
        } else if (Set.copyOf(outputs).size() > 1) {
            throw family.refusal(call, "this FileCheck ran several times, on outputs that disagree");
        } else if (outputs.get(0).isEmpty() && !call.options().allowEmpty()) {
            throw family.refusal(
                    call, "the output is empty; add 2>&1 to check errors, or --allow-empty to check for silence");
        }
        var lines = new ArrayList<>(Arrays.asList(outputs.get(0).split("\r?\n", -1)));
        if (lines.get(lines.size() - 1).isEmpty()) {
            lines.remove(lines.size() - 1);
        }
        if (!lines.isEmpty() && lines.stream().allMatch(isEcho)) {
            throw family.refusal(call, "the output is only the test's own checks");
        }
        return lines;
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
