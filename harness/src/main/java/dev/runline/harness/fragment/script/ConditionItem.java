package dev.runline.harness.fragment.script;

import java.util.List;

/** One of the comma-separated items of an XFAIL, REQUIRES or UNSUPPORTED line. */
public record ConditionItem(int line, String text) {
    /** The features that it names outright; none if it is not one of lit's conditions. */
    public List<String> features() {
        try {
            return Condition.parse(text).names();
        } catch (IllegalArgumentException notACondition) {
            return List.of();
        }
    }
}
