package dev.runline.harness.fragment.bless;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The options that a test gives LLVM's updaters after {@code UTC_ARGS:}, as they stand at one of its lines. */
final class UpdaterArgs {
    static final UpdaterArgs NONE = new UpdaterArgs(List.of());

    private static final String KEYWORD = "UTC_ARGS:";
    private static final int NEWEST_VERSION = 6;
    private static final Pattern WORD = Pattern.compile("(?:\"((?:\\\\.|[^\"\\\\])*+)\"|'([^']*)'|([^\\s\"'=]+|=))");

    private static final Set<String> SWITCHES = Set.of(
            "-p",
            "--preserve-names",
            "--function-signature",
            "--scrub-attributes",
            "--check-attributes",
            "--include-generated-funcs",
            "--no-generate-body-for-unused-prefixes",
            "--enable",
            "--disable",
            "--extra_scrub",
            "--x86_extra_scrub",
            "--x86_scrub_sp",
            "--no_x86_scrub_sp",
            "--x86_scrub_rip",
            "--no_x86_scrub_rip",
            "--no_x86_scrub_mem_shuffle",
            "--check-globals",
            // These say how to run the updater, and have no effect on the checks.
            "--force-update",
            "-u",
            "--update-only",
            "-v",
            "--verbose");
    private static final Set<String> WITH_REGEXES = Set.of(
            "--filter",
            "--filter-out",
            "--filter-out-after",
            "--replace-value-regex",
            "--global-value-regex",
            "--functions");
    private static final Set<String> WITH_TEXT =
            Set.of("--version", "--function", "--prefix-filecheck-ir-name", "--tool", "--default-march");

    private record Option(String name, List<String> values) {}

    private final List<Option> options;

    private UpdaterArgs(List<Option> options) {
        this.options = options;
    }

    /** The options from each line on that gives some. Lines count from 0. */
    static NavigableMap<Integer, UpdaterArgs> byLine(TestText text) throws Refusal {
        var found = new TreeMap<>(Map.of(-1, NONE));
        var options = new ArrayList<Option>();
        for (int i = 0; i < text.size(); i++) {
            int at = text.line(i).indexOf(KEYWORD);
            if (at >= 0) {
                read(text.line(i).substring(at + KEYWORD.length()), i + 1, options);
                found.put(i, new UpdaterArgs(List.copyOf(options)));
            }
        }
        return found;
    }

    private static void read(String text, int line, List<Option> options) throws Refusal {
        int first = options.size();
        for (MatchResult word : WORD.matcher(text).results().toList()) {
            String bare = word.group(3);
            if (bare != null && (bare.startsWith("-") || options.size() == first)) {
                options.add(new Option(bare, new ArrayList<>()));
            } else if (!"=".equals(bare) && options.size() > first) {
                String quoted =
                        word.group(1) == null ? word.group(2) : word.group(1).replaceAll("\\\\([\"\\\\])", "$1");
                options.get(options.size() - 1).values.add(bare != null ? bare : quoted);
            }
        }
        for (Option option : options.subList(first, options.size())) {
            if (!isUnderstood(option)) {
                throw new Refusal(
                        line,
                        "runline cannot obey '" + (option.name + " " + String.join(" ", option.values)).strip()
                                + "' of UTC_ARGS; run the updater itself");
            }
        }
    }

    private static boolean isUnderstood(Option option) {
        String value = String.join(" ", option.values);
        if (option.name.equals("--version")) {
            return value.matches("[1-" + NEWEST_VERSION + "]");
        } else if (option.name.equals("--check-globals")) {
            return value.matches("|none|smart|all");
        } else if (WITH_REGEXES.contains(option.name)) {
            try {
                option.values.forEach(Pattern::compile);
                return !option.values.isEmpty();
            } catch (PatternSyntaxException e) {
                return false;
            }
        }
        return option.values.isEmpty()
                ? SWITCHES.contains(option.name)
                : option.values.size() == 1 && WITH_TEXT.contains(option.name);
    }

    boolean has(String... names) {
        return options.stream().anyMatch(option -> Arrays.asList(names).contains(option.name));
    }

    /** Of a switch and its opposite, the later one holds. */
    boolean isOn(String on, String off, boolean otherwise) {
        return options.stream()
                .filter(option -> option.name.equals(on) || option.name.equals(off))
                .map(option -> option.name.equals(on))
                .reduce(otherwise, (earlier, later) -> later);
    }

    List<String> values(String name) {
        return options.stream()
                .filter(option -> option.name.equals(name))
                .flatMap(option -> option.values.stream())
                .toList();
    }

    String last(String name, String otherwise) {
        return values(name).stream().reduce(otherwise, (earlier, later) -> later);
    }

    int version() {
        return Integer.parseInt(last("--version", "1"));
    }

    /** One of none, smart and all. */
    String globals() {
        return last("--check-globals", has("--check-globals") ? "all" : version() >= 4 ? "smart" : "none");
    }

    /** Whether a function's checks are to be written. */
    boolean selects(String function) {
        return isOn("--enable", "--disable", true)
                && function.equals(last("--function", function))
                && (!has("--functions")
                        || values("--functions").stream()
                                .anyMatch(regex ->
                                        Pattern.compile(regex).matcher(function).find()));
    }

    boolean filters() {
        return has("--filter", "--filter-out");
    }

    /** The lines of a body that are to be checked. The first filter that matches a line decides. */
    List<String> filtered(List<String> body) {
        List<Option> filters = options.stream()
                .filter(option -> option.name.startsWith("--filter"))
                .toList();
        var kept = new ArrayList<String>();
        for (String line : body) {
            String spaced = line.replaceAll("(?<=\\S)[ \t]+", " ");
            String decision = filters.stream()
                    .filter(filter -> Pattern.compile(filter.values.get(0))
                            .matcher(spaced)
                            .find())
                    .map(Option::name)
                    .findFirst()
                    .orElse(has("--filter") ? "--filter-out" : "--filter");
            if (!decision.equals("--filter-out")) {
                kept.add(line);
            }
            if (decision.equals("--filter-out-after")) {
                break;
            }
        }
        return kept;
    }

    /** A builder in which {@code --replace-value-regex} has had its way. */
    TemplateBuilder builder(String line) {
        var builder = new TemplateBuilder(line);
        values("--replace-value-regex").forEach(regex -> builder.loosen(Pattern.compile(regex), 0, regex));
        return builder;
    }
}
