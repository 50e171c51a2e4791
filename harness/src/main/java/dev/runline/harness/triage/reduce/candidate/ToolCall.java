package dev.runline.harness.triage.reduce.candidate;

import dev.runline.harness.fragment.lint.LooseCommand;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.support.text.ShellQuoting;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One command of a test's RUN line, with its words as they are written.
 *
 * @param line its index among the test's commands
 */
public record ToolCall(TestFile test, int line, LooseCommand command) {
    public static List<ToolCall> all(TestFile test) {
        return IntStream.range(0, test.commands().size())
                .boxed()
                .flatMap(line -> LooseCommand.in(test.commands().get(line), Dialect.BASH).stream()
                        .filter(command ->
                                !command.nested() && !command.program().isEmpty())
                        .map(command -> new ToolCall(test, line, command)))
                .toList();
    }

    public String tool() {
        return command.program();
    }

    public boolean is(String llvmName) {
        return CommandWords.is(tool(), llvmName);
    }

    private String text() {
        return test.commands().get(line);
    }

    private List<String> words(int from, int to) {
        return command.words().subList(from, to).stream()
                .map(word -> text().substring(word.start(), word.end()))
                .toList();
    }

    /** The tool, with any variables that are set for it, and without {@code not}. */
    public List<String> start() {
        return words(0, command.programIndex() + 1).stream()
                .filter(word -> !word.matches("(.*/)?not|!|--crash"))
                .toList();
    }

    public List<String> arguments() {
        return words(command.programIndex() + 1, command.words().size());
    }

    /** The arguments without the files that it reads and writes. */
    public List<String> options() {
        var options = new ArrayList<String>();
        for (Iterator<String> words = arguments().iterator(); words.hasNext(); ) {
            String word = words.next();
            if (word.equals("-o") && words.hasNext()) {
                words.next();
            } else if (!word.matches("-|%s|%t\\S*|-o=.*")) {
                options.add(word);
            }
        }
        return options;
    }

    /** The test's file or scratch file that it reads, or nothing if that is a pipe or not known. */
    public Optional<String> input() {
        Stream<String> named = IntStream.range(0, arguments().size())
                .filter(i -> i == 0 || !arguments().get(i - 1).equals("-o"))
                .mapToObj(arguments()::get);
        return Stream.concat(named, stdin())
                .filter(word -> word.matches("%s|%t\\S*"))
                .findFirst();
    }

    /** The commands before it, which leave what it reads in {@link CandidateRun#PRODUCT}. */
    public TestFile untilInput() {
        String before = text().substring(0, command.words().get(0).start());
        var lines = new ArrayList<>(test.commands().subList(0, line));
        lines.add(before + "cat " + input().orElse("") + " > " + CandidateRun.PRODUCT);
        return test.withCommands(lines).withChecks(List.of());
    }

    public boolean isMeantToCrash() {
        return words(0, command.programIndex()).contains("--crash");
    }

    /** The test up to this call, which has no {@code not} and sends its output nowhere. */
    public TestFile asLast() {
        var lines = new ArrayList<>(test.commands().subList(0, line));
        lines.add(text().substring(0, command.words().get(0).start())
                + String.join(" ", BuildStep.words(start(), arguments()))
                + stdin().map(file -> " < " + file).findFirst().orElse(""));
        return test.withCommands(lines).withChecks(List.of());
    }

    private Stream<String> stdin() {
        return command.redirected().stream()
                .filter(word ->
                        text().substring(0, word.start()).stripTrailing().endsWith("<"))
                .map(word -> text().substring(word.start(), word.end()));
    }

    /** The test, with this call started by another command, such as {@code timeout 5}. */
    public TestFile under(String wrapper) {
        return with(Stream.concat(
                        Stream.of(wrapper),
                        words(command.programIndex(), command.words().size()).stream())
                .toList());
    }

    /** The test, with a shell's command after this call, whose status it finds in {@code $?}. lit's own shell has no such thing. */
    public TestFile followedBy(String shellCommand) {
        return under("sh -c " + ShellQuoting.quote("\"$@\"; " + shellCommand) + " sh");
    }

    public static ToolCall last(TestFile test) {
        List<ToolCall> calls = all(test);
        return calls.get(calls.size() - 1);
    }

    /** The test, with these words for its tool and arguments. */
    public TestFile with(List<String> words) {
        var lines = new ArrayList<>(test.commands());
        int start = command.words().get(command.programIndex()).start();
        var rest = new StringBuilder(text());
        for (int i = command.words().size() - 1; i >= command.programIndex(); i--) {
            LooseCommand.Token word = command.words().get(i);
            rest.delete(i > command.programIndex() ? word.start() - 1 : start, word.end());
        }
        lines.set(line, rest.insert(start, String.join(" ", words)).toString());
        return test.withCommands(lines);
    }
}
