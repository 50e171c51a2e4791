package dev.runline.harness.fragment.lint;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.filecheck.options.UsageException;
import dev.runline.harness.fragment.lint.LooseCommand.Token;
import dev.runline.harness.support.text.ShellQuoting;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The calls of FileCheck among a test's commands. */
public final class CheckCalls {
    private static final Pattern NAME =
            Pattern.compile("(?i)(llvm-)?filecheck(-[0-9.]+)?(\\.exe|\\.py)?|[%$].*filecheck.*");
    private static final Set<String> ONLY_MENTION = Set.of("echo", "printf", "grep", "which", "test", "ls", "cp", "ln");
    private static final int MAX_SCRIPT_BYTES = 1 << 20;

    /**
     * One call. A file that the test itself makes is taken for the test, from which it is nearly always cut.
     *
     * @param open whether it may use prefixes that cannot be told from here
     */
    record Call(Path file, List<String> prefixes, List<String> comments, boolean open) {}

    private final LintedTest test;
    private final List<Call> calls = new ArrayList<>();
    private final OptionsVariable variable;
    private int negated;

    private CheckCalls(LintedTest test) {
        this.test = test;
        variable = new OptionsVariable(test.variable(OptionsVariable.NAME));
    }

    static List<Call> of(LintedTest test, List<LintedScript.Line> lines) {
        var reader = new CheckCalls(test);
        for (LintedScript.Line line : lines) {
            LooseCommand.in(ShellQuoting.resolve(line.expanded()), test.dialect())
                    .forEach(reader::read);
        }
        // A test that only ever expects FileCheck to fail may have unused checks as its very point.
        if (reader.negated > 0 && reader.negated == reader.calls.size()) {
            reader.calls.add(new Call(test.file(), List.of(), List.of(), true));
        }
        return reader.calls;
    }

    /** Which word of the command calls FileCheck, or -1. */
    public static int indexIn(LooseCommand command) {
        List<Token> words = command.words();
        for (int i = command.programIndex(); i < words.size() && !ONLY_MENTION.contains(command.program()); i++) {
            if (NAME.matcher(LooseCommand.baseName(words.get(i).text())).matches()
                    && !(words.get(i).text().startsWith("/")
                            && new File(words.get(i).text()).isDirectory())) {
                return i;
            }
        }
        return -1;
    }

    private void read(LooseCommand command) {
        List<String> words = command.words().stream().map(Token::text).toList();
        String options = variable.valueFor(command);
        int index = indexIn(command);
        if (index >= 0) {
            calls.add(call(words.subList(index + 1, words.size()), options));
            negated += command.isNegated() ? 1 : 0;
        } else if (!command.program().isEmpty()
                && !command.program().equals("export")
                && mayCallFileCheck(command, words)) {
            calls.add(open(test));
        }
    }

    static Call open(LintedTest test) {
        return new Call(test.file(), List.of("CHECK"), List.of(), true);
    }

    private Call call(List<String> arguments, String more) {
        try {
            var options = FileCheckOptions.parse(arguments, Map.of(OptionsVariable.NAME, more), test.folder());
            boolean open = more.contains("$")
                    || !options.checkPrefixes().stream().allMatch(prefix -> prefix.matches("[\\w-]+"));
            Path named = test.folder().resolve(options.checkFile()).normalize();
            boolean stands =
                    options.checkFile().startsWith("/") && Files.isRegularFile(named) && !test.isScratch(named);
            return new Call(stands ? named : test.file(), options.checkPrefixes(), options.commentPrefixes(), open);
        } catch (UsageException | InvalidPathException anotherFileCheck) {
            return open(test);
        }
    }

    private boolean mayCallFileCheck(LooseCommand command, List<String> words) {
        String program = words.get(command.programIndex());
        boolean unknown = program.startsWith("$") || program.startsWith("%");
        boolean readsTest = words.contains(test.file().toString());
        if ((unknown
                        && readsTest
                        && (command.afterPipe()
                                || program.toLowerCase(Locale.ROOT).contains("check")))
                || words.stream().anyMatch(word -> word.matches("--?check-(prefix|suffix).*"))) {
            return true;
        }
        boolean interpreter = command.program().matches("(ba|da|z|k)?sh|%?python[0-9.]*|perl|ruby|source|\\.");
        for (String word : interpreter ? words.subList(command.programIndex() + 1, words.size()) : List.of(program)) {
            if (test.program(word)
                    .filter(file -> scriptCallsFileCheck(file, interpreter))
                    .isPresent()) {
                return true;
            }
        }
        return false;
    }

    private static boolean scriptCallsFileCheck(Path file, boolean interpreted) {
        if (!Files.isRegularFile(file) || file.toFile().length() > MAX_SCRIPT_BYTES) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return (interpreted || (in.read() == '#' && in.read() == '!'))
                    && new String(in.readAllBytes(), ISO_8859_1)
                            .lines()
                            .anyMatch(line -> line.contains("FileCheck")
                                    && !line.contains("RUN:")
                                    && !line.stripLeading().startsWith("#"));
        } catch (IOException unreadable) {
            return true;
        }
    }
}
