package dev.runline.harness.process;

import dev.runline.harness.support.text.Terminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;

/**
 * What one use of runline gets from its surroundings. It is made once and passed down, so that one process can run many
 * plans, each in a folder and with streams of its own.
 *
 * @param commandLine the launcher and its arguments, for a cluster's nodes to repeat; empty if there was no launcher
 * @param directory the absolute folder that the user's relative paths start from
 */
public record RunlineInvocation(
        List<String> commandLine,
        Path directory,
        Environment environment,
        Terminal out,
        Terminal err,
        Cancellation cancellation) {
    /** The launcher runs the JVM in a UTF-8 locale, and passes the user's own LC_ALL here ("" for none). */
    private static final String OUTER_LOCALE = "runline.LC_ALL";

    /** This process's own surroundings. Only an entry point calls this. */
    public static RunlineInvocation ofProcess(List<String> arguments) {
        var variables = new HashMap<>(System.getenv());
        String locale = System.getProperty(OUTER_LOCALE);
        if (locale != null) {
            variables.put("LC_ALL", locale);
            variables.remove("LC_ALL", "");
        }
        var commandLine = new ArrayList<String>();
        if (System.getProperty("runline.launcher") != null) {
            commandLine.add(System.getProperty("runline.launcher"));
            commandLine.addAll(arguments);
        }
        boolean interactive = stdoutIsTerminal() && !"dumb".equals(variables.get("TERM"));
        var out = new Terminal(
                new FileOutputStream(FileDescriptor.out),
                interactive,
                interactive && variables.getOrDefault("NO_COLOR", "").isEmpty());
        return new RunlineInvocation(
                commandLine,
                Path.of("").toAbsolutePath(),
                new Environment(variables),
                out,
                new Terminal(System.err),
                new Cancellation());
    }

    // System.console() also wants stdin to be a terminal, and from Java 22 on does not tell.
    private static boolean stdoutIsTerminal() {
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException e) {
            return false;
        }
    }

    /** The file that the user names by this path. */
    public Path resolve(Path path) {
        return directory.resolve(path).normalize();
    }

    /** Empty also if it is set to nothing. */
    public Optional<String> variable(String name) {
        Optional<String> value = environment.get(name);
        return value.isEmpty() || value.get().isEmpty() ? Optional.empty() : value;
    }

    /** For a message that starts with "error: ", "warning: " or "note: ". */
    public void tell(String message) {
        err.println("runline: " + message);
    }
}
