package dev.runline.cli.bisect;

import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;

/**
 * What is bisected for one test, and where it is found.
 *
 * @param path from the tree's root; empty for the folders that the settings name
 * @param metric empty if it is the verdict that went bad
 * @param change the logarithm of the metric's ratio between the two ends; 0 until that is measured
 */
record Subject(Step step, String path, String metric, double change, Copying copying) {
    /** Whether a commit that lacks the test's file gets the work tree's. */
    enum Copying {
        NEVER,
        UNLESS_IT_FAILS_AT_THE_GOOD_END,
        /** The bad commit lacks it too. */
        ALWAYS
    }

    static Subject parse(String text) {
        JsonNode json = JsonText.parse(text);
        return new Subject(
                Step.valueOf(json.get("step").text()),
                json.get("path").text(),
                json.get("metric").text(),
                json.get("change").number().orElse(0),
                Copying.valueOf(json.get("copying").text()));
    }

    String text() {
        return Json.compact(Json.members(this));
    }
}
