package dev.runline.harness.triage.reduce.crash;

import dev.runline.harness.fragment.bless.CrashReports;
import dev.runline.harness.support.result.Exit;
import dev.runline.harness.triage.reduce.candidate.CandidateRun;
import dev.runline.harness.triage.reduce.candidate.CommandWords;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What makes two failures the same one. Numbers and paths are left out of a message, since shrinking changes them.
 *
 * @param status of the tool, or -1 if it hangs
 * @param message the assertion or error; empty if it printed none
 * @param frames the top of the stack, as far as it is the same in every run
 */
public record Symptom(String tool, int status, boolean crashed, String message, List<String> frames) {
    private static final int HANGS = -1;
    private static final int FRAMES = 2;
    private static final Pattern FATAL = Pattern.compile("LLVM ERROR: |fatal error: error in backend");

    /** In the order of how much they tell. */
    private static final List<Pattern> MESSAGES = Stream.of(
                    "(?m)Assertion ([`'].*' failed|failed: .*)",
                    "(?m)(^.*\n)?UNREACHABLE executed.*",
                    "(?m)(LLVM ERROR: |error in backend: )[^:%@'\"\n]*",
                    "(?m)internal compiler error.*",
                    "(?m)ERROR: \\w+Sanitizer: [-\\w]+",
                    "(?m)' panicked at .*",
                    "(?m)terminate called .*",
                    "(?m)\\b[\\w.$]*(Exception|Error)\\b(?=:|$)")
            .map(Pattern::compile)
            .toList();

    /** LLVM's without symbols, of which only the address within a page stays the same, and then with them. */
    private static final Pattern NATIVE_FRAME = Pattern.compile(
            "(?m)^\\d+ +(\\S+) +0x\\p{XDigit}+(\\p{XDigit}{3})\\b|^ *#\\d+ 0x\\p{XDigit}+ (?:in )?(.+)");

    private static final Pattern JAVA_FRAME = Pattern.compile("(?m)^\\s+at (.+)");
    private static final Pattern PYTHON_FRAME = Pattern.compile("(?m)^  File \"(?:[^\"]*/)?(.+)");

    /** Of a run that failed. */
    public static Optional<Symptom> of(CandidateRun run) {
        return run.cause().map(command -> {
            String tool = CommandWords.tool(command.words());
            if (command.exit().isEmpty()) {
                return new Symptom(tool, HANGS, false, "", List.of());
            }
            Exit exit = command.exit().get();
            String printed = command.err().text();
            boolean crashed = !tool.equals("FileCheck")
                    && (exit.crashed()
                            || (exit.code() > 128 && exit.code() < 160)
                            || FATAL.matcher(printed).find()
                            || JAVA_FRAME.matcher(printed).find()
                            || CrashReports.unexpected(printed, "").isPresent());
            return new Symptom(
                    tool,
                    exit.code(),
                    crashed,
                    crashed ? crashMessage(printed) : error(tool, printed),
                    frames(printed));
        });
    }

    private static String crashMessage(String printed) {
        return MESSAGES.stream()
                .flatMap(pattern -> pattern.matcher(printed).results())
                .map(found -> found.group().replace('\n', ' ').strip())
                .findFirst()
                .orElse("");
    }

    /** FileCheck's comes with the directive that failed. */
    private static String error(String tool, String printed) {
        List<String> lines =
                printed.lines().dropWhile(line -> !line.contains("error")).toList();
        String first = (lines.isEmpty() ? Exit.why(printed) : lines.get(0)).replaceFirst(".*?(?=error)", "");
        return tool.equals("FileCheck") && lines.size() > 1
                ? first + ": " + lines.get(1).strip()
                : first;
    }

    private static List<String> frames(String printed) {
        List<String> frames = NATIVE_FRAME
                .matcher(printed)
                .results()
                .map(frame -> frame.group(3) != null ? frame.group(3) : frame.group(1) + "+" + frame.group(2))
                .toList();
        Predicate<String> ofLibrary = frame -> frame.matches(".*(libc|libpthread|libstdc\\+\\+)\\.so.*");
        if (frames.stream().limit(6).anyMatch(ofLibrary)) {
            // Above the fault are the handler of the signal, and what raised it.
            frames = frames.stream()
                    .dropWhile(ofLibrary.negate())
                    .dropWhile(ofLibrary)
                    .toList();
        }
        var all = new ArrayList<>(frames);
        JAVA_FRAME.matcher(printed).results().forEach(frame -> all.add(frame.group(1)));
        PYTHON_FRAME.matcher(printed).results().forEach(frame -> all.add(0, frame.group(1)));
        return all.stream().limit(FRAMES).toList();
    }

    public boolean hangs() {
        return status == HANGS;
    }

    public Symptom withoutFrames() {
        return new Symptom(tool, status, crashed, message, List.of());
    }

    public boolean isIn(CandidateRun run) {
        return of(run).filter(other ->
                        other.tool.equals(tool) && isLike(other) && (frames.isEmpty() || frames.equals(other.frames)))
                .isPresent();
    }

    /** Whether the other may be the same fault, even if another tool met it. */
    boolean isLike(Symptom other) {
        return crashed == other.crashed
                && (status == other.status || (crashed && !tool.equals(other.tool)))
                && gist(message).equals(gist(other.message));
    }

    private String gist(String text) {
        // An assertion and a directive are the same text in every run, numbers and all.
        return tool.equals("FileCheck") || text.startsWith("Assertion")
                ? text
                : text.replaceAll("\\S*/|0x\\p{XDigit}+", "").replaceAll(crashed ? "'[^']*'" : "'[^']*'|\\d+", "");
    }

    public String describe() {
        String how = hangs()
                ? "does not end"
                : status > 128 && status < 160
                        ? Exit.killedBy(status - 128).describe()
                        : crashed ? "crashed" : Exit.of(status).describe();
        return tool + " " + how + (message.isEmpty() ? "" : ": " + message);
    }
}
