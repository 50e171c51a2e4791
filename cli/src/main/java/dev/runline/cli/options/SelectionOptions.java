package dev.runline.cli.options;

import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.run.Selection;
import dev.runline.harness.suite.PrintedNames;
import dev.runline.harness.support.regex.python.PythonRegex;
import dev.runline.harness.support.text.BadInputException;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which tests run, and in what order. */
public final class SelectionOptions {
    @Option(names = "--filter", paramLabel = "REGEX", description = "Run only tests whose names match (LIT_FILTER).")
    public @Nullable String filter;

    @Option(
            names = "--filter-out",
            paramLabel = "REGEX",
            description = "Leave out tests whose names match (LIT_FILTER_OUT).")
    public @Nullable String filterOut;

    @Option(names = "--filter-failed", description = "Run only the tests that failed last time.")
    boolean onlyFailed;

    @Option(
            names = "--order",
            paramLabel = "smart|lexical|random",
            description = "By default, last time's failures and then the slowest.")
    Selection.Order order = Selection.Order.SMART;

    @Option(names = "--max-tests", paramLabel = "N", description = "Run no more than N tests.")
    @Nullable
    Integer maxTests;

    @Option(names = "--allow-empty-runs", description = "Do not fail if the filter leaves nothing.")
    boolean allowEmpty;

    @Option(names = "--shuffle", hidden = true)
    void shuffle(boolean on) {
        order = Selection.Order.RANDOM;
    }

    @Option(
            names = {"-i", "--incremental"},
            hidden = true)
    void incremental(boolean on) {
        order = Selection.Order.SMART;
    }

    /** Selects the tests of these printed names, if there are any. A sub-result, TEST:NAME, is run by running its test. */
    public void only(Collection<String> names) {
        allowEmpty = true;
        filter = names.stream()
                .flatMap(PrintedNames::withParents)
                .map(name -> name.replaceAll("\\p{Punct}", "\\\\$0"))
                .collect(Collectors.joining("|", "^(?:", ")$"));
    }

    Selection selection(RunlineInvocation invocation) {
        return new Selection(
                pattern("--filter", filter, "LIT_FILTER", invocation),
                pattern("--filter-out", filterOut, "LIT_FILTER_OUT", invocation),
                onlyFailed,
                order,
                maxTests == null ? Integer.MAX_VALUE : Variables.positive("--max-tests", maxTests),
                allowEmpty);
    }

    private static Optional<PythonRegex> pattern(
            String flag, @Nullable String given, String variable, RunlineInvocation invocation) {
        Optional<String> text = given != null ? Optional.of(given) : invocation.variable(variable);
        try {
            return text.isPresent() ? Optional.of(PythonRegex.ignoringCase(text.get())) : Optional.empty();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    (given != null ? flag : variable) + ": '" + text.get() + "' is no regular expression: "
                            + e.getMessage(),
                    e);
        }
    }
}
