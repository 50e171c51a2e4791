package dev.runline.harness.triage.checkout;

import java.util.HexFormat;

/** A commit that a run was the first on its machine to include. */
public record Commit(String id, String author, String subject) {
    /** A git hash cut to ten digits; any other name as it is. */
    public static String abbreviate(String id) {
        return id.length() >= 40 && id.chars().limit(40).allMatch(HexFormat::isHexDigit)
                ? id.substring(0, 10) + id.substring(id.indexOf('-') < 0 ? id.length() : id.indexOf('-'))
                : id;
    }
}
