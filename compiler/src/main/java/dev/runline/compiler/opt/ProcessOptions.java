package dev.runline.compiler.opt;

import dev.runline.compiler.llvm.GlobalOptions;
import java.util.ArrayList;
import java.util.List;

/** Keeps LLVM's process-wide options right for each command that the process runs. */
final class ProcessOptions {
    private static List<String> kept = List.of();
    private static boolean spent;

    private ProcessOptions() {}

    /** Sets the options, or returns false after LLVM has said what is wrong with them. */
    static boolean apply(List<Flag> flags) {
        List<String> lasting = new ArrayList<>();
        List<String> passing = new ArrayList<>();
        for (Flag flag : flags) {
            if (OptionTable.isResettable(flag.name())) {
                passing.addAll(flag.words());
            } else {
                lasting.addAll(flag.words());
                spent |= OptionTable.isStateful(flag.name());
            }
        }
        if (!lasting.equals(kept)) {
            if (!kept.isEmpty()) {
                throw new IllegalStateException("this process has run opt with " + kept + ", so not with " + lasting);
            }
            kept = lasting;
            if (!GlobalOptions.get().parse("opt", lasting)) {
                spent = true;
                return false;
            }
        }
        return passing.isEmpty() || GlobalOptions.get().parse("opt", passing);
    }

    /** Undoes the options that are not part of the state key. */
    static void reset(List<Flag> flags) {
        for (Flag flag : flags) {
            if (OptionTable.isResettable(flag.name())) {
                GlobalOptions.get().reset(flag.name());
            }
        }
    }

    /** Notes that a later command might not behave here as in a new process. */
    static void spend() {
        spent = true;
    }

    static boolean isSpent() {
        return spent;
    }
}
