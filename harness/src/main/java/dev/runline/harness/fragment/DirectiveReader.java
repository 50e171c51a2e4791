package dev.runline.harness.fragment;

import dev.runline.harness.fragment.script.Substitution;
import dev.runline.harness.shell.RunLine;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.text.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** How a kind of suite reads the RUN lines and other directives of its tests. */
public interface DirectiveReader {
    /** What a test's directives come to. */
    sealed interface Reading {}

    /** Its verdict needs no command. */
    record Decided(Result result) implements Reading {}

    /**
     * A script to run.
     *
     * @param lines made only for a test that runs, since a mistake in them is an error
     * @param retries absent to leave them to the command line
     * @param variables more of the environment
     * @param retryOutweighsXfail whether a pass at a later attempt stands even if the test was expected to fail
     */
    record Script(
            Supplier<List<RunLine>> lines,
            boolean xfail,
            OptionalInt retries,
            Map<String, String> variables,
            boolean retryOutweighsXfail)
            implements Reading {}

    /** Why none of the folder's tests runs, or empty. */
    String unsupported();

    /** Throws {@link BadInputException} for a malformed directive. */
    Reading read(Fragment test, String text);

    /** The RUN lines of {@code text}, as this test's own, ready for the shell. */
    List<RunLine> runLines(Fragment test, String text);

    /** The suite's own, beside those for the test's paths. */
    List<Substitution> substitutions();

    /** Present if the directives are lit's, with conditions on features. Otherwise only RUN and XFAIL are read. */
    Optional<ScriptRules> rules();
}
