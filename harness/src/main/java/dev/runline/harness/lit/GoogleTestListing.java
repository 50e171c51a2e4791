package dev.runline.harness.lit;

import dev.runline.harness.fragment.Site;
import dev.runline.harness.run.Query;
import dev.runline.harness.syntax.Glob;
import dev.runline.harness.text.Places;
import dev.runline.harness.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds a folder's GoogleTest programs and asks each for its cases. */
final class GoogleTestListing {
    /**
     * One case.
     *
     * @param path below the folder, as lit names it: program, suite and case
     * @param filter the case's name for {@code --gtest_filter}; empty if the program could not list its cases
     */
    record Entry(Path program, List<String> launch, String path, String filter, String problem) {}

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
            Query listing = Query.run(SingleCommand.command(site, words));
            if (listing.exit().succeeded()) {
                return parse(listing.output(), program, launch, path);
            }
            problem = listing.exit().describe() + "\n" + listing.output() + listing.errors();
        } catch (IOException e) {
            problem = Places.describe(e);
        }
        problem = Places.show(program) + ": cannot list the tests: " + problem.strip();
        return List.of(new Entry(program, launch, path + "/failed_to_discover_tests_from_gtest", "", problem));
    }

    /** Suites start a line and end with a dot; their cases are indented. Either may have a comment. */
    private static List<Entry> parse(String listing, Path program, List<String> launch, String path) {
        var entries = new ArrayList<Entry>();
        String suite = "";
        for (String line : TextFile.lines(listing)) {
            String name = line.split("#", -1)[0].strip();
            if (!line.startsWith(" ")) {
                suite = name.endsWith(".") ? name.substring(0, name.length() - 1) : "";
            } else if (!suite.isEmpty() && !name.isEmpty() && !(suite + name).contains("DISABLED_")) {
                entries.add(new Entry(program, launch, path + "/" + suite + "/" + name, suite + "." + name, ""));
            }
        }
        return entries;
    }
}
