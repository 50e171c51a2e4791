package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Decides the new checks of a test in the style of LLVM's updaters: which parts get some, and under which prefixes. */
final class UpdaterChecks {
    private final TestText text;
    private final Updater.Style style;
    private final List<FileCheckCall> calls;
    private final NavigableMap<Integer, UpdaterArgs> argsByLine;
    private final Map<FileCheckCall, Listing> listings = new LinkedHashMap<>();
    private final Map<FileCheckCall, CaptureNames> globals = new HashMap<>();
    private final Map<FileCheckCall, List<Template>> checked = new HashMap<>();
    private final OldChecks old;

    /** Where each function's checks go if it has none. Those that are not in the source are missing. */
    private final Map<String, Integer> anchors = new HashMap<>();

    private final List<BlockLayout.Block> blocks = new ArrayList<>();
    private final List<OldChecks.Block> replaced = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** {@code calls} are all of the test's, and {@code outputs} has the lines of those that could be recorded. */
    UpdaterChecks(
            TestText text,
            Updater.Style style,
            List<FileCheckCall> calls,
            Map<FileCheckCall, List<String>> outputs,
            PatternBuilder.Escapes escapes)
            throws Refusal {
        this.text = text;
        this.style = style;
        this.calls = calls;
        argsByLine = UpdaterArgs.byLine(text);
        text.functions().forEach((name, place) -> anchors.put(IrOutline.bare(name), place));
        List<String> prefixes = new PrefixGroup(calls).prefixes();
        Predicate<String> isReserved = name -> name.matches(".*(RUN|XFAIL|REQUIRES|UNSUPPORTED|ALLOW_RETRIES|DEFINE)")
                || (prefixes.contains(name)
                        && !calls.stream().allMatch(call -> call.prefixes().equals(prefixes)));
        var functions = new LinkedHashSet<String>();
        for (FileCheckCall call : calls) {
            List<String> lines = outputs.getOrDefault(call, List.of());
            Listing listing = style == Updater.Style.ASSEMBLY
                    ? new AsmListing(lines, anchors.keySet(), escapes)
                    : new IrListing(lines, escapes, isReserved);
            listings.put(call, listing);
            globals.put(call, new CaptureNames());
            checked.put(call, new ArrayList<>());
            functions.addAll(listing.functions());
        }
        old = new OldChecks(text, calls, functions);
        if (style == Updater.Style.C) {
            listings.values().forEach(this::findInSource);
            warnOfUnplaced(functions);
        }
    }

    /** Only a place between those of its neighbours in the output will do, since checks are read in order. */
    private void findInSource(Listing listing) {
        int from = 0;
        List<String> functions = listing.functions();
        for (int i = 0; i < functions.size(); i++) {
            String function = functions.get(i);
            List<OldChecks.Block> own = old.blocks(function);
            int limit = functions.stream()
                    .skip(i + 1L)
                    .flatMap(next -> old.blocks(next).stream())
                    .mapToInt(OldChecks.Block::start)
                    .findFirst()
                    .orElse(text.size());
            if (!own.isEmpty()) {
                from = own.get(own.size() - 1).end();
            }
            OptionalInt found = SourceFunctions.find(text, function, from);
            if (found.isPresent() && found.getAsInt() < limit) {
                anchors.putIfAbsent(function, found.getAsInt());
                from = found.getAsInt() + 1;
            }
        }
    }

    private void warnOfUnplaced(Collection<String> functions) {
        List<String> unplaced = functions.stream()
                .filter(function -> !anchors.containsKey(function)
                        && old.blocks(function).isEmpty()
                        && args(function).selects(function)
                        && !args(function).has("--include-generated-funcs")
                        && !SourceFunctions.isGenerated(function))
                .toList();
        if (!unplaced.isEmpty()) {
            warnings.add("no checks for what was not found in the source: " + String.join(", ", unplaced)
                    + "; to get some, put a CHECK-LABEL with the symbol above the definition");
        }
    }

    /** Whether each output has a function in it. */
    boolean canRead(PrefixGroup family) {
        return family.calls().stream()
                .noneMatch(call -> listing(call).functions().isEmpty());
    }

    /** Whether the family checks functions, and the source has gained one that nothing checks yet. */
    boolean lacksNewFunction(PrefixGroup family) {
        return old.parts().stream()
                        .anyMatch(part -> old.block(part, family.prefixes()).isPresent())
                && family.calls().stream()
                        .flatMap(call -> listing(call).functions().stream())
                        .anyMatch(function -> anchors.containsKey(function)
                                && args(function).selects(function)
                                && old.blocks(function).stream()
                                        .allMatch(block -> block.lines().size() == 1));
    }

    private Listing listing(FileCheckCall call) {
        return requireNonNull(listings.get(call));
    }

    private UpdaterArgs args(String part) {
        int line = old.blocks(part).isEmpty()
                ? anchors.getOrDefault(part, part.equals(Listing.GLOBALS) ? text.startOfCode() : text.size())
                : old.blocks(part).get(0).start();
        return requireNonNull(argsByLine.floorEntry(line)).getValue();
    }

    void rewrite(PrefixGroup family) throws Refusal {
        var functions = new LinkedHashSet<String>();
        family.calls().forEach(call -> functions.addAll(listing(call).functions()));
        functions.addAll(old.parts());
        Listing.SECTIONS.forEach(functions::remove);
        for (String function : functions) {
            UpdaterArgs args = args(function);
            if (args.selects(function)
                    && (anchors.containsKey(function)
                            || args.has("--include-generated-funcs")
                            || old.block(function, family.prefixes()).isPresent())) {
                rewrite(
                        family,
                        function,
                        call -> listing(call).functions().contains(function)
                                ? listing(call).checks(function, args, oldLines(function, call.prefixes()))
                                : List.of());
            }
        }
        for (String section : Listing.SECTIONS) {
            UpdaterArgs args = args(section);
            boolean asked = args.globals().equals("all")
                    || (args.globals().equals("smart") && section.equals(Listing.METADATA));
            if (asked && style != Updater.Style.ASSEMBLY && args.isOn("--enable", "--disable", true)) {
                rewrite(
                        family,
                        section,
                        call -> listing(call).section(section, args, requireNonNull(checked.get(call))));
            }
        }
    }

    private List<OldLine> oldLines(String part, List<String> prefixes) {
        return old.block(part, prefixes).map(OldChecks.Block::lines).orElse(List.of());
    }

    private void rewrite(PrefixGroup family, String part, Function<FileCheckCall, List<Template>> checks)
            throws Refusal {
        var fresh = new HashMap<FileCheckCall, List<Template>>();
        family.calls().forEach(call -> fresh.put(call, checks.apply(call)));
        fresh.values().removeIf(List::isEmpty);
        List<OldChecks.Block> before = old.blocks(part).stream()
                .filter(block -> family.prefixes().contains(block.prefix()))
                .toList();
        replaced.addAll(before);
        for (String prefix : prefixes(family, part, fresh, before)) {
            List<FileCheckCall> users = family.users(prefix);
            Optional<OldChecks.Block> source = old.block(part, List.of(prefix))
                    .or(() -> old.block(part, users.get(0).prefixes()));
            var merged = new MergedChecks(
                    source.map(OldChecks.Block::lines).orElse(List.of()),
                    shared(users, fresh),
                    users.stream().map(globals::get).toList());
            blocks.add(new BlockLayout.Block(part, prefix, merged, source));
            users.forEach(call -> requireNonNull(checked.get(call)).addAll(merged.lines()));
        }
    }

    private static List<List<Template>> shared(List<FileCheckCall> users, Map<FileCheckCall, List<Template>> fresh) {
        List<List<Template>> all = users.stream().map(fresh::get).toList();
        return all.stream()
                                .map(lines ->
                                        lines.stream().map(Template::shape).toList())
                                .distinct()
                                .count()
                        == 1
                ? all
                : all.stream()
                        .map(lines ->
                                lines.stream().map(AsmListing::withEitherReturn).toList())
                        .toList();
    }

    /** The prefixes that the part had, unless its outputs now disagree there, or changed and can share more. */
    private List<String> prefixes(
            PrefixGroup family, String part, Map<FileCheckCall, List<Template>> fresh, List<OldChecks.Block> before)
            throws Refusal {
        var exact = new HashMap<FileCheckCall, List<String>>();
        var alike = new HashMap<FileCheckCall, List<String>>();
        fresh.forEach((call, lines) -> {
            exact.put(call, essence(lines, false));
            alike.put(call, essence(lines, true));
        });
        List<String> had = before.stream().map(OldChecks.Block::prefix).toList();
        List<FileCheckCall> covered =
                had.stream().flatMap(prefix -> family.users(prefix).stream()).toList();
        boolean valid = Set.copyOf(covered).size() == covered.size()
                && fresh.keySet().containsAll(covered)
                && had.stream()
                        .allMatch(prefix -> family.dissenter(prefix, alike).isEmpty());
        if (valid
                && !had.isEmpty()
                && before.stream().allMatch(block -> isUnchanged(block, family, fresh))
                && covered.size() == fresh.size()) {
            return had;
        }
        List<String> best;
        try {
            best = List.copyOf(family.share(exact, "").keySet());
        } catch (Refusal differentNames) {
            try {
                best = List.copyOf(family.share(alike, "").keySet());
            } catch (Refusal disagreement) {
                // The updaters leave out what has no prefix to go under. That loses nothing if it had no checks.
                alike.keySet().retainAll(covered);
                if (had.isEmpty() && !Listing.SECTIONS.contains(part)) {
                    warnings.add("'" + part + "' gets no checks, since RUN lines that share a prefix disagree on it");
                }
                return valid
                        ? had
                        : List.copyOf(family.share(alike, " on " + part).keySet());
            }
        }
        return valid && covered.size() == fresh.size() && had.size() <= best.size() ? had : best;
    }

    private static boolean isUnchanged(
            OldChecks.Block block, PrefixGroup family, Map<FileCheckCall, List<Template>> fresh) {
        return new MergedChecks(block.lines(), shared(family.users(block.prefix()), fresh), List.of())
                .keepsAll(block.lines().size());
    }

    /** What two outputs must agree on to share checks. With {@code anyNames}, not on what their values are called. */
    private static List<String> essence(List<Template> lines, boolean anyNames) {
        var order = new HashMap<String, Integer>();
        return lines.stream()
                .map(AsmListing::withEitherReturn)
                .map(line -> line.suffix()
                        + line.pattern(capture -> "[["
                                + (anyNames && !capture.isGlobal()
                                        ? order.computeIfAbsent(capture.key(), key -> order.size())
                                        : capture.key())
                                + "]]"))
                .toList();
    }

    /** What the user must hear of, beyond the checks that went. */
    List<String> warnings() {
        return warnings;
    }

    TestText.Edit edit() {
        return new BlockLayout(text, style, calls, old, anchors, args(Listing.METADATA))
                .edit(blocks, replaced, call -> listing(call).functions());
    }

    /** Deletes the checks of these families that are for no function or section. */
    TestText.Edit withoutLoose(List<PrefixGroup> families) {
        var cut = new HashMap<Integer, String>();
        old.loose().forEach((line, prefix) -> {
            if (!text.isLeftToHand(line)
                    && families.stream().anyMatch(family -> family.prefixes().contains(prefix))) {
                cut.put(line, "");
            }
        });
        return new TestText.Edit(cut, Map.of());
    }
}
