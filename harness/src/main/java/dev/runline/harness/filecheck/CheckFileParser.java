package dev.runline.harness.filecheck;

import dev.runline.harness.filecheck.options.FileCheckOptions;
import dev.runline.harness.filecheck.options.UsageException;
import dev.runline.harness.support.text.Interrupts;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Reads a check file, with the definitions and implicit patterns of the command line, into checks. */
final class CheckFileParser {
    private static final String IMPLICIT_OPTION = "-implicit-check-not='";

    private final FileCheckOptions options;
    private final Variables variables;
    private final PatternParser patterns;
    private final DiagnosticPrinter console;

    CheckFileParser(FileCheckOptions options, Variables variables, DiagnosticPrinter console) {
        this.options = options;
        this.variables = variables;
        this.console = console;
        patterns = new PatternParser(options, variables);
    }

    List<Check> parse(SourceBuffer source) throws CheckFileException, UsageException {
        if (!options.definitions().isEmpty()) {
            Definitions.define(options.definitions(), variables);
        }
        List<CheckPattern> implicit = implicitPatterns();
        String text = source.text(0, source.length);
        var scanner = new DirectiveScanner(text, options.checkPrefixes(), options.commentPrefixes());
        Set<String> unused = new HashSet<>(options.checkPrefixes());
        List<Check> checks = new ArrayList<>();
        List<CheckPattern> preceding = new ArrayList<>(implicit);
        for (CheckDirective directive = scanner.next(); directive != null; directive = scanner.next()) {
            Interrupts.check();
            DirectiveKind kind = directive.kind();
            if (kind == DirectiveKind.COMMENT) {
                continue;
            }
            unused.remove(directive.prefix());
            var in = new Cursor(source, text, directive.bodyStart(), directive.end());
            CheckPattern pattern = pattern(directive, in, checks.isEmpty());
            if (kind == DirectiveKind.DAG || kind == DirectiveKind.NOT) {
                preceding.add(pattern);
            } else {
                checks.add(new Check(pattern, preceding));
                preceding = new ArrayList<>(implicit);
            }
        }
        refuseUnused(unused);
        if (!preceding.isEmpty()) {
            int end = scanner.endOfDirectives();
            var last = new CheckDirective("", DirectiveKind.END_OF_INPUT, 1, false, 0, end, end, end);
            checks.add(new Check(new CheckPattern(last, source, end, 0, false), preceding));
        }
        return checks;
    }

    private List<CheckPattern> implicitPatterns() throws CheckFileException {
        List<CheckPattern> implicit = new ArrayList<>();
        for (String argument : options.implicitNots()) {
            String text = IMPLICIT_OPTION.concat(SourceBuffer.bytesOf(argument)).concat("'");
            var in = new Cursor(
                    SourceBuffer.of("command line", text), text, IMPLICIT_OPTION.length(), text.length() - 1);
            var directive = new CheckDirective("IMPLICIT-CHECK", DirectiveKind.NOT, 1, false, 0, 0, in.at, in.end);
            var pattern = new CheckPattern(directive, in.source, in.at, implicit.size() + 1, options.ignoreCase());
            implicit.add(pattern);
            try {
                patterns.parse(in, pattern);
            } catch (CheckFileException e) {
                if (e.style == CheckFileException.Style.FATAL) {
                    throw e;
                }
                // LLVM reports the fault and goes on with the part that it had read.
                console.print(e);
            }
        }
        return implicit;
    }

    private CheckPattern pattern(CheckDirective directive, Cursor in, boolean first) throws CheckFileException {
        DirectiveKind kind = directive.kind();
        String prefix = directive.prefix();
        if (kind == DirectiveKind.MISSPELLED) {
            throw in.plainError(
                    directive.start(), "misspelled directive '" + in.text.substring(directive.start(), in.at) + "'");
        }
        if (in.at == in.text.length()) {
            // Where the file ends right after the colon, LLVM takes the suffix and the colon for the pattern.
            in.at = directive.start() + prefix.length();
        }
        if (kind == DirectiveKind.BAD_NOT) {
            throw in.plainError(in.at, "unsupported -NOT combo on prefix '" + prefix + "'");
        }
        if (kind == DirectiveKind.BAD_COUNT) {
            throw in.plainError(in.at, "invalid count in -COUNT specification on prefix '" + prefix + "'");
        }
        if (!patterns.keepsBlanks()) {
            in.skipBlanks();
        }
        var pattern = new CheckPattern(directive, in.source, in.at, 0, options.ignoreCase());
        patterns.parse(in, pattern);
        if (kind == DirectiveKind.LABEL && hasVariable(pattern)) {
            throw in.plainError(directive.start(), "found '" + prefix + "-LABEL:' with variable definition or use");
        }
        if (first && (kind == DirectiveKind.NEXT || kind == DirectiveKind.SAME || kind == DirectiveKind.EMPTY)) {
            throw in.plainError(
                    directive.start(), "found '" + prefix + "-" + kind + "' without previous '" + prefix + ": line");
        }
        return pattern;
    }

    /** A label may define a numeric variable, though no other kind. */
    private static boolean hasVariable(CheckPattern pattern) {
        for (CheckPattern.Capture capture : pattern.captures) {
            if (capture.number() == null) {
                return true;
            }
        }
        return !pattern.substitutions.isEmpty();
    }

    private void refuseUnused(Set<String> unused) throws UsageException {
        boolean noneUsed = unused.size() == options.checkPrefixes().size();
        boolean onlyImplicit =
                options.hasDefaultPrefix() && !options.implicitNots().isEmpty();
        if (unused.isEmpty() || onlyImplicit || (options.allowUnusedPrefixes() && !noneUsed)) {
            return;
        }
        throw new UsageException(
                2,
                "error: no check strings found with prefix" + (unused.size() > 1 ? "es '" : " '")
                        + String.join(":', '", new TreeSet<>(unused)) + ":'\n");
    }
}
