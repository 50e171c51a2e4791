package dev.runline.harness.filecheck;

/** The texts of {@code --help}, {@code --version} and {@code --dump-input=help}. */
final class Help {
    static final String VERSION = "runline FileCheck, compatible with LLVM version 22\n";

    static final String USAGE = """
            USAGE: FileCheck [options] <check-file>

            Checks an input against the directives in <check-file>. Options are read from
            FILECHECK_OPTS, then from the command line; @FILE stands for the words in FILE.

              --input-file=FILE               check FILE, not stdin
              --check-prefix=P                take directives from prefix P (default CHECK)
              --check-prefixes=P,Q            the same for several
              --comment-prefixes=P,Q          prefixes that hide a line (default COM,RUN)
              --allow-unused-prefixes         accept a prefix that no directive has
              --allow-empty                   accept an empty input
              -DNAME=TEXT                     define a string variable
              -D#[%FORMAT,]NAME=EXPRESSION    define a numeric variable
              --enable-var-scope              forget variables without $ at each label
              --implicit-check-not=PATTERN    forbid PATTERN between all matches
              --match-full-lines              a match must cover its line
              --strict-whitespace             blanks must match exactly
              --ignore-case                   ASCII letters match in either case
              --allow-deprecated-dag-overlap  let -DAG matches overlap
              --diff                          on failure, show expected against actual as a diff
              --dump-input=WHEN               show the input: help, always, fail (default), never
              --dump-input-filter=LINES       all, annotation-full, annotation or error
              --dump-input-context=N          lines to show around those (default 5)
              -v, -vv                         report matches; report every search
              --color                         use colour
              --help, --version

            Exit status: 0 the input matches, 1 it does not, 2 the checks could not be run.
            """;

    static final String DUMP = """
            The dump shows each input line after its number, with one space for its newline.
            Under it is a row for each search that touched the line:

              check:7     the search for the directive on line 7 of the check file
              not:imp2    the search for the second --implicit-check-not
              dag:7'1     one of several rows for a directive, counted from 0

              ^~~         a match (with -v)
              !~~         a match that is excluded, on the wrong line, or overlapping (with -vv)
              X~~         a range that was searched in vain (for -NOT, with -vv)
              ?           the nearest miss
              ...         lines left out

            --dump-input says when to dump. --dump-input-filter and --dump-input-context choose
            the lines. With --color, green is success, red an error, magenta the nearest miss and
            cyan a discarded match; with -v too, input that nothing matched is shaded.
            """;

    private Help() {}
}
