package dev.runline.harness.fragment.bless;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The new checks of one function or section. Each old line that still does is kept as it was written, and each value
 * keeps the name that the old lines gave it.
 */
final class MergedChecks {
    /** A line outweighs any agreement in names, which only chooses among lines of one shape. */
    private static final int LINE_WEIGHT = 16;

    /** An old name for a value. The lowest rank is the surest. */
    private record Claim(int rank, Template.Capture capture) {}

    private final List<CaptureNames> globals;
    private final CaptureNames locals = new CaptureNames();
    private final Map<String, Template.Capture> proposed = new HashMap<>();
    private final List<Template> lines = new ArrayList<>();
    private final int[] origins;

    /**
     * @param fresh the lines for each output that is to share the checks; they differ in their names at most
     * @param globals the names in each of these outputs
     */
    MergedChecks(List<OldLine> old, List<List<Template>> fresh, List<CaptureNames> globals) {
        this.globals = globals;
        List<Template> first = fresh.get(0);
        List<String> shapes = first.stream().map(Template::shape).toList();
        List<List<Template>> variants = IntStream.range(0, first.size())
                .mapToObj(j -> fresh.stream().map(output -> output.get(j)).toList())
                .toList();
        var results = new HashSet<String>();
        for (Template.Capture capture :
                first.stream().flatMap(line -> line.captures().stream()).toList()) {
            proposed.putIfAbsent(capture.key(), capture);
            results.add(capture.defines() ? capture.key() : "");
        }
        origins = Alignment.of(
                old.size(),
                first.size(),
                (i, j) -> old.get(i)
                        .fit(variants.get(j), shapes.get(j))
                        .map(this::weight)
                        .orElse(0));

        Set<String> oldNames = old.stream()
                .flatMap(line -> line.template().captures().stream())
                .map(Template.Capture::name)
                .collect(Collectors.toSet());
        var claims = new ArrayList<Claim>();
        for (int j = 0, opposite = 0; j < first.size(); j++, opposite++) {
            Template now = first.get(j);
            opposite = origins[j] < 0 ? opposite : origins[j];
            if (origins[j] < 0) {
                lines.add(now);
                // A line that was changed in place most likely defines the same value.
                Optional<Template.Capture> was =
                        opposite < old.size() ? result(old.get(opposite).template()) : Optional.empty();
                result(now)
                        .ifPresent(value -> was.ifPresent(name -> claims.add(
                                new Claim(4, new Template.Capture(value.key(), name.name(), value.regex(), true)))));
                now.captures().stream()
                        .filter(capture -> !capture.isNumbered() && oldNames.contains(capture.name()))
                        .forEach(capture -> claims.add(new Claim(2, capture)));
                continue;
            }
            Template was = old.get(origins[j]).template();
            List<Template.Capture> keyed =
                    old.get(origins[j]).fit(variants.get(j), shapes.get(j)).orElseThrow();
            lines.add(was.with(keyed).laidOut(now.suffix(), was.suffix().equals(now.suffix()) ? was.gap() : now.gap()));
            for (Template.Capture capture : keyed) {
                proposed.putIfAbsent(capture.key(), capture);
                if (!capture.isNumbered()
                        && capture.name().equals(proposal(capture).name())) {
                    claims.add(new Claim(0, capture));
                } else if (capture.defines()
                        && now.captures().stream()
                                .anyMatch(own -> own.defines() && own.key().equals(capture.key()))) {
                    claims.add(new Claim(1, capture));
                } else if (capture.defines() || proposal(capture).isNumbered() || results.contains(capture.key())) {
                    claims.add(new Claim(3, capture));
                }
            }
        }
        claims.sort(Comparator.comparingInt(Claim::rank));
        claims.forEach(claim -> bind(claim.capture, claim.capture.name()));
    }

    /** The numbered value of a function that a line starts by defining. */
    private static Optional<Template.Capture> result(Template line) {
        return line.captures().stream()
                .findFirst()
                .filter(capture -> capture.defines()
                        && capture.name().matches("TMP\\d+")
                        && line.shape().startsWith("[[]] ="));
    }

    private Template.Capture proposal(Template.Capture capture) {
        return proposed.getOrDefault(capture.key(), capture);
    }

    private int weight(List<Template.Capture> keyed) {
        int agreement = 0;
        for (Template.Capture capture : keyed) {
            if (capture.name().equals(known(capture).orElse(proposal(capture).name()))) {
                agreement += capture.isNumbered() && known(capture).isEmpty() ? 1 : 3;
            }
        }
        return LINE_WEIGHT + Math.min(agreement, LINE_WEIGHT / 2);
    }

    private List<CaptureNames> scopes(Template.Capture capture) {
        return capture.isGlobal() ? globals : List.of(locals);
    }

    private Optional<String> known(Template.Capture capture) {
        return scopes(capture).stream()
                .flatMap(names -> names.of(capture.key()).stream())
                .findFirst();
    }

    private boolean bind(Template.Capture capture, String name) {
        boolean free = scopes(capture).stream().allMatch(names -> names.allows(capture.key(), name))
                && (capture.isGlobal()
                        ? !locals.isTaken(name)
                        : globals.stream().noneMatch(names -> names.isTaken(name)));
        if (free) {
            scopes(capture).forEach(names -> names.bind(capture.key(), name));
        }
        return free;
    }

    /** Whether every line is an old one, and no old one of {@code count} is gone. */
    boolean keepsAll(int count) {
        return origins.length == count && Arrays.stream(origins).allMatch(origin -> origin >= 0);
    }

    /** The index of the old line that a new one keeps, or -1. */
    int origin(int index) {
        return origins[index];
    }

    List<Template> lines() {
        return lines;
    }

    /** The pattern of each line. Ask in the order of the file, once all its checks are merged and so have their old names. */
    List<String> patterns() {
        for (Template line : lines) {
            // First those that can have the name proposed, so that no substitute takes it from them.
            line.captures().stream()
                    .filter(capture -> known(capture).isEmpty())
                    .forEach(capture -> bind(capture, proposal(capture).name()));
        }
        var patterns = new ArrayList<String>();
        for (int j = 0; j < lines.size(); j++) {
            boolean kept = origins[j] >= 0;
            patterns.add(lines.get(j).pattern(capture -> spelling(capture, kept)));
        }
        return patterns;
    }

    private String spelling(Template.Capture capture, boolean kept) {
        String name = name(capture);
        boolean held = true;
        for (CaptureNames names : scopes(capture)) {
            names.bind(capture.key(), name);
            held &= names.hold(capture.key(), name);
        }
        // The updaters define a global's variable anew under each prefix.
        boolean defines = !held || (kept && capture.defines() && capture.isGlobal() && name.equals(capture.name()));
        return "[[" + name + (defines ? ":" + capture.regex() : "") + "]]";
    }

    private String name(Template.Capture capture) {
        String wanted = proposal(capture).name();
        String stem = wanted.replaceFirst("\\d+$", "");
        for (int number = 1; known(capture).isEmpty(); number++) {
            bind(capture, stem + number);
        }
        return known(capture).orElseThrow();
    }
}
