package dev.runline.harness.program.model;

import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.shell.syntax.ParsedLine;
import dev.runline.harness.shell.syntax.Redirect;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.shell.syntax.SimpleCommand;
import dev.runline.harness.shell.syntax.Word;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A command line that needs no shell: words, with quotes and backslashes, and at most one {@code < file}. */
public record CommandText(List<String> words, Optional<String> stdin) {
    /** Empty if the text has an open quote or needs a shell. */
    public static Optional<CommandText> parse(String text) {
        // After a first word, since these may be arguments alone.
        if (text.contains("\n")
                || !(ShellParser.parse("x " + text, Dialect.BASH) instanceof ParsedLine.Pipelines line)
                || line.pipelines().size() > 1
                || line.pipelines().get(0).commands().size() > 1) {
            return Optional.empty();
        }
        SimpleCommand command = line.pipelines().get(0).commands().get(0);
        Optional<Word> stdin = command.redirects().stream()
                .flatMap(redirect -> redirect instanceof Redirect.ToFile from && from.fd() == 0
                        ? Stream.of(from.file())
                        : Stream.empty())
                .findFirst();
        boolean plain = command.redirects().size() == (stdin.isPresent() ? 1 : 0)
                && Stream.concat(command.words().stream(), stdin.stream()).allMatch(word -> word.glob() == null);
        return Optional.of(new CommandText(
                        command.words().stream().skip(1).map(Word::text).toList(), stdin.map(Word::text)))
                .filter(unused -> plain);
    }
}
