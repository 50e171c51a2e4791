package dev.runline.harness.triage.reduce.passes;

import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.ReductionContext;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A use of opt, without its input and output.
 *
 * @param start the tool and its other options, as they stand in a RUN line
 */
public record OptCommand(List<String> start, PassPipeline pipeline) {
    private static final Pattern LEVEL = Pattern.compile("default<(O[0-3sz])>");

    /** With its passes spelt out as far as the tools can tell. {@code arguments} are as they stand in a RUN line. */
    public static OptCommand of(List<String> tool, List<String> arguments, ReductionContext context)
            throws IOException {
        var start = new ArrayList<>(tool);
        var given = new ArrayList<String>();
        for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
            String word = words.next();
            String flag = word.replaceAll("['\"]", "").replaceFirst("^--", "-");
            if (flag.matches("-O[0-3sz]")) {
                given.add("default<" + flag.substring(1) + ">");
            } else if (flag.matches("-(passes|p)=.*")) {
                given.add(flag.substring(flag.indexOf('=') + 1));
            } else if (flag.matches("-passes|-p") && words.hasNext()) {
                given.add(words.next().replaceAll("['\"]", ""));
            } else if (!flag.matches("-S|-disable-output|-f")) {
                start.add(word);
            }
        }
        if (given.isEmpty()) {
            List<String> old = context.search()
                    .filter(start.subList(tool.size(), start.size()), flag -> isPass(tool, flag, context));
            old.forEach(flag -> given.add("module(" + flag.replaceFirst("^-+", "") + ")"));
            start.removeAll(old);
        }
        var command = new OptCommand(start, PassPipeline.parse(String.join(",", given)));
        return command.with(new OptCommand(
                        start.stream()
                                .filter(word -> !word.matches("%[st].*|-o?"))
                                .toList(),
                        command.pipeline)
                .spelt(context));
    }

    private static boolean isPass(List<String> tool, String flag, ReductionContext context) throws IOException {
        return flag.matches("--?[a-z][-a-z0-9]*")
                && context.run(TestFile.ofIr(
                                List.of(String.join(" ", tool) + " -passes=" + flag.replaceFirst("^-+", "")
                                        + " -disable-output %s"),
                                ""))
                        .passed();
    }

    /** The embedded opt cannot print a pipeline, but its clang has nearly the same ones. */
    private PassPipeline spelt(ReductionContext context) throws IOException {
        Optional<String> printed = context.produce(
                TestFile.ofIr(List.of(line("-print-pipeline-passes -disable-output > " + CandidateRun.PRODUCT)), ""));
        String text = printed.orElse(pipeline.text());
        for (MatchResult level : LEVEL.matcher(text).results().toList()) {
            String ask = "clang -w -" + level.group(1)
                    + " -mllvm -print-pipeline-passes -emit-llvm -c %s -o /dev/null > " + CandidateRun.PRODUCT;
            Optional<String> passes = context.produce(TestFile.ofIr(List.of(ask), ""));
            text = text.replace(level.group(), passes.map(String::strip).orElse(level.group()));
        }
        var passes = new ArrayList<>(PassPipeline.parse(text.strip()).passes());
        passes.removeIf(pass -> pass.name().matches("verify|print|Bitcode.*|coro-cond"));
        var spelt = new PassPipeline(passes);
        return context.run(TestFile.ofIr(List.of(with(spelt).line("-disable-output")), ""))
                        .passed()
                ? spelt
                : pipeline;
    }

    public OptCommand with(PassPipeline other) {
        return new OptCommand(start, other);
    }

    /** A RUN line that reads the test. */
    public String line(String output) {
        String passes = ShellQuoting.quote(pipeline.text());
        return (String.join(" ", start) + " -passes=" + passes + " %s " + output).strip();
    }

    /** The module after the passes, unless they fail. */
    public Optional<String> apply(String module, ReductionContext context) throws IOException {
        return pipeline.size() == 0
                ? Optional.of(module)
                : context.produce(TestFile.ofIr(List.of(line("-S -o " + CandidateRun.PRODUCT)), module));
    }
}
