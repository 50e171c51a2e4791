package dev.runline.harness.fragment.bless;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.filecheck.options.UsageException;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.lint.CheckCalls;
import dev.runline.harness.fragment.lint.LooseCommand;
import dev.runline.harness.fragment.lint.OptionsVariable;
import dev.runline.harness.shell.RunLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A test's command lines, and the calls of FileCheck in them. */
final class TestCommands {
    private static final Pattern HIDING_OPERATOR = Pattern.compile("\\|\\||(?<![&<>|])&(?![&>])");

    private final Fragment test;
    private final List<RunLine> lines = new ArrayList<>();

    private final List<FileCheckCall> calls = new ArrayList<>();

    private final List<DiffCall> diffs = new ArrayList<>();
    private final Set<String> toolFolders = new LinkedHashSet<>();

    /** The words of every command but the {@link #diffs}. */
    private final List<String> otherWords = new ArrayList<>();

    TestCommands(Fragment test, TestText text) throws IOException, Refusal {
        this.test = test;
        for (RunLine line : test.runLines(text.withoutMark())) {
            int last = lines.size() - 1;
            if (last >= 0 && lines.get(last).text().endsWith("\\")) {
                lines.set(last, lines.get(last).with(lines.get(last).text() + "\n" + line.text()));
            } else {
                lines.add(line);
            }
        }
        var variable = new OptionsVariable(
                test.setup().toolbox().environment().get(OptionsVariable.NAME).orElse(""));
        String hider = "";
        for (RunLine line : lines) {
            Matcher operator = HIDING_OPERATOR.matcher(line.text().replaceAll("'[^']*'|\"[^\"]*\"|\\\\.", "x"));
            hider = operator.find() ? operator.group() : hider;
            boolean crashes = false;
            for (LooseCommand command :
                    LooseCommand.in(line.text(), test.setup().shell().dialect())) {
                crashes |= command.words().subList(0, command.programIndex()).stream()
                        .anyMatch(word -> word.text().equals("--crash"));
                hider = hider(command).orElse(hider);
                String obstacle = command.isNegated()
                        ? "this FileCheck is expected to fail"
                        : command.nested()
                                ? "a failure inside 'sh -c' or '$(...)' could go unseen; call FileCheck from the RUN line itself"
                                : crashes
                                        ? "the command is expected to crash"
                                        : !hider.isEmpty()
                                                ? "'" + hider
                                                        + "' could hide a failure or a crash; use 'not' for a command that must fail"
                                                : "";
                read(line, command, variable.valueFor(command), obstacle);
                Optional<DiffCall> diff =
                        obstacle.isEmpty() ? DiffCall.of(line, command, test, text) : Optional.empty();
                diff.ifPresentOrElse(diffs::add, () -> note(command));
            }
        }
    }

    /** The word that makes the shell take a crash of this command, or of later ones, for success. */
    private static Optional<String> hider(LooseCommand command) {
        List<String> words =
                command.words().stream().map(LooseCommand.Token::text).toList();
        if (command.program().equals("set")) {
            return Optional.of(String.join(" ", words))
                    .filter(set -> set.matches(".* \\+(\\w*e\\w*|o (errexit|pipefail))\\b.*"));
        }
        return command.program().matches("[ef]?grep|test|\\[\\[?|read|diff|cmp|FileCheck")
                ? Optional.empty()
                : words.subList(0, command.programIndex()).stream()
                        .filter(word -> word.matches("!|if|elif|while|until"))
                        .findFirst();
    }

    private void note(LooseCommand command) {
        Stream.concat(command.words().stream(), command.redirected().stream())
                .forEach(word -> otherWords.add(word.text()));
        String program = command.program().isEmpty()
                ? ""
                : command.words().get(command.programIndex()).text();
        if (program.startsWith("/")) {
            toolFolders.add(program.substring(0, program.lastIndexOf('/') + 1));
        }
    }

    List<DiffCall> diffs() {
        return diffs;
    }

    /** Those of the programs that are named by their whole paths. */
    Set<String> toolFolders() {
        return toolFolders;
    }

    /** Whether the file is the test itself, or something other than a comparison names it. */
    boolean readsElsewhere(Path file) {
        return isSame(file, test.file().toString())
                || otherWords.stream().anyMatch(word -> isSame(file, word))
                || otherWords.stream()
                        .anyMatch(word ->
                                word.matches("(?s)(.*[/=@])?" + Pattern.quote(String.valueOf(file.getFileName()))));
    }

    /** Whether any command names the file by its path. */
    boolean names(Path file) {
        return diffs.stream().anyMatch(call -> isSame(file, call.expected().toString()))
                || otherWords.stream().anyMatch(word -> isSame(file, word));
    }

    private boolean isSame(Path file, String word) {
        try {
            Path named = test.setup().directory().resolve(word.replaceFirst("^(-[\\w-]+=|@)", ""));
            return named.normalize().equals(file) || (Files.exists(named) && Files.isSameFile(named, file));
        } catch (IOException | InvalidPathException noSuchFile) {
            return false;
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
