package dev.runline.harness.shell;

import dev.runline.harness.process.Environment;
import dev.runline.harness.shell.builtin.RefusedCommandException;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.support.result.Exit;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A command with the {@code env}, {@code not} and {@code !} before it taken off, so that it can still run in any of the
 * four ways.
 */
final class Prefixes {
    private static final Set<String> NAMES = Set.of("env", "not", "!");

    private final List<Negation> negations = new ArrayList<>(0);
    private List<String> words;
    private Environment environment;
    private boolean hasEnv;

    /** Says whether a prefix may be taken off, or has to run as the program that it names in that environment. */
    interface Removable {
        boolean test(String name, Environment environment) throws IOException;
    }

    Prefixes(List<String> command, Environment initial, Dialect dialect, Removable removable) throws IOException {
        words = command;
        environment = initial;
        boolean lit = dialect == Dialect.LIT;
        while (NAMES.contains(words.get(0))
                && (lit || removable.test(words.get(0), environment))
                && (env(lit) || not(lit))) {
            if (words.isEmpty()) {
                throw new RefusedCommandException("Error: 'not' requires a subcommand");
            }
        }
        if (negations.contains(Negation.CRASH)) {
            negations.replaceAll(negation -> negation == Negation.CRASH ? negation : Negation.NOT);
            for (String name : List.of("LLVM_DISABLE_CRASH_REPORT", "LLVM_DISABLE_SYMBOLIZATION")) {
                environment = environment.with(name, environment.get(name).orElse("1"));
            }
        }
    }

    List<String> words() {
        return words;
    }

    String name() {
        return words.get(0);
    }

    List<String> arguments() {
        return words.subList(1, words.size());
    }

    /** Whether there was no prefix to take off. */
    boolean isEmpty() {
        return negations.isEmpty() && !hasEnv;
    }

    Environment environment() {
        return environment;
    }

    boolean hasEnv() {
        return hasEnv;
    }

    boolean expectsCrash() {
        return negations.contains(Negation.CRASH);
    }

    /** Whether the {@code not} program, and not the shell, would be the one to look for the command. */
    boolean isUnderNot() {
        return expectsCrash() || negations.contains(Negation.NOT);
    }

    Exit negate(Exit exit, OutputStream err) throws IOException {
        Exit result = exit;
        for (int i = negations.size() - 1; i >= 0; i--) {
            result = negations.get(i).apply(result, err);
        }
        return result;
    }

    private boolean not(boolean lit) {
        String name = words.get(0);
        boolean crash = name.equals("not") && words.size() > 1 && words.get(1).equals("--crash");
        int length = crash ? 2 : 1;
        if (!(name.equals("not") || (lit && name.equals("!"))) || (!lit && words.size() == length)) {
            return false;
        }
        negations.add(
                crash ? Negation.CRASH : name.equals("!") ? Negation.BANG : lit ? Negation.LIT_NOT : Negation.NOT);
        words = words.subList(length, words.size());
        return true;
    }

    private boolean env(boolean lit) {
        if (!words.get(0).equals("env")) {
            return false;
        }
        Environment changed = environment;
        boolean assigned = false;
        int at = 1;
        while (at < words.size()) {
            String word = words.get(at);
            int equals = word.indexOf('=');
            // The real env takes no flag after an assignment.
            boolean flag = word.startsWith("-") && (lit || !assigned);
            if (flag && word.equals("-i")) {
                changed = new Environment(Map.of());
            } else if (flag && word.equals("-u") && (lit || at + 1 < words.size())) {
                changed = at + 1 < words.size() ? changed.without(words.get(++at)) : changed;
            } else if (flag && !lit) {
                return false;
            } else if (equals > 0) {
                changed = changed.with(word.substring(0, equals), word.substring(equals + 1));
                assigned = true;
            } else {
                break;
            }
            at++;
        }
        if (at == words.size() && !lit) {
            return false;
        }
        environment = changed;
        hasEnv = true;
        // What is left of a bare `env` is the program that prints the environment.
        boolean hasCommand = at < words.size();
        words = hasCommand ? words.subList(at, words.size()) : List.of("/usr/bin/env");
        return hasCommand;
    }
}
