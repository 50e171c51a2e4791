package dev.runline.harness.program.make;

import dev.runline.harness.program.model.NotUnderstoodException;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads assignments, conditionals and includes. The suite's shared rules are not read, only noted by name. */
final class MakeReader {
    private static final int MAX_INCLUDES = 100;
    private static final Pattern ASSIGNMENT =
            Pattern.compile("(?s)(?:(?:override|export)\\s+)?([^\\s:=+?]+)\\s*(::?=|[+?]?=)\\s*(.*)");
    private static final Pattern DIRECTIVE =
            Pattern.compile("(?s)(ifn?eq|ifn?def|else|endif|-?include)(?![\\w.-])\\s*(.*)");
    private static final Pattern SHARED =
            Pattern.compile("Makefile\\.(multisrc|singlesrc|programs|config|common|rules|tests|f2c|FORTRAN)");
    private static final Pattern QUOTED_PAIR = Pattern.compile("([\"'])(.*?)\\1\\s+([\"'])(.*)\\3");

    private enum Branch {
        TAKEN,
        WAITING,
        DONE
    }

    private final MakeVariables variables;
    private final Path folder;
    private final Set<String> shared = new HashSet<>();
    private int includes;

    MakeReader(MakeVariables variables, Path folder) {
        this.variables = variables;
        this.folder = folder;
    }

    /** Whether {@code Makefile.SUFFIX} was included. */
    boolean includes(String suffix) {
        return shared.contains(suffix);
    }

    void read(Path file) {
        List<String> lines = TextFile.lines(TextFile.read(file));
        var branches = new ArrayDeque<Branch>();
        boolean inRecipe = false;
        for (int next = 0; next < lines.size(); ) {
            int number = next + 1;
            var joined = new StringBuilder(lines.get(next++));
            while (!joined.isEmpty() && joined.charAt(joined.length() - 1) == '\\') {
                joined.setCharAt(joined.length() - 1, ' ');
                joined.append(next < lines.size() ? lines.get(next++).strip() : "");
            }
            String line = joined.toString()
                    .replaceFirst("(?s)(?<!\\\\)#.*", "")
                    .replace("\\#", "#")
                    .strip();
            if (line.isEmpty() || (inRecipe && joined.charAt(0) == '\t')) {
                continue;
            }
            try {
                NotUnderstoodException.refuseNul(line);
                Matcher directive = DIRECTIVE.matcher(line);
                if (directive.matches() && !directive.group(1).endsWith("include")) {
                    conditional(directive.group(1), directive.group(2), branches);
                } else if (isLive(branches)) {
                    inRecipe = statement(line, file, number);
                }
            } catch (NotUnderstoodException e) {
                throw e.at(file, number);
            }
        }
        if (!branches.isEmpty()) {
            throw new NotUnderstoodException("a conditional has no endif").at(file, lines.size());
        }
    }

    /** Returns whether a recipe may follow. */
    private boolean statement(String line, Path file, int number) {
        Matcher assignment = ASSIGNMENT.matcher(line);
        Matcher directive = DIRECTIVE.matcher(line);
        if (assignment.matches()) {
            variables.assign(
                    variables.expand(assignment.group(1)), assignment.group(2), assignment.group(3), file, number);
        } else if (directive.matches()) {
            MakeVariables.words(variables.expand(directive.group(2)))
                    .forEach(name -> include(name, line.startsWith("-")));
        } else if (line.matches("(\\.PHONY|\\.PRECIOUS|\\w*clean)\\s*:.*")) {
            return true;
        } else {
            throw new NotUnderstoodException("runline reads variables, not rules or other directives: "
                    + line.substring(0, Math.min(line.length(), 60)));
        }
        return false;
    }

    private void include(String name, boolean optional) {
        Matcher known = SHARED.matcher(name.substring(name.lastIndexOf('/') + 1));
        Path file = Makefile.resolve(folder, name);
        if (known.matches()) {
            shared.add(known.group(1));
        } else if (++includes > MAX_INCLUDES) {
            throw new NotUnderstoodException("past the limit of " + MAX_INCLUDES + " includes");
        } else if (Files.isRegularFile(file)) {
            read(file);
        } else if (!optional) {
            throw new NotUnderstoodException("cannot include " + Places.show(file) + ", which does not exist");
        }
    }

    private void conditional(String keyword, String rest, Deque<Branch> branches) {
        if (keyword.startsWith("if")) {
            branches.push(!isLive(branches) ? Branch.DONE : holds(keyword, rest) ? Branch.TAKEN : Branch.WAITING);
            return;
        } else if (branches.isEmpty()) {
            throw new NotUnderstoodException(keyword + " has no conditional before it");
        }
        Branch last = branches.pop();
        if (keyword.equals("else")) {
            Matcher chained = DIRECTIVE.matcher(rest);
            branches.push(
                    last != Branch.WAITING
                            ? Branch.DONE
                            : !chained.matches() || holds(chained.group(1), chained.group(2))
                                    ? Branch.TAKEN
                                    : Branch.WAITING);
        }
    }

    private boolean holds(String keyword, String text) {
        boolean negated = keyword.startsWith("ifn");
        Matcher quoted = QUOTED_PAIR.matcher(text);
        int comma = text.startsWith("(") && text.endsWith(")") ? MakeVariables.outside(text, 1, ',') : -1;
        if (keyword.endsWith("def")) {
            return variables.isDefined(variables.expand(text)) != negated;
        } else if (comma > 0) {
            return same(text.substring(1, comma), text.substring(comma + 1, text.length() - 1)) != negated;
        } else if (quoted.matches()) {
            return same(quoted.group(2), quoted.group(4)) != negated;
        }
        throw new NotUnderstoodException("cannot evaluate " + keyword + " " + text);
    }

    private boolean same(String left, String right) {
        return variables.expand(left).strip().equals(variables.expand(right).strip());
    }

    private static boolean isLive(Deque<Branch> branches) {
        return branches.isEmpty() || branches.peek() == Branch.TAKEN;
    }
}
