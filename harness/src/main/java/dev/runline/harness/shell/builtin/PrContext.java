package dev.runline.harness.shell.builtin;

import dev.runline.harness.support.regex.python.PythonRegex;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.util.List;

/** {@code prcontext PATTERN N}: for each line of stdin that matches, prints it with the N lines on either side. */
final class PrContext implements Tool {
    @Override
    public String name() {
        return "prcontext";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        List<String> arguments = invocation.arguments();
        if (arguments.size() != 2 || !arguments.get(1).matches("[0-9]{1,9}")) {
            return Flags.fail(invocation, "usage: prcontext PATTERN LINES") + 1;
        }
        PythonRegex pattern;
        try {
            pattern = PythonRegex.compile(arguments.get(0));
        } catch (IllegalArgumentException e) {
            return Flags.fail(invocation, "prcontext: bad pattern '" + arguments.get(0) + "': " + e.getMessage()) + 1;
        }
        int around = Integer.parseInt(arguments.get(1));
        List<String> lines = TextFile.lines(Utf8.decode(invocation.in().readAllBytes()));
        for (int i = 0; i < lines.size(); i++) {
            if (pattern.search(lines.get(i))) {
                for (String line : lines.subList(Math.max(0, i - around), Math.min(lines.size(), i + around + 1))) {
                    invocation.out().write(Utf8.encode(line + "\n"));
                }
            }
        }
        return 0;
    }
}
