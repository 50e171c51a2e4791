package dev.runline.harness.program.cmake;

import dev.runline.harness.program.model.NotUnderstoodException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A command's expanded arguments, taken from the front. */
final class Arguments {
    private final String command;
    private final List<String> words;

    Arguments(String command, List<String> words) {
        this.command = command;
        this.words = new ArrayList<>(words);
    }

    String command() {
        return command;
    }

    String next() {
        if (words.isEmpty()) {
            throw new NotUnderstoodException(command + "() has too few arguments");
        }
        return words.remove(0);
    }

    boolean isEmpty() {
        return words.isEmpty();
    }

    /** Removes the keyword wherever it is, and says whether it was there. */
    boolean flag(String keyword) {
        return words.removeIf(keyword::equals);
    }

    /** Removes the keyword and the word after it. */
    Optional<String> option(String keyword) {
        int at = words.indexOf(keyword);
        if (at < 0) {
            return Optional.empty();
        }
        words.remove(at);
        return at < words.size() ? Optional.of(words.remove(at)) : Optional.empty();
    }

    /** Takes the words before the first of these keywords. */
    List<String> until(Collection<String> keywords) {
        var taken = new ArrayList<String>();
        while (!words.isEmpty() && !keywords.contains(words.get(0))) {
            taken.add(words.remove(0));
        }
        return taken;
    }

    List<String> rest() {
        List<String> rest = List.copyOf(words);
        words.clear();
        return rest;
    }

    /** Refuses arguments that nothing has taken. */
    void end() {
        if (!words.isEmpty()) {
            throw unknown(words.get(0));
        }
    }

    NotUnderstoodException unknown(String word) {
        return new NotUnderstoodException("runline does not understand " + command + "(" + word + ")");
    }
}
