package dev.runline.harness.suite.dejagnu;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.DirectiveReader;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.ScriptRules;
import dev.runline.harness.fragment.script.Directive;
import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.fragment.script.XfailTarget;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The directives of {@code RunLLVMTests}, which gives each RUN line to Tcl's {@code exec}. */
record TclDirectives(
        Library library, Map<String, String> site, List<Substitution> frontEnds, XfailTarget target, String unsupported)
        implements DirectiveReader {
    /** What differs between the versions of {@code lib/llvm.exp}, each known by a piece of its text. */
    record Library(boolean stderrFails, boolean silencesWarnings, boolean hasXtarget, Pattern end) {
        /** That of 2009, if the tree has none of its own. */
        static Library of(Path file) {
            String text = Files.isRegularFile(file) ? TextFile.read(file) : "";
            Predicate<String> has = piece -> text.isEmpty() || text.contains(piece);
            return new Library(
                    has.test("has stderr output"),
                    has.test("-emit-llvm -w"),
                    has.test("XTARGET"),
                    Pattern.compile(text.contains("END.[ *]$") ? "END.[ *]$" : "END.\\s*$"));
        }
    }

    private static final List<String> OF_SITE = List.of(
            "compile_cxx", "compile_c", "link", "shlibext", "llvmlibsdir", "ocamlc", "bugpoint_topts", "llvmdsymutil");
    private static final Pattern RUN = Pattern.compile("RUN: *(.+)");
    private static final Pattern EXPECTATION = Pattern.compile("(XFAIL|XTARGET):[ *](.+)");

    /** A line with the number of a bug report is taken for that, and for no XFAIL. */
    private static final Pattern BUG_NUMBER = Pattern.compile("PR[0-9]");

    @Override
    public Reading read(Fragment test, String text) {
        Directive.refuseUnreadable(test.file(), text);
        List<RunLine> lines = runLines(test, text);
        return lines.isEmpty()
                ? DejaGnuDirectives.withoutRunLine(test)
                : new Script(() -> lines, expectsFailure(test.file(), text), OptionalInt.empty(), Map.of(), false);
    }

    @Override
    public Optional<ScriptRules> rules() {
        return Optional.empty();
    }

    @Override
    public List<Substitution> substitutions() {
        var all = new ArrayList<Substitution>();
        for (Substitution frontEnd : frontEnds) {
            all.add(new Substitution.Literal(
                    frontEnd.pattern(),
                    frontEnd.replacement()
                            + (library.silencesWarnings() && frontEnd.pattern().startsWith("%llvmg") ? " -w" : "")));
        }
        OF_SITE.stream()
                .filter(site::containsKey)
                .forEach(name -> all.add(new Substitution.Literal("%" + name, requireNonNull(site.get(name)))));
        return all;
    }

    @Override
    public List<RunLine> runLines(Fragment test, String text) {
        var lines = new ArrayList<RunLine>();
        var command = new StringBuilder();
        int first = 0;
        List<String> all = beforeEnd(text);
        for (int i = 0; i < all.size(); i++) {
            Matcher run = RUN.matcher(all.get(i));
            if (!run.find()) {
                continue;
            }
            first = command.isEmpty() ? i + 1 : first;
            command.append(run.group(1));
            if (run.group(1).endsWith("\\")) {
                command.setCharAt(command.length() - 1, ' ');
            } else {
                lines.add(new RunLine(test.file(), first, shellLine(test, first, command.toString())));
                command.setLength(0);
            }
        }
        if (!command.isEmpty()) {
            throw BadInputException.at(test.file(), first, "the RUN line ends with '\\', and no other follows");
        }
        return lines;
    }

    private List<String> beforeEnd(String text) {
        return TextFile.lines(text).stream()
                .takeWhile(line ->
                        !line.contains("END") || !library.end().matcher(line).find())
                .toList();
    }

    private String shellLine(Fragment test, int number, String command) {
        var variables = new HashMap<>(site);
        variables.put("test", ShellQuoting.protect(test.file().toString()));
        variables.put(
                "path", ShellQuoting.protect(test.file().resolveSibling("").toString()));
        variables.put(
                "tmp",
                ShellQuoting.protect(
                        test.setup().directory().relativize(test.temporary()).toString()));
        String line = command.replace("%%", ShellQuoting.protect("%"));
        for (Substitution substitution : substitutions()) {
            line = substitution.apply(line);
        }
        try {
            line = TclWords.substitute(
                    line.replace("%s", "${test}").replace("%p", "${path}").replace("%t", "${tmp}"), variables);
        } catch (TclWords.Refused | IllegalArgumentException e) {
            throw BadInputException.at(test.file(), number, String.valueOf(e.getMessage()));
        }
        try {
            return TclExec.shellLine(TclWords.split(line));
        } catch (IllegalArgumentException e) {
            throw BadInputException.at(test.file(), number, String.valueOf(e.getMessage()));
        } catch (TclWords.Refused e) {
            // An ordinary failure for runtest, which XFAIL covers.
            return "echo " + ShellQuoting.quote("Tcl refuses this line: " + e.getMessage()) + " >&2 && false";
        }
    }

    /** The items are not trimmed, and an XTARGET that holds outweighs every XFAIL. */
    private boolean expectsFailure(Path file, String text) {
        var holding = new HashSet<String>();
        List<String> all = beforeEnd(text);
        for (int i = 0; i < all.size(); i++) {
            String line = all.get(i);
            Matcher expectation = EXPECTATION.matcher(line);
            if (expectation.find()
                    && !RUN.matcher(line).find()
                    && !BUG_NUMBER.matcher(line).find()) {
                for (String item : expectation.group(2).split(",", -1)) {
                    if (DejaGnuDirectives.holds(target, item.strip().equals("*") ? "*" : item, file, i + 1)) {
                        holding.add(expectation.group(1));
                    }
                }
            }
        }
        return holding.contains("XFAIL") && !(library.hasXtarget() && holding.contains("XTARGET"));
    }
}
