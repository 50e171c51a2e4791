package dev.runline.harness.triage.reduce.miscompile;

import dev.runline.harness.triage.reduce.candidate.Diagnosis;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.passes.OptCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A way from a test's module to a run of it. */
public record Way(TestedTools tools, Optional<OptCommand> opt, BackEnd backEnd, List<String> flags) {
    public enum BackEnd {
        LLI,
        LLC,
        CBE
    }

    public static Way of(TestedTools tools, BackEnd backEnd, String... flags) {
        return new Way(tools, Optional.empty(), backEnd, List.of(flags));
    }

    public String stage() {
        return switch (backEnd) {
            case LLI -> Diagnosis.JIT;
            case LLC -> Diagnosis.CODE_GENERATOR;
            case CBE -> "C back end";
        };
    }

    public Way after(OptCommand command) {
        return new Way(tools, Optional.of(command), backEnd, flags);
    }

    public Way with(TestedTools others) {
        return new Way(others, opt, backEnd, flags);
    }

    Way withFlags(List<String> others) {
        return new Way(tools, opt, backEnd, others);
    }

    public List<String> commands() {
        return commands("", "", "cc");
    }

    /** The program's command stands between {@code before} and {@code after}. */
    List<String> commands(String before, String after, String linker) {
        var lines = new ArrayList<String>();
        String input = " %s";
        String pipe = "";
        if (opt.isPresent() && after.isEmpty()) {
            pipe = opt.get().line("-S") + " | ";
            input = "";
        } else if (opt.isPresent()) {
            lines.add(opt.get().line("-o %t.bc"));
            input = " %t.bc";
        }
        String options = flags.stream().map(flag -> " " + flag).collect(Collectors.joining());
        lines.addAll(
                switch (backEnd) {
                    case LLI -> List.of(pipe + before + "lli" + options + input + after);
                    case LLC ->
                        List.of(
                                pipe + "llc" + options + " -filetype=obj -relocation-model=pic" + input + " -o %t.o",
                                linker + " %t.o -o %t -lm",
                                before + "%t" + after);
                    case CBE ->
                        List.of(
                                pipe + "cbe" + input + " -o %t.c",
                                "cc -w -c %t.c -o %t.o",
                                linker + " %t.o -o %t -lm",
                                before + "%t" + after);
                });
        return lines;
    }
}
