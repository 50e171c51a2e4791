package dev.runline.compiler.opt;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One option of a command line.
 *
 * @param name without its dashes
 * @param words the one or two arguments that it was written as
 */
record Flag(String name, @Nullable String value, List<String> words) {
    /** An error in LLVM's wording. */
    UsageException error(String problem) {
        return new UsageException("opt: for the " + (name.length() > 1 ? "--" : "-") + name + " option: " + problem);
    }

    UsageException unsupported() {
        return new UsageException("opt: the embedded opt does not support '" + words.get(0)
                + "'; to use another opt, name its folder with 'path' in runline.toml");
    }

    String text() throws UsageException {
        if (value == null) {
            throw error("requires a value!");
        }
        return value;
    }

    boolean truth() throws UsageException {
        return switch (value == null ? "" : value) {
            case "", "1", "true", "True", "TRUE" -> true;
            case "0", "false", "False", "FALSE" -> false;
            default -> throw error("'" + value + "' is invalid value for boolean argument! Try 0 or 1");
        };
    }

    long number() throws UsageException {
        try {
            return Long.parseUnsignedLong(text());
        } catch (NumberFormatException e) {
            throw error("'" + value + "' value invalid for uint argument!");
        }
    }

    /** The place of the value among the choices. */
    int choice(List<String> choices) throws UsageException {
        int index = text().isEmpty() ? -1 : choices.indexOf(text());
        if (index < 0) {
            throw error("Cannot find option named '" + value + "'!");
        }
        return index;
    }
}
