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
    private static final Pattern IF = Pattern.compile(
            "if\\s+(?:\\{\\s*)?\\[\\s*(llvm_supports_target|llvm_gcc_supports)\\s+\"?([\\w+-]+)\"?\\s*]\\s*(?:}\\s*)?(?:then\\s+)?\\{");
    private static final int MAX_PATTERNS = 1000;

    /** That the compiler has a target, or else that its front end has a language. */
    record Guard(boolean isTarget, String name) {}

    /**
     * Files that match a pattern are tests, if all of the guards hold.
     *
     * @param inTcl whether their RUN lines are for Tcl's exec, and not for a shell
     */
    record Selection(List<String> patterns, List<Guard> guards, boolean inTcl) {
        boolean selects(String file) {
            return !file.startsWith(".") && patterns.stream().anyMatch(pattern -> Glob.matches(pattern, file));
        }
    }

    private DgFile() {}

    static List<Selection> read(Path file) {
        var selections = new ArrayList<Selection>();
        var guards = new ArrayDeque<Guard>();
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
                            patterns(run.group(run.group(1) != null ? 1 : 2), line),
                            List.copyOf(guards),
                            rest.startsWith("RunLLVMTests")));
                    length = run.end();
                } else if (condition.lookingAt()) {
                    guards.push(new Guard(condition.group(1).equals("llvm_supports_target"), condition.group(2)));
                    opened = line;
                    length = condition.end();
                } else if (rest.startsWith("}") && !guards.isEmpty()) {
                    guards.pop();
                } else if (!rest.startsWith(";")) {
                    throw line.refuse(
                            "dg.exp may hold load_lib, llvm-runtest or RunLLVMTests on a glob, and an if on llvm_supports_target or llvm_gcc_supports");
                }
                rest = rest.substring(length).strip();
            }
        }
        if (opened != null && !guards.isEmpty()) {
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
