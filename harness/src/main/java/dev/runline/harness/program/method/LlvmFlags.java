package dev.runline.harness.program.method;

import dev.runline.harness.program.build.BuildStep;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Carries the optimization level and {@code -mllvm} options from clang's flags over to the tools that act on them. */
final class LlvmFlags {
    private static final String PASS_ON = "-mllvm";

    private final Set<String> options = new LinkedHashSet<>();
    private String level = "-O2";

    LlvmFlags(List<List<String>> flagsOfEachSource) {
        for (List<String> flags : flagsOfEachSource) {
            for (Iterator<String> each = flags.iterator(); each.hasNext(); ) {
                String flag = each.next();
                if (flag.equals(PASS_ON) && each.hasNext()) {
                    options.add(each.next());
                } else if (flag.equals("-fenable-matrix")) {
                    options.add("-enable-matrix");
                } else if (flag.matches("-O([0-3szg]?|fast)")) {
                    level = flag.equals("-Ofast") ? "-O3" : flag.matches("-Og?") ? "-O1" : flag;
                }
            }
        }
    }

    /** The user's own flags replace the level if they name one, or name passes. */
    List<String> forOpt(List<String> own) {
        boolean chosen = own.stream().anyMatch(flag -> flag.matches("-O.|--?passes(=.*)?"));
        return BuildStep.words(chosen ? List.of() : level, List.copyOf(options), own);
    }

    List<String> forCodeGenerator(List<String> own) {
        boolean chosen = own.stream().anyMatch(flag -> flag.matches("-O=?\\d"));
        return BuildStep.words(chosen ? List.of() : level.matches("-O[sz]") ? "-O2" : level, List.copyOf(options), own);
    }

    /** The flags that gcc can take. */
    static List<String> without(List<String> flags) {
        var kept = new ArrayList<String>();
        for (int i = 0; i < flags.size(); i++) {
            if (flags.get(i).equals(PASS_ON)) {
                i++;
            } else {
                kept.add(flags.get(i));
            }
        }
        return kept;
    }
}
