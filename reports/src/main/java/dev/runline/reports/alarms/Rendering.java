package dev.runline.reports.alarms;

import dev.runline.harness.triage.checkout.Commit;
import java.util.List;

/** A comparison as {@code compare} and {@code bench} show it, with the names of its two sides. */
public record Rendering(String before, String after, Comparison comparison, List<Commit> commits) {
    /** For a terminal; {@code all} lists every measurement, and not only the significant ones. */
    public String text(boolean all) {
        return AlarmText.of(
                        comparison, all ? comparison.measured() : comparison.significant(), commits, Integer.MAX_VALUE)
                + comparison.headline() + ". " + comparison.caveats() + "\n";
    }

    public String json() {
        return AlarmJson.of(comparison, commits);
    }
}
