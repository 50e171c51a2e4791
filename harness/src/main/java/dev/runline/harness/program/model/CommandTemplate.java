package dev.runline.harness.program.model;

import dev.runline.harness.support.settings.TomlTable;
import dev.runline.harness.support.text.ShellQuoting;
import dev.runline.harness.support.text.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A user's shell command with placeholders such as {@code %exe}, each of which stands for some whole words. */
public record CommandTemplate(String text) {
    private static final Pattern PLACEHOLDER = Pattern.compile("%(%|[A-Za-z]+)");

    /** The commands under a key, which holds one string or a list of them. */
    public static List<CommandTemplate> read(TomlTable table, String key, List<String> known) {
        var templates = new ArrayList<CommandTemplate>();
        for (String text : table.stringOrStrings(key).orElse(List.of())) {
            if (text.isBlank()) {
                throw table.error(key, "'" + key + "' has an empty command");
            }
            for (Matcher each = PLACEHOLDER.matcher(text); each.find(); ) {
                if (!each.group().equals("%%") && !known.contains(each.group())) {
                    throw table.error(
                            key,
                            "unknown placeholder '" + each.group() + "' (write %% for a plain %)"
                                    + Spelling.suggest(each.group(), known));
                }
            }
            templates.add(new CommandTemplate(text.strip()));
        }
        return templates;
    }

    /** With a first word such as {@code ./mycc} found from that folder, wherever the command runs. */
    public CommandTemplate locatedFrom(Path folder) {
        boolean relative = text.matches("(?s)[\\w.+-]+/.*");
        return relative ? new CommandTemplate(ShellQuoting.protect(folder + "/") + text) : this;
    }

    public boolean uses(String placeholder) {
        return PLACEHOLDER.matcher(text).results().anyMatch(each -> each.group().equals(placeholder));
    }

    /** The words to run. A shell is started only for a command that needs one. */
    public List<String> expand(Map<String, List<String>> values) {
        String line = ShellQuoting.resolve(PLACEHOLDER
                .matcher(text)
                .replaceAll(each -> Matcher.quoteReplacement(values.getOrDefault(each.group(), List.of("%")).stream()
                        .map(word -> word.isEmpty() ? "''" : ShellQuoting.protect(word))
                        .collect(Collectors.joining(" ")))));
        return CommandText.parse(line)
                .filter(plain -> plain.stdin().isEmpty() && !plain.words().isEmpty())
                .map(CommandText::words)
                .filter(words -> !words.get(0).matches("\\w+=.*|exec|exit|cd|!|:"))
                .orElse(List.of("bash", "-o", "pipefail", "-c", line));
    }
}
