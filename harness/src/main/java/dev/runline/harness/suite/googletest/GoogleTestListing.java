package dev.runline.harness.suite.googletest;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Query;
import dev.runline.harness.shell.syntax.Glob;
import dev.runline.harness.suite.SingleCommand;
import dev.runline.harness.suite.SuiteFolder;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.Verdict;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Finds a folder's GoogleTest programs and asks each for its cases. */
public final class GoogleTestListing {
    /** As in lit: few enough processes to save their start-up, and enough to keep every processor busy. */
    private static final int MAX_BATCH = 512;

    interface Outcome {
        Result get(Execution execution) throws IOException;
    }

    /** One case. {@code path} is below the folder, as lit names it: program, suite and case. */
    private record Entry(Path program, String path, Outcome outcome) {}

    /** Where a folder's programs are, how their names start and end, and the command that they run under. */
    public record Format(
            List<String> subfolders, List<String> prefixes, List<String> suffixes, List<String> runUnder) {}

    private final Format format;
    private final SingleCommand commands;
    private final Set<Path> seen;

    /** Programs in {@code seen} are passed over, and the others are added to it. */
    public GoogleTestListing(Format format, SingleCommand commands, Set<Path> seen) {
        this.format = format;
        this.commands = commands;
        this.seen = seen;
    }

    /** The cases of all of the folder's programs, or only of that one. {@code groups} gives the group of each path. */
    public List<TestCase> tests(
            SuiteFolder place, Optional<String> only, Function<List<String>, List<Optional<TestCase.Group>>> groups) {
        var entries = new ArrayList<Entry>();
        for (String subfolder : only.isPresent() ? List.of(".") : format.subfolders()) {
            Path folder = place.source().resolve(subfolder).normalize();
            for (String name : Glob.expand("*", folder)) {
                Path program = folder.resolve(name);
                if (only.orElse(name).equals(name) && isProgram(program, name) && seen.add(program)) {
                    entries.addAll(cases(program, only.isPresent() ? name : subfolder + "/" + name));
                }
            }
        }
        Iterator<Optional<TestCase.Group>> group =
                groups.apply(entries.stream().map(Entry::path).toList()).iterator();
        return entries.stream()
                .<TestCase>map(entry -> new GoogleTest(
                        place.nameOf(entry.path()), entry.program(), commands, entry.outcome(), group.next()))
                .toList();
    }

    private boolean isProgram(Path file, String name) {
        List<String> prefixes = format.prefixes();
        return Files.isRegularFile(file)
                && format.suffixes().stream().anyMatch(name::endsWith)
                && (prefixes.isEmpty() || prefixes.stream().anyMatch(name::startsWith));
    }

    private List<Entry> cases(Path program, String path) {
        var launch = new ArrayList<>(format.runUnder());
        launch.addAll(path.endsWith(".py") ? List.of("python3", program.toString()) : List.of(program.toString()));
        var words = new ArrayList<>(launch);
        words.addAll(List.of("--gtest_list_tests", "--gtest_filter=-*DISABLED_*"));
        String problem;
        try {
            Query listing = Query.run(commands.command(words, Map.of()));
            if (listing.exit().succeeded()) {
                return inBatches(names(listing.output()), program, launch, path);
            }
            problem = listing.exit().describe() + "\n" + listing.output() + listing.errors();
        } catch (IOException e) {
            problem = Places.describe(e);
        }
        String message = Places.show(program) + ": cannot list the tests: " + problem.strip();
        Result failure = Result.of(Verdict.FAIL, message).withNotes(List.of(message));
        return List.of(new Entry(program, path + "/failed_to_discover_tests_from_gtest", execution -> failure));
    }

    private List<Entry> inBatches(List<String> names, Path program, List<String> launch, String path) {
        int count = commands.setup().overrides().has(Overrides.Switch.NO_GTEST_SHARDING)
                ? 1
                : Math.min(
                        names.size(),
                        Math.max(
                                names.size() / MAX_BATCH + 1,
                                Runtime.getRuntime().availableProcessors()));
        var entries = new ArrayList<Entry>();
        for (int index = 0; index < count; index++) {
            // GoogleTest deals its cases out to the shards in turn.
            List<String> own = IntStream.iterate(index, at -> at < names.size(), at -> at + count)
                    .mapToObj(names::get)
                    .toList();
            var batch = new GoogleTestBatch(commands, launch, new GoogleTestBatch.Share(index, count), own);
            own.forEach(name -> entries.add(new Entry(
                    program,
                    path + "/" + name.replaceFirst("\\.", "/"),
                    execution -> batch.resultOf(name, execution))));
        }
        return entries;
    }

    /** Suites start a line and end with a dot; their cases are indented. Either may have a comment. */
    private static List<String> names(String listing) {
        var names = new ArrayList<String>();
        String suite = "";
        for (String line : TextFile.lines(listing)) {
            String name = line.split("#", -1)[0].strip();
            if (!line.startsWith(" ")) {
                suite = name.endsWith(".") ? name : "";
            } else if (!suite.isEmpty() && !name.isEmpty() && !(suite + name).contains("DISABLED_")) {
                names.add(suite + name);
            }
        }
        return names;
    }
}
