package dev.runline.harness.fragment.bless;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.lint.LooseCommand;
import dev.runline.harness.shell.RunLine;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A call of {@code diff} or {@code cmp} that holds what the test made against a file of expected output.
 *
 * @param input what the test made; {@code -} for stdin
 * @param expected a file outside the scratch folder, or one that {@code split-file} cuts from the test
 */
record DiffCall(RunLine line, LooseCommand.Token word, String input, Path expected, List<String> flags) implements Tap {
    private static final Pattern KNOWN_FLAG = Pattern.compile(
            "-[abBciqsuwZ]+|-[UC]\\d+|--(strip-trailing-cr|text|brief|unified.*|color.*|ignore-(all-space|space-change|case|blank-lines))");

    /** Empty for any other command, and where it is not plain which side is the expected one. */
    static Optional<DiffCall> of(RunLine line, LooseCommand command, Fragment test, TestText text) {
        if (!command.program().matches("diff|cmp") || command.isNegated() || command.nested()) {
            return Optional.empty();
        }
        var words = command.words().stream()
                .skip(command.programIndex() + 1L)
                .map(LooseCommand.Token::text)
                .collect(Collectors.partitioningBy(word -> word.startsWith("-") && word.length() > 1));
        List<String> flags = requireNonNull(words.get(true));
        List<String> operands = requireNonNull(words.get(false));
        if (operands.size() != 2
                || !flags.stream().allMatch(KNOWN_FLAG.asMatchPredicate())
                || String.join("", operands).matches(".*[$*`\0].*")) {
            return Optional.empty();
        }
        List<String> kept =
                operands.stream().filter(operand -> isKept(operand, test, text)).toList();
        return kept.size() != 1
                ? Optional.empty()
                : Optional.of(new DiffCall(
                        line,
                        command.words().get(command.programIndex()),
                        operands.get(1 - operands.indexOf(kept.get(0))),
                        test.setup().directory().resolve(kept.get(0)).normalize(),
                        flags));
    }

    private static boolean isKept(String operand, Fragment test, TestText text) {
        Path file = test.setup().directory().resolve(operand).normalize();
        if (operand.equals("-") || file.startsWith("/dev") || Files.isDirectory(file)) {
            return false;
        }
        return text.part(file).isPresent()
                || (operand.startsWith("/")
                        && !file.startsWith(requireNonNull(test.temporary().getParent())));
    }

    /** Whether the call would find no difference. */
    boolean accepts(String wanted, String actual) {
        return comparable(wanted).equals(comparable(actual));
    }

    private String comparable(String text) {
        String left = has("", "strip-trailing-cr") ? text.replace("\r\n", "\n") : text;
        left = has("bZ", "ignore-space-change") ? left.replaceAll("[ \t\r]+(?=\n|$)", "") : left;
        left = has("b", "ignore-space-change") ? left.replaceAll("[ \t]+", " ") : left;
        left = has("w", "ignore-all-space") ? left.replaceAll("[ \t\r]", "") : left;
        left = has("B", "ignore-blank-lines") ? left.replaceAll("(?m)^\n", "") : left;
        return has("i", "ignore-case") ? left.toLowerCase(Locale.ROOT) : left;
    }

    private boolean has(String letters, String name) {
        return flags.stream()
                .anyMatch(flag -> flag.startsWith("--")
                        ? flag.equals("--" + name)
                        : flag.chars().anyMatch(c -> letters.indexOf(c) >= 0));
    }
}
