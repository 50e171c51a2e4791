package dev.runline.harness.fragment.bless;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds the versions of tools in their output. A check that pinned one would fail at the next release. */
final class Versions {
    /** Each group is a span that may vary: a vendor's name, a number, or all that a compiler says after its number. */
    private static final Pattern VERSION =
            Pattern.compile("((?:\\b\\w+ ){0,2})\\b(?:clang|flang|LLVM) version (\\d[^\"]*)"
                    + "|(?:GCC: |\\b(?:gcc|g\\+\\+|cc|GNU \\w+) (?=\\()|GNU C[\\w+]* )(?=[^\"]*\\d\\.\\d)([^\"]+)"
                    + "|(?<![.\\w-])[vV]ersion:? (v?\\d+\\.\\d[\\w.+~-]*(?: \\([^()\"]*\\))?)");

    private Versions() {}

    /** The end of each span that may vary, by its start. A span may be empty. */
    static Map<Integer, Integer> in(String line) {
        var spans = new HashMap<Integer, Integer>();
        for (MatchResult found : VERSION.matcher(line).results().toList()) {
            for (int group = 1; group <= found.groupCount(); group++) {
                if (found.group(group) != null) {
                    spans.put(found.start(group), found.end(group));
                }
            }
        }
        return spans;
    }
}
