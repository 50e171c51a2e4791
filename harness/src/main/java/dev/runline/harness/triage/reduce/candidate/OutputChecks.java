package dev.runline.harness.triage.reduce.candidate;

import java.util.ArrayList;
import java.util.List;

/** FileCheck's directives for a program's right output. */
public final class OutputChecks {
    private static final int SHORT = 40;
    private static final int MAX_LINES = 2000;

    private OutputChecks() {}

    /** Of a long output, only the lines up to its first difference from the wrong one. */
    public static List<String> of(String right, String wrong) {
        List<String> lines = right.stripTrailing().lines().toList();
        List<String> others = wrong.lines().toList();
        int same = 0;
        while (same < Math.min(lines.size(), others.size()) && lines.get(same).equals(others.get(same))) {
            same++;
        }
        int end = lines.size() <= SHORT ? lines.size() : Math.min(lines.size(), same + 1);
        var checks = new ArrayList<String>();
        for (String line : lines.subList(Math.max(0, end - MAX_LINES), end)) {
            String next = checks.isEmpty() ? "" : "-NEXT";
            if (!line.isBlank()) {
                checks.add(next + (line.contains("{{") || line.contains("[[") ? "{LITERAL}: " : ": ") + line.strip());
            } else if (!checks.isEmpty()) {
                checks.add(line.isEmpty() ? "-EMPTY:" : "-NEXT: {{ *}}");
            }
        }
        // Else the first line could be found further down.
        if (!checks.isEmpty() && end <= MAX_LINES) {
            checks.add(0, "-NOT: {{.}}");
        }
        if (!checks.isEmpty() && same >= lines.size() && others.size() > lines.size()) {
            checks.add("-NOT: {{.}}");
        }
        return checks;
    }
}
