package dev.runline.reports.alarms;

import dev.runline.harness.triage.checkout.Commit;
import java.util.List;

/** A comparison as {@code compare} and {@code bench} show it, with the names of its two sides. */
public record Rendering(String before, String after, Comparison comparison, List<Commit> commits) {
    private static final String NOTHING_MEASURED =
            "No metric was compared; a test's 'elapsed' is not one, and 'exec_time' in its 'metrics' is.";

    /** For a terminal; {@code all} lists every measurement, and not only the significant ones. */
    public String text(boolean all) {
        return AlarmText.of(
                        comparison, all ? comparison.measured() : comparison.significant(), commits, Integer.MAX_VALUE)
                + conclusion() + ". " + String.join("\n", notes()) + "\n";
    }

    public String json() {
        return AlarmJson.of(comparison, commits);
    }

    public String markdown(boolean all) {
        return AlarmMarkdown.of(this, all);
    }

    /** As the start of a sentence. */
    public String conclusion() {
        String words = AlarmText.oneLine(comparison.conclusion());
        return comparison.headline().isEmpty() ? Character.toUpperCase(words.charAt(0)) + words.substring(1) : words;
    }

    public List<String> notes() {
        return comparison.measured().isEmpty() ? List.of(NOTHING_MEASURED) : comparison.caveats();
    }
}
