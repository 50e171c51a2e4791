package dev.runline.harness.triage.checkout;

import java.io.IOException;
import java.time.Instant;
import java.util.List;

/**
 * The commits that a tree has gained since it was last tested.
 *
 * @param commits newest first
 * @param doubt why the list may not be what changed, or empty
 */
public record NewCommits(List<Commit> commits, String doubt) {
    public static final NewCommits NONE = new NewCommits(List.of(), "");

    /** {@code last} is the commit that was tested at the time {@code tested}. */
    public static NewCommits since(String last, Instant tested, Git git) throws IOException {
        String hash = last.replace(Git.DIRTY, "");
        String name = "the last run's commit, " + Commit.abbreviate(hash) + ", ";
        if (!git.has(hash)) {
            if (!hash.matches("\\p{XDigit}{40,64}")) {
                return NONE;
            }
            return new NewCommits(
                    git.after(tested),
                    name
                            + (git.isShallow()
                                    ? "is not in this shallow clone ('git fetch --unshallow' gets it)"
                                    : "is gone, so the history was rewritten")
                            + ". The commits that are listed are those that the clone has from after that run.");
        }
        int lost = git.parents("HEAD", hash).size();
        return new NewCommits(
                git.between(hash, "HEAD"),
                lost == 0
                        ? ""
                        : name + "does not lead to this one: the history was rewritten, or this is another branch. "
                                + lost + " of its commits are missing here.");
    }
}
