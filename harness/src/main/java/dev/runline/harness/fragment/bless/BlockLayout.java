package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts blocks of checks where LLVM's updaters would, with their separators, and lists the unused prefixes. */
final class BlockLayout {
    /** {@code source} is the old block whose lines it keeps. */
    record Block(String part, String prefix, MergedChecks checks, Optional<OldChecks.Block> source) {}

    private final TestText text;
    private final Updater.Style style;
    private final List<FileCheckCall> calls;
    private final OldChecks old;
    private final Map<String, Integer> anchors;
    private final UpdaterArgs args;
    /** For each call, the alignment of the functions that it checked with those that it now gets. */
    private final Map<Integer, int[]> staying = new HashMap<>();

    private final Map<Integer, String> cut = new HashMap<>();
    private final Map<Integer, List<String>> added = new HashMap<>();

    BlockLayout(
            TestText text,
            Updater.Style style,
            List<FileCheckCall> calls,
            OldChecks old,
            Map<String, Integer> anchors,
            UpdaterArgs args) {
        this.text = text;
        this.style = style;
        this.calls = calls;
        this.old = old;
        this.anchors = anchors;
        this.args = args;
    }

    /** {@code order} gives the functions of a call's output. */
    TestText.Edit edit(
            List<Block> blocks, List<OldChecks.Block> replaced, Function<FileCheckCall, List<String>> order) {
        for (OldChecks.Block block : replaced) {
            block.places().forEach(line -> cut.put(line, ""));
            if (isSeparated(block)) {
                cut.put(block.end(), "");
            }
        }
        var places = new IdentityHashMap<Block, Integer>();
        blocks.forEach(block -> places.put(block, place(block, order.apply(calls.get(run(block.prefix))))));

        List<Block> sorted = blocks.stream()
                .sorted(Comparator.<Block, Integer>comparing(places::get)
                        .thenComparing(block -> block.part.equals(Listing.GLOBALS)
                                ? -1
                                : Math.max(0, Listing.SECTIONS.indexOf(block.part)))
                        .thenComparing(block -> run(block.prefix)))
                .toList();
        for (Block block : sorted) {
            int place = requireNonNull(places.get(block));
            boolean last = sorted.stream()
                            .filter(other -> other.part.equals(block.part))
                            .reduce((a, b) -> b)
                            .orElseThrow()
                            .equals(block)
                    && old.blocks(block.part).stream()
                            .allMatch(other -> replaced.contains(other) || other.start() < place);
            write(block, place, last);
        }
        for (OldChecks.Block block : replaced) {
            int opening = block.start() - 1;
            if (Listing.SECTIONS.contains(block.part())
                    && isSeparator(opening, block.part())
                    && !added.containsKey(block.start())
                    && !isCheck(opening - 1)
                    && isGoneFrom(block.start())) {
                cut.put(opening, "");
            }
        }
        listUnused(blocks, replaced);
        return new TestText.Edit(cut, added);
    }

    private boolean isGoneFrom(int start) {
        int line = start;
        while (cut.containsKey(line) && !added.containsKey(line)) {
            line++;
        }
        return !added.containsKey(line) && !isCheck(line);
    }

    private boolean isCheck(int line) {
        return old.parts().stream()
                .flatMap(part -> old.blocks(part).stream())
                .anyMatch(block -> block.places().contains(line));
    }

    /** The index of the first call that reads a prefix. */
    private int run(String prefix) {
        return IntStream.range(0, calls.size())
                .filter(i -> calls.get(i).prefixes().contains(prefix))
                .findFirst()
                .orElseThrow();
    }

    private String separator(String part) {
        return text.leader() + (Listing.SECTIONS.contains(part) ? "." : "");
    }

    private boolean isSeparator(int line, String part) {
        return line >= 0 && line < text.size() && text.line(line).strip().equals(separator(part));
    }

    private boolean isSeparated(OldChecks.Block block) {
        return isSeparator(block.end(), block.part());
    }

    private int after(OldChecks.Block block) {
        return block.end() + (isSeparated(block) ? 1 : 0);
    }

    private int place(Block block, List<String> order) {
        List<OldChecks.Block> siblings = old.blocks(block.part);
        Optional<OldChecks.Block> own = old.block(block.part, List.of(block.prefix));
        if (args.has("--include-generated-funcs") && !Listing.SECTIONS.contains(block.part)) {
            // These checks are in the order of the output, which may have changed. As many as can stay where they are.
            List<String> read = calls.get(run(block.prefix)).prefixes();
            List<String> was = old.parts().stream()
                    .flatMap(part -> old.block(part, read).stream())
                    .sorted(Comparator.comparing(OldChecks.Block::start))
                    .map(OldChecks.Block::part)
                    .toList();
            int[] stays = staying.computeIfAbsent(
                    run(block.prefix),
                    key -> Alignment.of(
                            was.size(), order.size(), (i, j) -> was.get(i).equals(order.get(j)) ? 1 : 0));
            return IntStream.range(order.indexOf(block.part), stays.length)
                    .filter(j -> stays[j] >= 0)
                    .mapToObj(order::get)
                    .flatMap(function -> old.block(function, read).stream())
                    .map(OldChecks.Block::start)
                    .findFirst()
                    .orElseGet(() -> startOf(Listing.ATTRIBUTES, Listing.METADATA));
        } else if (own.isPresent()) {
            return own.get().start();
        } else if (!siblings.isEmpty()) {
            return siblings.stream()
                    .filter(other -> run(other.prefix()) >= run(block.prefix))
                    .map(OldChecks.Block::start)
                    .findFirst()
                    .orElse(after(siblings.get(siblings.size() - 1)));
        } else if (block.part.equals(Listing.GLOBALS) && args.has("--include-generated-funcs")) {
            return startOf(old.parts().toArray(String[]::new));
        } else if (block.part.equals(Listing.GLOBALS)) {
            int define = text.firstLine(line -> line.startsWith("define "));
            return Stream.concat(
                            old.parts().stream()
                                    .map(part -> old.blocks(part).get(0).start()),
                            style == Updater.Style.C ? anchors.values().stream() : Stream.of())
                    .reduce(Math.min(define, end()), Math::min);
        }
        return block.part.equals(Listing.ATTRIBUTES)
                ? startOf(Listing.METADATA)
                : anchors.getOrDefault(block.part, end());
    }

    private int startOf(String... sections) {
        return Stream.of(sections)
                .flatMap(section -> old.blocks(section).stream())
                .map(first ->
                        first.start() - (sections.length > 1 && isSeparator(first.start() - 1, first.part()) ? 1 : 0))
                .reduce(end(), Math::min);
    }

    private int end() {
        return Math.min(text.end(), old.unusedNote());
    }

    private void write(Block block, int place, boolean last) {
        List<String> lines = added.computeIfAbsent(place, key -> new ArrayList<>());
        List<OldChecks.Block> siblings = old.blocks(block.part);
        String margin = block.source
                .or(() -> siblings.stream().findFirst())
                .map(old::margin)
                .orElse(text.leader() + " ");
        String separator =
                margin.substring(0, margin.length() - margin.stripLeading().length()) + separator(block.part);
        boolean section = Listing.SECTIONS.contains(block.part);
        boolean afterSeparator = lines.isEmpty()
                ? isSeparator(place - 1, block.part)
                : lines.get(lines.size() - 1).equals(separator);
        boolean follows = !section
                && lines.isEmpty()
                && siblings.stream().anyMatch(other -> other.end() == place && !cut.containsKey(place - 1));
        if ((section && siblings.isEmpty() && !afterSeparator) || follows) {
            lines.add(separator);
        }
        List<String> patterns = block.checks.patterns();
        for (int i = 0; i < patterns.size(); i++) {
            Template line = block.checks.lines().get(i);
            String written = margin + block.prefix + line.suffix() + ":" + line.gap() + patterns.get(i);
            int origin = block.checks.origin(i);
            String was = origin < 0
                    ? ""
                    : text.line(block.source.orElseThrow().places().get(origin));
            lines.add(was.strip().equals(written.strip()) ? was : written.stripTrailing());
        }
        Optional<OldChecks.Block> own = old.block(block.part, List.of(block.prefix));
        boolean wasLast = own.isPresent() && own.get().equals(siblings.get(siblings.size() - 1));
        if (own.isPresent() && wasLast == last && own.get().lines().size() > 1) {
            lines.addAll(isSeparated(own.get()) ? List.of(text.line(own.get().end())) : List.of());
        } else if (!last || style != Updater.Style.ASSEMBLY) {
            lines.add(separator);
        }
    }

    /** FileCheck refuses a prefix without checks, so the updaters give each such prefix one that matches anything. */
    private void listUnused(List<Block> blocks, List<OldChecks.Block> replaced) {
        var unused = new TreeSet<String>();
        calls.stream()
                .filter(call ->
                        !call.options().allowUnusedPrefixes() && !args.has("--no-generate-body-for-unused-prefixes"))
                .forEach(call -> unused.addAll(call.prefixes()));
        unused.addAll(old.placeholders().keySet());
        blocks.forEach(block -> unused.remove(block.prefix));
        old.parts().stream()
                .flatMap(part -> old.blocks(part).stream())
                .filter(block -> !replaced.contains(block))
                .forEach(block -> unused.remove(block.prefix()));
        old.loose().values().forEach(unused::remove);
        // A call with no checks at all would pass on any output.
        calls.stream()
                .filter(call -> unused.containsAll(call.prefixes())
                        && !old.placeholders().keySet().containsAll(call.prefixes()))
                .toList()
                .forEach(call -> call.prefixes().forEach(unused::remove));
        if (unused.equals(old.placeholders().keySet())) {
            return;
        }
        old.placeholders().values().forEach(line -> cut.put(line, ""));
        cut.put(old.unusedNote(), "");
        List<String> lines = added.computeIfAbsent(end(), key -> new ArrayList<>());
        if (!unused.isEmpty()) {
            lines.add(text.leader().repeat(2) + " " + OldChecks.UNUSED_NOTE);
            unused.forEach(prefix -> lines.add(text.leader() + " " + prefix + ": {{.*}}"));
        }
    }
}
