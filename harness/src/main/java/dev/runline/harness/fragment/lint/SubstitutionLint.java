package dev.runline.harness.fragment.lint;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.lint.LooseCommand.Token;
import dev.runline.harness.fragment.script.ScriptStep;
import dev.runline.harness.fragment.script.TestPaths;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the {@code %names} that a suite does not know. In quotes or a pattern, a percent sign is the tool's. */
final class SubstitutionLint {
    private static final Pattern TAKES_PERCENT = Pattern.compile(
            "[efz]?grep|g?sed|g?awk|printf|echo|date|stat|find|expr|tr|perl|prcontext|seq|time|git|curl|kill|wait|FileCheck");
    private static final Pattern BRACED = Pattern.compile("%\\{(?!readfile:)[A-Za-z_/][\\w:/-]*}");
    private static final Pattern NAMED = Pattern.compile("(?:^|^-[\\w-]+=|^-[A-Z]|^[A-Z_]+=)(%[A-Za-z_]\\w*)");
    private static final Pattern AFTER_PATH = Pattern.compile("%([sSpt])([A-Za-z_]\\w+)");

    private final LintedTest test;
    private final SourceLines source;
    private final Set<String> defined = new TreeSet<>(List.of("%s", "%p", "%t"));
    private final List<Finding> findings = new ArrayList<>();

    private SubstitutionLint(LintedTest test, SourceLines source) {
        this.test = test;
        this.source = source;
    }

    static List<Finding> findings(LintedTest test, SourceLines source, LintedScript script) {
        var lint = new SubstitutionLint(test, source);
        if (test.fragment().isEmpty()) {
            return List.of();
        }
        test.fragment().get().directives().substitutions().forEach(each -> lint.defined.add(each.pattern()));
        lint.defined.addAll(test.hasConditions() ? TestPaths.all(test.release()) : List.of());
        for (ScriptStep step : script.parsed().steps()) {
            if (step instanceof ScriptStep.Define define) {
                lint.defined.add(define.name());
            }
        }
        for (LintedScript.Line line : script.lines()) {
            LooseCommand.in(line.expanded(), test.dialect()).forEach(command -> lint.read(command, line.number()));
        }
        return lint.findings;
    }

    private void read(LooseCommand command, int line) {
        boolean patterns = TAKES_PERCENT.matcher(command.program()).matches();
        int program = command.programIndex();
        for (int i = 0; i < command.words().size(); i++) {
            Token word = command.words().get(i);
            if (!command.program().equals("curl")) {
                BRACED.matcher(word.text()).results().forEach(found -> report(line, found.group(), ""));
            }
            // Where a pattern may stand, only a path is surely not one.
            if (i <= program || !patterns || word.text().matches("%\\w+/[\\w/.-]+")) {
                read(word, line, i == program);
            }
        }
        command.redirected().forEach(word -> read(word, line, false));
    }

    private void read(Token word, int line, boolean program) {
        Matcher named = NAMED.matcher(word.text());
        if (named.lookingAt() && (program || !word.quoted())) {
            report(line, named.group(1), "");
        } else if (!word.quoted()) {
            swallowed(ShellQuoting.reveal(word.text()), line, program);
        }
    }

    /** An unknown {@code %python} leaves no percent sign behind: it becomes the test's folder and "ython". */
    private void swallowed(String word, int line, boolean program) {
        for (MatchResult use : AFTER_PATH.matcher(source.line(line)).results().toList()) {
            boolean scratch = use.group(1).equals("t");
            Path path = scratch
                    ? requireNonNull(test.temporary().getFileName())
                    : use.group(1).equals("s") ? test.file() : test.folder();
            String made = path + use.group(2);
            // A scratch file may have any ending, but cannot be run unless some other command makes it.
            boolean neverMade = program
                    && source.text().indexOf(use.group()) == source.text().lastIndexOf(use.group());
            if (scratch ? neverMade && word.endsWith(made) : word.contains(made)) {
                report(line, use.group(), ", which is read as '%" + use.group(1) + "' and then '" + use.group(2) + "'");
            }
        }
    }

    private void report(int line, String name, String detail) {
        if (defined.contains(name)) {
            findings.add(
                    source.at(
                            line,
                            name,
                            "'" + name
                                    + "' is not substituted here: it is defined too late, or in an order that needs recursive expansion"));
        } else if (!test.file().toString().contains(name)) {
            String cure = Spelling.nearest(name, defined, name.length() < 4 ? 0 : name.length() < 7 ? 1 : 2)
                    .map(near -> "; did you mean '" + near + "'?")
                    .orElse("");
            findings.add(source.at(line, name, "unknown substitution '" + name + "'" + detail + cure));
        }
    }
}
