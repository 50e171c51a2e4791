package dev.runline.harness.support.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Lines of a DejaGNU {@code .sum} file, as the result of one test. */
public final class ResultLines {
    /** DejaGNU's codes in the order of its summary, each labelled as it is there. */
    public static final List<ResultCode> TOTALS = List.of(
            new ResultCode("PASS", Verdict.PASS, "expected passes"),
            new ResultCode("FAIL", Verdict.FAIL, "unexpected failures"),
            new ResultCode("XPASS", Verdict.XPASS, "unexpected successes"),
            new ResultCode("XFAIL", Verdict.XFAIL, "expected failures"),
            new ResultCode("KPASS", Verdict.XPASS, "unknown successes"),
            new ResultCode("KFAIL", Verdict.XFAIL, "known failures"),
            new ResultCode("UNRESOLVED", Verdict.UNRESOLVED, "unresolved testcases"),
            new ResultCode("UNTESTED", Verdict.UNSUPPORTED, "untested testcases"),
            new ResultCode("UNSUPPORTED", Verdict.UNSUPPORTED, "unsupported tests"));

    /** A test has the first of these that one of its lines has. */
    private static final List<String> PRECEDENCE =
            List.of("FAIL", "XPASS", "KPASS", "UNRESOLVED", "PASS", "XFAIL", "KFAIL", "UNSUPPORTED", "UNTESTED");

    /** runtest adds this to an expected failure, and not to the same line once it passes. */
    private static final Pattern BUG_NUMBER = Pattern.compile("\\s\\(PRMS:? [^()]*\\)$");

    /** The name of the test that has the lines from outside any .exp. */
    public static final String OUTSIDE = "(set-up and clean-up)";

    private static final int MAX_NAME = 2000;

    private ResultLines() {}

    /** Present for a result line. */
    public static Optional<ResultCode> code(String line) {
        for (ResultCode code : TOTALS) {
            if (line.startsWith(code.name()) && line.startsWith(":", code.name().length())) {
                return Optional.of(
                        code.isCustom()
                                ? new ResultCode(code.name(), code.verdict(), label(code))
                                : ResultCode.of(code.verdict()));
            }
        }
        return Optional.empty();
    }

    private static String label(ResultCode code) {
        return code.name().equals("KFAIL")
                ? "Known to Fail"
                : code.name().equals("KPASS") ? "Passed Despite a Known Bug" : "Untested";
    }

    public static boolean isError(String line) {
        return line.startsWith("ERROR:");
    }

    /** The result lines and the errors. */
    public static List<String> findings(String text) {
        return text.lines()
                .filter(line -> isError(line) || code(line).isPresent())
                .toList();
    }

    /** What a result line says after its code, without {@code folder}, which differs from one checkout to the next. */
    public static String name(String line, String folder) {
        String name = line.substring(line.indexOf(':') + 1).strip();
        name = BUG_NUMBER
                .matcher(folder.length() < 2 ? name : name.replace(folder + "/", ""))
                .replaceFirst("")
                .strip();
        return name.length() > MAX_NAME
                ? name.substring(0, name.offsetByCodePoints(0, name.codePointCount(0, MAX_NAME) - 1))
                : name;
    }

    /** Each result line is a sub-result, numbered if its name is taken. Errors and warnings are the notes. */
    public static Result of(List<String> lines, String folder, Supplier<String> transcript) {
        var parts = new LinkedHashMap<String, Result>();
        var uses = new HashMap<String, Integer>();
        var notes = new ArrayList<String>();
        for (String line : lines) {
            Optional<ResultCode> code = code(line);
            if (code.isPresent()) {
                String name = name(line, folder);
                String unique = name;
                while (parts.containsKey(unique)) {
                    unique = name + " (" + (uses.merge(name, 1, Integer::sum) + 1) + ")";
                }
                parts.put(unique, Result.of(code.get(), () -> line));
            } else if (isError(line) || line.startsWith("WARNING:")) {
                notes.add(line);
            }
        }
        ResultCode code = parts.values().stream()
                .map(Result::code)
                .min(Comparator.comparingInt(each -> PRECEDENCE.indexOf(each.name())))
                .orElse(ResultCode.of(Verdict.UNSUPPORTED));
        boolean erred = !code.verdict().isFailure() && notes.stream().anyMatch(ResultLines::isError);
        return Result.of(erred ? ResultCode.of(Verdict.UNRESOLVED) : code, transcript)
                .withNotes(notes)
                .withParts(parts);
    }
}
