package dev.runline.harness.suite.dejagnu;

import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.support.text.ShellQuoting;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of Tcl's {@code exec} as a line for our shell. In Tcl, a redirection anywhere is for the whole pipeline. */
final class TclExec {
    private static final Pattern REDIRECTION = Pattern.compile("(?s)(<[<@]?|>>?&?@?|2>>?@?)(.*)");

    private final List<String> stages = new ArrayList<>();
    private final List<String> stage = new ArrayList<>();
    private String input = "";
    private String inputText = "";
    private String output = "";
    private String errors = "";
    private String emptiedFirst = "";

    private TclExec() {}

    /** Throws {@link IllegalArgumentException} for what Tcl can do and runline does not. */
    static String shellLine(List<String> words) throws TclWords.Refused {
        return new TclExec().read(words);
    }

    private String read(List<String> words) throws TclWords.Refused {
        for (Iterator<String> each = words.iterator(); each.hasNext(); ) {
            String word = each.next();
            Matcher redirection = REDIRECTION.matcher(word);
            if (word.equals("|") || word.equals("|&")) {
                endStage(word.equals("|&") ? " 2>&1" : "");
            } else if (word.equals("&") && !each.hasNext()) {
                throw new IllegalArgumentException("a last '&' would let the line pass whatever its commands do");
            } else if (!redirection.matches()) {
                stage.add(word);
            } else if (redirection.group(2).isEmpty() && !each.hasNext()) {
                throw new TclWords.Refused("'" + word + "' is the last word");
            } else {
                redirect(redirection.group(1), redirection.group(2).isEmpty() ? each.next() : redirection.group(2));
            }
        }
        if (!stage.isEmpty() && stage.get(stage.size() - 1).startsWith("|")) {
            throw new TclWords.Refused("the last word starts with '|'");
        }
        endStage("");
        var line = new StringJoiner(" | ", emptiedFirst + inputText, output);
        for (int i = 0; i < stages.size(); i++) {
            String text = stages.get(i);
            line.add(text + (i == 0 ? input : "") + (text.endsWith(" 2>&1") ? "" : errors));
        }
        return line.toString();
    }

    private void redirect(String operator, String target) {
        String file = ShellQuoting.quote(ShellQuoting.reveal(target));
        if (operator.equals("2>@") && List.of("1", "stdout", "stderr").contains(target)) {
            errors = " 2> /dev/null";
        } else if (operator.endsWith("@")) {
            throw new IllegalArgumentException("'" + operator + "' names a channel of runtest's");
        } else if (operator.startsWith("<")) {
            input = operator.equals("<") ? " < " + file : "";
            inputText = operator.equals("<") ? "" : "env printf %s " + file + " | ";
        } else if (operator.startsWith(">") && !operator.endsWith("&")) {
            output = " " + operator + " " + file;
        } else {
            // Every stage writes to this file, so each must append.
            emptiedFirst = operator.contains(">>") ? "" : "true > " + file + " && ";
            errors = " 2>> " + file;
            output = operator.endsWith("&") ? " >> " + file : output;
        }
    }

    private void endStage(String joinErrors) throws TclWords.Refused {
        if (stage.isEmpty()) {
            throw new TclWords.Refused("a command is missing");
        }
        String program = stage.get(0);
        if (program.contains("=") && !program.contains("/")) {
            throw new TclWords.Refused("there is no program '" + program + "'; use env to set a variable");
        }
        // Tcl runs only programs, never a shell's own commands such as cd.
        stages.add((ShellParser.isBashBuiltin(program)
                                || List.of("cd", "export", ":").contains(program)
                        ? "env "
                        : "")
                + ShellQuoting.join(stage.stream().map(ShellQuoting::reveal).toList())
                + joinErrors);
        stage.clear();
    }
}
