package dev.runline.reports.pages;

import dev.runline.harness.triage.checkout.Commit;
import dev.runline.reports.history.StoredRun;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Links to commits on the sites whose addresses are known. */
final class Forge {
    private static final Pattern REMOTE =
            Pattern.compile("(?:(?:https?|ssh|git)://)?(?:\\w+@)?([a-z.]+)(?::\\d+/|[:/])([\\w.~/-]+?)(?:\\.git)?/?");
    private static final Map<String, String> COMMITS = Map.of(
            "github.com",
            "/commit/",
            "gitlab.com",
            "/-/commit/",
            "codeberg.org",
            "/commit/",
            "bitbucket.org",
            "/commits/",
            "git.sr.ht",
            "/commit/");

    private Forge() {}

    static Entry commit(StoredRun run, String commit) {
        return Entry.text(commit).showing(Commit.abbreviate(commit)).in("code").to(link(run, commit));
    }

    /** Empty for any other remote. */
    static String link(StoredRun run, String commit) {
        Matcher remote = REMOTE.matcher(run.facts().getOrDefault("repository", ""));
        return remote.matches() && COMMITS.containsKey(remote.group(1)) && commit.matches("\\p{XDigit}{7,64}")
                ? "https://" + remote.group(1) + "/" + remote.group(2) + COMMITS.get(remote.group(1)) + commit
                : "";
    }
}
