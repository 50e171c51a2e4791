package dev.runline.harness.program.build;

import dev.runline.harness.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The record of a step that succeeded: a hash of all that went in and came out, the seconds that it took, and the files
 * that it read, a line each.
 */
final class Stamp {
    private static final Pattern RULE_WORD = Pattern.compile("(?:\\\\[ #]|\\S)++");

    private final Step step;
    private final Path directory;
    private final String tool;
    private final Fingerprints fingerprints;
    private final Path file;

    /** {@code tool} is what identifies the tool and its environment. */
    Stamp(Step step, Path directory, String tool, Fingerprints fingerprints) {
        this.step = step;
        this.directory = directory;
        this.tool = tool;
        this.fingerprints = fingerprints;
        this.file = step.output().resolveSibling(step.output().getFileName() + ".stamp");
    }

    /** What the step took when it ran, if running it again would give the same. */
    OptionalDouble reusable() throws IOException {
        if (!Files.isRegularFile(file) || !Files.isRegularFile(step.output())) {
            return OptionalDouble.empty();
        }
        List<String> lines = Utf8.decode(Files.readAllBytes(file)).lines().toList();
        try {
            return lines.size() >= 2
                            && lines.get(0)
                                    .equals(key(
                                            lines.stream().skip(2).map(Path::of).toList()))
                    ? OptionalDouble.of(Double.parseDouble(lines.get(1)))
                    : OptionalDouble.empty();
        } catch (IllegalArgumentException damaged) {
            return OptionalDouble.empty();
        }
    }

    /** Records nothing if an input may have changed under the command. */
    void record(double seconds, String printed, Instant start) throws IOException {
        Path rule = Step.dependencyFile(step.output());
        if (step.reads() == Step.Reads.HEADERS && !Files.exists(rule)) {
            return;
        }
        List<Path> read = switch (step.reads()) {
            case HEADERS -> prerequisites(Utf8.decode(Files.readAllBytes(rule)));
            case LIBRARIES ->
                printed.lines()
                        .flatMap(line -> existing(line.replaceFirst("\\([^()]*\\)$", "")))
                        .distinct()
                        .toList();
            case NOTHING_ELSE, UNKNOWN -> List.of();
        };
        for (Path input : inputs(read)) {
            if (!Files.exists(input)
                    || ((FileTime) Files.getAttribute(input, "unix:ctime"))
                            .toInstant()
                            .isAfter(start)) {
                return;
            }
        }
        var text = new StringBuilder(key(read) + "\n" + seconds + "\n");
        read.forEach(input -> text.append(input).append('\n'));
        Files.write(file, Utf8.encode(text.toString()));
    }

    private String key(List<Path> read) throws IOException {
        var key = new StringJoiner("\0").add(tool).add(directory.toString());
        step.words().forEach(key::add);
        for (Path input : inputs(read)) {
            key.add(input.toString()).add(fingerprints.shared(input));
        }
        // A new file earlier on the search path would be found instead of one that was read.
        for (Path folder : searchPath()) {
            for (Path input : read) {
                for (int parts = 1; parts <= Math.min(3, input.getNameCount()); parts++) {
                    Path rival = folder.resolve(input.subpath(input.getNameCount() - parts, input.getNameCount()));
                    key.add(rival.toFile().exists() ? rival.toString() : "");
                }
            }
        }
        return Fingerprints.of(key.add(Fingerprints.content(step.output())).toString());
    }

    private Set<Path> inputs(List<Path> read) throws IOException {
        var inputs = new TreeSet<>(read);
        for (String word : step.words().subList(1, step.words().size())) {
            existing(word).forEach(inputs::add);
            existing(word.replaceFirst("^(@|-.*[=,])", "")).forEach(inputs::add);
        }
        for (Path declared : step.declared()) {
            try (Stream<Path> below = Files.walk(declared.toRealPath())) {
                below.filter(Files::isRegularFile).forEach(inputs::add);
            }
        }
        inputs.remove(step.output());
        inputs.remove(Step.dependencyFile(step.output()));
        return inputs;
    }

    private Set<Path> searchPath() {
        var folders = new TreeSet<Path>();
        List<String> words = step.words();
        for (int i = 1; i < words.size(); i++) {
            String folder = words.get(i).replaceFirst("^(-I|-L|-isystem|-iquote)", "");
            if (!folder.equals(words.get(i))) {
                folders.add(directory.resolve(folder.isEmpty() && i + 1 < words.size() ? words.get(i + 1) : folder));
            } else if (step.reads() == Step.Reads.HEADERS && words.get(i - 1).equals("-c")) {
                folders.add(directory.resolve(folder).resolveSibling(""));
            }
        }
        return folders;
    }

    /** The files of a make rule, after its target. */
    private List<Path> prerequisites(String rule) {
        return RULE_WORD
                .matcher(rule.replace("\\\n", " "))
                .results()
                .skip(1)
                .map(word -> directory.resolve(
                        word.group().replaceAll("\\\\([ #])", "$1").replace("$$", "$")))
                .toList();
    }

    private Stream<Path> existing(String name) {
        try {
            return Stream.of(directory.resolve(name)).filter(Files::isRegularFile);
        } catch (InvalidPathException notAFile) {
            return Stream.empty();
        }
    }
}
