package dev.runline.harness.suite.dejagnu;

import dev.runline.harness.shell.syntax.Glob;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a folder's {@code dg.exp} selects. */
final class DgFile {
    static final String NAME = "dg.exp";

    private static final String FILES = "(?:\\$srcdir/\\$subdir/[^\\s\\]/$\\[]+\\s*)++";
    private static final String GLOB = "\\[\\s*glob\\s+(?:-nocomplain\\s+)?(" + FILES + ")]";
    private static final Pattern LOAD = Pattern.compile("load_lib\\s+\"?llvm(?:-dg)?\\.exp\"?");
    private static final Pattern RUN = Pattern.compile(
            "(?:llvm-runtest|RunLLVMTests)\\s+(?:\\[\\s*lsort\\s+" + GLOB + "\\s*]|" + GLOB + ")(?:\\s+\\$\\w+)*+");
    private static final Pattern IF =
            Pattern.compile("if\\s+\\{\\s*\\[\\s*llvm_supports_target\\s+\"?(\\w+)\"?\\s*]\\s*}\\s*\\{");
    private static final int MAX_PATTERNS = 1000;

    /** Files that match a pattern are tests, if the compiler has all of the targets. */
    record Selection(List<String> patterns, List<String> targets) {
        boolean selects(String file) {
            return !file.startsWith(".") && patterns.stream().anyMatch(pattern -> Glob.matches(pattern, file));
        }
    }

    private DgFile() {}

    static List<Selection> read(Path file) {
        var selections = new ArrayList<Selection>();
        var targets = new ArrayDeque<String>();
        TclLine opened = null;
        for (TclLine line : TclLine.read(file)) {
            for (String rest = line.text(); !rest.isEmpty() && !rest.startsWith("#"); ) {
                Matcher load = LOAD.matcher(rest);
                Matcher run = RUN.matcher(rest);
                Matcher condition = IF.matcher(rest);
                int length = 1;
                if (load.lookingAt()) {
                    length = load.end();
                } else if (run.lookingAt()) {
                    selections.add(new Selection(
                            patterns(run.group(run.group(1) != null ? 1 : 2), line), List.copyOf(targets)));
                    length = run.end();
                } else if (condition.lookingAt()) {
                    targets.push(condition.group(1));
                    opened = line;
                    length = condition.end();
                } else if (rest.startsWith("}") && !targets.isEmpty()) {
                    targets.pop();
                } else if (!rest.startsWith(";")) {
                    throw line.refuse(
                            "dg.exp may hold load_lib, llvm-runtest or RunLLVMTests on a glob, and if { [llvm_supports_target X] }");
                }
                rest = rest.substring(length).strip();
            }
        }
        if (opened != null && !targets.isEmpty()) {
            throw opened.refuse("its closing brace is missing");
        }
        return selections;
    }

    private static List<String> patterns(String files, TclLine line) {
        var done = new ArrayList<String>();
        var pending = new ArrayDeque<>(
                List.of(files.replace("$srcdir/$subdir/", " ").strip().split("\\s+")));
        while (!pending.isEmpty()) {
            String pattern = pending.pop();
            int close = pattern.indexOf('}');
            int open = pattern.lastIndexOf('{', close);
            if (open < 0) {
                done.add(pattern);
                continue;
            }
            for (String choice : pattern.substring(open + 1, close).split(",", -1)) {
                pending.push(pattern.substring(0, open) + choice + pattern.substring(close + 1));
            }
            if (done.size() + pending.size() > MAX_PATTERNS) {
                throw line.refuse("its braces make more than the limit of " + MAX_PATTERNS + " patterns");
            }
        }
        return done;
    }
}
