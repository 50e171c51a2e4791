package dev.runline.harness.filecheck.options;

import dev.runline.harness.filecheck.options.OptionParser.Spec;
import dev.runline.harness.filecheck.options.OptionParser.Takes;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a FileCheck command line asks for. */
public final class FileCheckOptions {
    /** The first of these that is given wins. */
    private static final List<String> DUMP_MODES = List.of("help", "always", "fail", "never");

    private static final List<String> DUMP_FILTERS = List.of("all", "annotation-full", "annotation", "error");
    private static final List<Spec> SPECS = List.of(
            Spec.of("check-prefix", Takes.TEXT),
            new Spec("check-prefixes", "check-prefix", Takes.LIST, List.of()),
            Spec.of("comment-prefixes", Takes.LIST),
            Spec.of("v", Takes.BOOLEAN),
            Spec.of("vv", Takes.BOOLEAN),
            Spec.of("D", Takes.JOINED),
            Spec.of("allow-deprecated-dag-overlap", Takes.BOOLEAN),
            Spec.of("allow-empty", Takes.BOOLEAN),
            Spec.of("allow-unused-prefixes", Takes.BOOLEAN),
            new Spec("dump-input", "dump-input", Takes.CHOICE, DUMP_MODES),
            Spec.of("dump-input-context", Takes.UINT),
            new Spec("dump-input-filter", "dump-input-filter", Takes.CHOICE, DUMP_FILTERS),
            Spec.of("diff", Takes.BOOLEAN),
            Spec.of("enable-var-scope", Takes.BOOLEAN),
            Spec.of("ignore-case", Takes.BOOLEAN),
            Spec.of("implicit-check-not", Takes.TEXT),
            Spec.of("input-file", Takes.TEXT),
            Spec.of("match-full-lines", Takes.BOOLEAN),
            Spec.of("strict-whitespace", Takes.BOOLEAN));

    private final OptionParser line;

    private FileCheckOptions(OptionParser line) {
        this.line = line;
    }

    /** Reads {@code FILECHECK_OPTS} and then the arguments. */
    public static FileCheckOptions parse(List<String> arguments, Map<String, String> environment, Path directory)
            throws UsageException {
        List<String> words = ResponseFiles.split(environment.getOrDefault("FILECHECK_OPTS", ""));
        words.addAll(arguments);
        return new FileCheckOptions(
                OptionParser.parse(new OptionParser.Syntax("FileCheck", SPECS, 1, true), words, directory));
    }

    /** Refuses options that parse but cannot be used: no check file, a bad definition, a bad prefix. */
    public void validate() throws UsageException {
        if (checkFile().isEmpty()) {
            throw new UsageException(2, "<check-file> not specified\n");
        }
        var errors = new StringBuilder();
        for (String definition : definitions()) {
            int equals = definition.indexOf('=');
            if (equals <= 0) {
                String missing = equals < 0 ? "equal sign" : "variable name";
                errors.append("Missing " + missing + " in command-line definition '-D" + definition + "'\n");
            }
        }
        if (errors.length() > 0) {
            throw new UsageException(2, errors.toString());
        }
        Set<String> seen = new HashSet<>(hasDefaultPrefix() ? checkPrefixes() : List.of());
        if (line.all("comment-prefixes").isEmpty()) {
            seen.addAll(commentPrefixes());
        }
        validatePrefixes("check", line.all("check-prefix"), seen);
        validatePrefixes("comment", line.all("comment-prefixes"), seen);
    }

    private static void validatePrefixes(String kind, List<String> prefixes, Set<String> seen) throws UsageException {
        for (String prefix : prefixes) {
            if (prefix.isEmpty()) {
                throw badPrefix(kind, "not be the empty string");
            }
            for (int i = 0; i < prefix.length(); i++) {
                if (!isPrefixCharacter(prefix.charAt(i))) {
                    throw badPrefix(
                            kind,
                            "start with a letter and contain only alphanumeric characters, hyphens, and underscores: '"
                                    + prefix + "'");
                }
            }
            if (!seen.add(prefix)) {
                throw badPrefix(kind, "be unique among check and comment prefixes: '" + prefix + "'");
            }
        }
    }

    private static UsageException badPrefix(String kind, String rule) {
        return new UsageException(2, "error: supplied " + kind + " prefix must " + rule + "\n");
    }

    public static boolean isPrefixCharacter(char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' || c == '_';
    }

    public boolean help() {
        return line.flag(OptionParser.HELP);
    }

    public boolean version() {
        return line.flag(OptionParser.VERSION);
    }

    /** Empty if none was named. */
    public String checkFile() {
        return line.operands().isEmpty() ? "" : line.operands().get(0);
    }

    /** {@code -} for stdin. */
    public String inputFile() {
        return line.last("input-file", "-");
    }

    public boolean hasDefaultPrefix() {
        return line.all("check-prefix").isEmpty();
    }

    public List<String> checkPrefixes() {
        return hasDefaultPrefix() ? List.of("CHECK") : line.all("check-prefix");
    }

    public List<String> commentPrefixes() {
        return line.all("comment-prefixes").isEmpty() ? List.of("COM", "RUN") : line.all("comment-prefixes");
    }

    /** What follows each {@code -D}. */
    public List<String> definitions() {
        return line.all("D");
    }

    public List<String> implicitNots() {
        return line.all("implicit-check-not");
    }

    public boolean allowDagOverlap() {
        return line.flag("allow-deprecated-dag-overlap");
    }

    public boolean allowEmpty() {
        return line.flag("allow-empty");
    }

    public boolean allowUnusedPrefixes() {
        return line.flag("allow-unused-prefixes");
    }

    public boolean color() {
        return line.flag("color");
    }

    public boolean diff() {
        return line.flag("diff");
    }

    public boolean scopeVariables() {
        return line.flag("enable-var-scope");
    }

    public boolean ignoreCase() {
        return line.flag("ignore-case");
    }

    public boolean matchFullLines() {
        return line.flag("match-full-lines");
    }

    public boolean strictWhitespace() {
        return line.flag("strict-whitespace");
    }

    /** 1 for {@code -v}, 2 for {@code -vv}. */
    public int verbosity() {
        return line.flag("vv") ? 2 : line.flag("v") ? 1 : 0;
    }

    /** One of help, always, fail and never. */
    public String dumpMode() {
        return strongest("dump-input", DUMP_MODES, "fail");
    }

    /** One of all, annotation-full, annotation and error. */
    public String dumpFilter() {
        return strongest("dump-input-filter", DUMP_FILTERS, dumpMode().equals("always") ? "all" : "error");
    }

    public long dumpContext() {
        long largest = -1;
        for (String given : line.all("dump-input-context")) {
            largest = Math.max(largest, Long.parseLong(given));
        }
        return largest < 0 ? 5 : largest;
    }

    private String strongest(String key, List<String> choices, String otherwise) {
        for (String choice : choices) {
            if (line.all(key).contains(choice)) {
                return choice;
            }
        }
        return otherwise;
    }
}
