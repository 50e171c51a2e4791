package dev.runline.harness.fragment.bless;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Finds what a test no longer checks after blessing, so that it never grows weaker in silence. */
final class Losses {
    /** What no updater writes among a function's checks. */
    private static final Pattern BY_HAND =
            Pattern.compile("-(DAG|COUNT-\\d+):|:\\s*(declare |attributes |target |[@!]\\S+ = )");

    private Losses() {}

    static String ofLoose(String check) {
        return "removed '" + check + "', which belongs to no function's checks";
    }

    /** Returns a warning for each loss, and refuses that of a function which is still in the output. */
    static List<String> between(TestText before, TestText after, List<FileCheckCall> calls, Map<Tap, String> outputs)
            throws Refusal {
        var warnings = new LinkedHashSet<String>();
        for (String check : before.prohibitionsMissingFrom(after)) {
            warnings.add("removed '" + check + "'; see that the new checks still rule this out");
        }
        var old = new OldChecks(before, calls, List.of());
        var now = new OldChecks(after, calls, List.of());
        Set<String> kept = after.withoutMark().lines().map(String::strip).collect(Collectors.toSet());
        old.parts().stream()
                .filter(part -> !Listing.SECTIONS.contains(part))
                .flatMap(part -> old.blocks(part).stream())
                .flatMap(block -> block.places().stream())
                .map(line -> before.line(line).strip())
                .filter(check -> BY_HAND.matcher(check).find() && !kept.contains(check))
                .forEach(check -> warnings.add("removed '" + check + "', which was written by hand"));
        if (Updater.of(before).isPresent()) {
            old.loose().keySet().stream()
                    .map(line -> before.line(line).strip())
                    .filter(check -> !kept.contains(check))
                    .forEach(check -> warnings.add(ofLoose(check)));
        }
        for (FileCheckCall call : calls) {
            if (old.hasChecks(call.prefixes())
                    && !now.hasChecks(call.prefixes())
                    && call.prefixes().stream().anyMatch(now.placeholders()::containsKey)) {
                throw new Refusal(call, "this FileCheck would be left with no check that can fail");
            }
            for (String part : old.parts()) {
                Optional<OldChecks.Block> lost = old.block(part, call.prefixes())
                        .filter(block -> now.block(part, call.prefixes()).isEmpty() && !after.checksWholeOutput());
                if (lost.isEmpty()) {
                    continue;
                }
                String name = Pattern.quote(part);
                if (Pattern.compile("(?m)^(define .*@\"?" + name + "\"?\\(|_?\"?" + name + "\"?:|name: +" + name + "$)")
                        .matcher(outputs.getOrDefault(call, ""))
                        .find()) {
                    throw new Refusal(
                            call.line().number(),
                            "this RUN line would no longer check '" + part + "'; give it a prefix of its own");
                } else if (!after.withoutMark().contains("define {{.*}}@" + part + "(")) {
                    warnings.add("the RUN line at " + call.line().number() + " no longer checks "
                            + (Listing.SECTIONS.contains(part) ? part : "'" + part + "', which is not in its output"));
                }
            }
        }
        return List.copyOf(warnings);
    }
}
