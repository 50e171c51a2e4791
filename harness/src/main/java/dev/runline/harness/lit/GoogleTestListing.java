package dev.runline.harness.lit;

import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.Execution;
import dev.runline.harness.run.Query;
import dev.runline.harness.run.Result;
import dev.runline.harness.run.Verdict;
import dev.runline.harness.suite.Overrides;
import dev.runline.harness.syntax.Glob;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds a folder's GoogleTest programs and asks each for its cases. */
final class GoogleTestListing {
    /** As in lit: few enough processes to save their start-up, and enough to keep every processor busy. */
    private static final int MAX_BATCH = 512;

    interface Outcome {
        Result get(Execution execution) throws IOException;
    }

    /** One case. {@code path} is below the folder, as lit names it: program, suite and case. */
    record Entry(Path program, String path, Outcome outcome) {}

    private final Answer format;
    private final Site site;
    private final LitSuites suites;

    GoogleTestListing(Answer format, Site site, LitSuites suites) {
        this.format = format;
        this.site = site;
        this.suites = suites;
    }

    List<Entry> list(Optional<String> only) {
        var entries = new ArrayList<Entry>();
        for (String subfolder : only.isPresent() ? List.of(".") : format.texts("test_sub_dirs")) {
            Path folder = site.place().source().resolve(subfolder).normalize();
            for (String name : Glob.expand("*", folder)) {
                Path program = folder.resolve(name);
                if (only.orElse(name).equals(name) && isProgram(program, name) && suites.isNew(program)) {
                    entries.addAll(cases(program, only.isPresent() ? name : subfolder + "/" + name));
                }
            }
        }
        return entries;
    }

    private boolean isProgram(Path file, String name) {
        List<String> prefixes = format.texts("test_prefixes");
        return Files.isRegularFile(file)
                && format.texts("test_suffixes").stream().anyMatch(name::endsWith)
                && (prefixes.isEmpty() || prefixes.stream().anyMatch(name::startsWith));
    }

    private List<Entry> cases(Path program, String path) {
        var launch = new ArrayList<String>();
        format.texts("run_under")
                .forEach(words -> launch.addAll(
                        format.list("run_under").isEmpty() ? List.of(words.split(" +")) : List.of(words)));
        launch.addAll(path.endsWith(".py") ? List.of("python3", program.toString()) : List.of(program.toString()));
        var words = new ArrayList<>(launch);
        words.addAll(List.of("--gtest_list_tests", "--gtest_filter=-*DISABLED_*"));
        String problem;
        try {
            Query listing = Query.run(SingleCommand.command(site, words, Map.of()));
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
        int count = site.overrides().has(Overrides.Switch.NO_GTEST_SHARDING)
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
            var batch = new GoogleTestBatch(site, launch, new GoogleTestBatch.Share(index, count), own);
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
