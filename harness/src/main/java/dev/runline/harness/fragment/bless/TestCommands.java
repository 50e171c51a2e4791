package dev.runline.harness.fragment.bless;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.filecheck.options.UsageException;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.lint.CheckCalls;
import dev.runline.harness.fragment.lint.LooseCommand;
import dev.runline.harness.fragment.lint.OptionsVariable;
import dev.runline.harness.shell.RunLine;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A test's command lines, and the calls of FileCheck in them. */
final class TestCommands {
    private final Fragment test;
    private final List<RunLine> lines = new ArrayList<>();

    private final List<FileCheckCall> calls = new ArrayList<>();

    TestCommands(Fragment test, String text) throws IOException, Refusal {
        this.test = test;
        for (RunLine line : test.runLines(text)) {
            int last = lines.size() - 1;
            if (last >= 0 && lines.get(last).text().endsWith("\\")) {
                lines.set(last, lines.get(last).with(lines.get(last).text() + "\n" + line.text()));
            } else {
                lines.add(line);
            }
        }
        var variable = new OptionsVariable(
                test.setup().toolbox().environment().get(OptionsVariable.NAME).orElse(""));
        boolean mayHideFailure = false;
        for (RunLine line : lines) {
            mayHideFailure |= line.text().replaceAll("'[^']*'|\"[^\"]*\"", "").contains("||");
            boolean crashes = false;
            for (LooseCommand command :
                    LooseCommand.in(line.text(), test.setup().shell().dialect())) {
                crashes |= command.words().subList(0, command.programIndex()).stream()
                        .anyMatch(word -> word.text().equals("--crash"));
                String obstacle = command.isNegated()
                        ? "this FileCheck is expected to fail"
                        : command.nested()
                                ? "a failure inside 'sh -c' or '$(...)' could go unseen; call FileCheck from the RUN line itself"
                                : crashes
                                        ? "the command is expected to crash"
                                        : mayHideFailure
                                                ? "'||' could hide a failure or a crash; use 'not' for a command that must fail"
                                                : "";
                read(line, command, variable.valueFor(command), obstacle);
            }
        }
    }

    List<RunLine> lines() {
        return lines;
    }

    List<FileCheckCall> calls() {
        return calls;
    }

    private void read(RunLine line, LooseCommand command, String variable, String obstacle) throws Refusal {
        int index = CheckCalls.indexIn(command);
        if (index < 0) {

            return;
        }
        List<String> arguments = command.words().stream()
                .skip(index + 1L)
                .map(LooseCommand.Token::text)
                .toList();
        try {
            var options = FileCheckOptions.parse(
                    arguments,
                    Map.of(OptionsVariable.NAME, variable),
                    test.setup().directory());
            if ((options.checkFile() + options.inputFile() + options.checkPrefixes())
                    .replace(test.file().toString(), "")
                    .replace(test.setup().scratch().parent().toString(), "")
                    .contains("$")) {
                throw new Refusal(line.number(), "FileCheck's files or prefixes come from a shell variable");
            }
            options.validate();
            if (test.setup()
                    .directory()
                    .resolve(options.checkFile())
                    .normalize()
                    .equals(test.file())) {
                calls.add(new FileCheckCall(line, command.words().get(index), options, obstacle));
            }
        } catch (UsageException | InvalidPathException e) {
            throw new Refusal(
                    line.number(),
                    String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
    }
}
