package dev.runline.reports.runs;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.bisect.Culprit;
import dev.runline.harness.triage.checkout.Commit;
import dev.runline.harness.triage.checkout.Git;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What a bisection found for one or more tests, with the commits' authors and subjects.
 *
 * @param reasons one line for each test
 */
public record Cause(Culprit.Status status, List<Commit> commits, Map<String, String> reasons) {
    /** The name under which the build itself is bisected. */
    public static final String BUILD = "build";

    private static final int MOST_LISTED = 20;

    /** Those with a culprit first. */
    public static List<Cause> of(List<Culprit> culprits, Git git) throws IOException {
        Map<String, Commit> known = git.describe(
                culprits.stream().flatMap(culprit -> culprit.commits().stream()).toList());
        var causes = new LinkedHashMap<List<Object>, Cause>();
        for (Culprit culprit :
                culprits.stream().sorted(Comparator.comparing(Culprit::status)).toList()) {
            causes.computeIfAbsent(
                            List.of(culprit.status(), culprit.commits()),
                            key -> new Cause(
                                    culprit.status(),
                                    culprit.commits().stream()
                                            .map(id -> known.getOrDefault(id, new Commit(id, "", "")))
                                            .toList(),
                                    new TreeMap<>()))
                    .reasons
                    .put(culprit.test(), culprit.reason());
        }
        return List.copyOf(causes.values());
    }

    public String title() {
        return switch (status) {
            case FOUND ->
                commits.size() == 1
                        ? "First bad commit"
                        : "The first bad commit is one of these, of which only the last can be tested";
            case ADDED -> "Fails since it was added, renamed or enabled";
            case NARROWED ->
                commits.isEmpty()
                        ? "No commit is known"
                        : commits.size() == 1
                                ? "Suspected commit"
                                : "One of these " + commits.size() + " commits is suspected";
            case FLAKY ->
                "Flaky, so no commit is to blame" + (commits.isEmpty() ? "" : "; both passes and fails at this one");
            case NOT_BAD -> "Not bad when this commit is built again";
            case NEVER_GOOD -> "Bad already at this commit";
            case UNTESTABLE -> "Cannot be tested at this commit";
        };
    }

    public List<Commit> listed() {
        return commits.subList(0, Math.min(MOST_LISTED, commits.size()));
    }

    /** {@code remark} follows the title. */
    public String text(String remark) {
        var lines = new ArrayList<>(List.of(title() + remark + ":"));
        listed().forEach(commit ->
                lines.add("  " + Commit.abbreviate(commit.id()) + "  " + commit.author() + "  " + commit.subject()));
        lines.addAll(
                commits.size() > MOST_LISTED
                        ? List.of("  and " + (commits.size() - MOST_LISTED) + " more")
                        : List.of());
        reasons.forEach((test, reason) -> lines.add("    " + test + (reason.isEmpty() ? "" : ": " + reason)));
        return lines.stream()
                .map(line -> Utf8.withoutControls(line).replace('\n', ' ').stripTrailing() + "\n")
                .collect(Collectors.joining());
    }

    /** Only a search that has ended names culprits. */
    public static String json(List<Culprit> culprits) {
        Map<Boolean, List<Map<String, Object>>> entries = culprits.stream()
                .collect(Collectors.partitioningBy(
                        culprit -> culprit.status().namesCulprit(),
                        Collectors.mapping(
                                culprit -> Json.of(
                                        "test",
                                        culprit.test(),
                                        "commits",
                                        culprit.commits(),
                                        "status",
                                        culprit.status().name().toLowerCase(Locale.ROOT),
                                        "reason",
                                        culprit.reason()),
                                Collectors.toList())));
        return Json.pretty(Json.of(
                "culprits",
                entries.getOrDefault(true, List.of()),
                "undecided",
                entries.getOrDefault(false, List.of())));
    }
}
