package dev.runline.compiler.opt;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Arguments split into options and file names, by LLVM's rules. Needs no LLVM. */
record CommandLine(List<Flag> flags, List<String> files) {
    /** Decides whether an option of LLVM's, written without '=', takes the next word. */
    interface Syntax {
        boolean takesValue(String name, String next);
    }

    /** A guess for where LLVM is not loaded: the word is a value unless it looks like an option or an input. */
    static final class GuessedSyntax implements Syntax {
        @Override
        public boolean takesValue(String name, String next) {
            if (next.startsWith("-")) {
                return next.length() > 1 && Character.isDigit(next.charAt(1));
            }
            return !next.contains("/") && !next.contains(".ll") && !next.contains(".bc");
        }
    }

    static CommandLine split(List<String> arguments, Syntax syntax) {
        List<Flag> flags = new ArrayList<>();
        List<String> files = new ArrayList<>();
        int next = 0;
        while (next < arguments.size()) {
            String word = arguments.get(next++);
            if (word.equals("--")) {
                files.addAll(arguments.subList(next, arguments.size()));
                break;
            }
            if (word.length() < 2 || word.charAt(0) != '-') {
                files.add(word);
                continue;
            }
            String name = word.substring(word.charAt(1) == '-' ? 2 : 1);
            int equals = name.indexOf('=');
            if (equals >= 0) {
                flags.add(new Flag(name.substring(0, equals), name.substring(equals + 1), List.of(word)));
            } else if (next < arguments.size() && takesValue(name, arguments.get(next), syntax)) {
                String value = arguments.get(next++);
                flags.add(new Flag(name, value, List.of(word, value)));
            } else {
                flags.add(new Flag(name, null, List.of(word)));
            }
        }
        return new CommandLine(flags, files);
    }

    /** The words of the options that may stay set in the process. No argument can hold the NUL between them. */
    String stateKey() {
        StringJoiner key = new StringJoiner("\0");
        for (Flag flag : flags) {
            if (!OptionTable.isShareable(flag.name())) {
                for (String word : flag.words()) {
                    key.add(word);
                }
            }
        }
        return key.toString();
    }

    private static boolean takesValue(String name, String next, Syntax syntax) {
        return OptionTable.isShareable(name) ? OptionTable.takesValue(name) : syntax.takesValue(name, next);
    }
}
