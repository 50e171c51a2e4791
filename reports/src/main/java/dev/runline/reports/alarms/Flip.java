package dev.runline.reports.alarms;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.history.Timeline;
import dev.runline.reports.history.Track;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A test that goes between passing and failing with no cause to be seen.
 *
 * @param latest the last run that gave evidence of that
 */
public record Flip(TestName test, int flips, String evidence, StoredRun latest) {
    /** A commit that breaks a test and one that mends it make two flips. Twice that, this close together, is chance. */
    private static final int RESTLESS = 4;

    private static final int SPAN = 20;

    public static List<Flip> in(Timeline timeline) {
        return timeline.tracks().values().stream()
                .flatMap(track -> of(track, timeline.runs()).stream())
                .toList();
    }

    private static Optional<Flip> of(Track track, List<StoredRun> runs) {
        var flips = new ArrayList<Integer>();
        String evidence = "";
        int latest = -1;
        int previous = -1;
        boolean failed = false;
        for (int run = 0; run < runs.size(); run++) {
            Verdict verdict = track.verdict(run).orElse(Verdict.UNSUPPORTED);
            if (verdict == Verdict.UNSUPPORTED) {
                continue;
            }
            String found = verdict == Verdict.FLAKYPASS ? "passed only when tried again" : "";
            if (previous >= 0 && verdict.isFailure() != failed) {
                flips.add(run);
                if (runs.get(run).isRepeatOf(runs.get(previous))) {
                    found = "passed and failed at one commit";
                } else if (track.hasSameBinaries(previous, run)) {
                    found = "passed and failed with identical binaries";
                } else if (flips.size() >= RESTLESS && run - flips.get(flips.size() - RESTLESS) < SPAN) {
                    found = "flipped " + RESTLESS + " times within " + SPAN + " runs";
                }
            }
            if (!found.isEmpty()) {
                evidence = found;
                latest = run;
            }
            previous = run;
            failed = verdict.isFailure();
        }
        return latest < 0
                ? Optional.empty()
                : Optional.of(new Flip(track.name(), flips.size(), evidence, runs.get(latest)));
    }
}
