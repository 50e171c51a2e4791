package dev.runline.reports.history;

import dev.runline.harness.support.result.TestName;
import java.util.List;
import java.util.Map;

/** Tests over a row of one machine's runs, oldest first. */
public record Timeline(List<StoredRun> runs, Map<TestName, Track> tracks) {
    public static final Timeline EMPTY = new Timeline(List.of(), Map.of());
}
