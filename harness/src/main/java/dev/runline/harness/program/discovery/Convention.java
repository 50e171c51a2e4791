package dev.runline.harness.program.discovery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.model.Expectation;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.model.Size;
import dev.runline.harness.support.files.FileTrees;
import dev.runline.harness.support.settings.SettingsFile;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The programs of a folder that no file describes. */
final class Convention {
    private static final Pattern MAIN =
            Pattern.compile("(?<![\\w.:>])main\\s*\\([^;{}]*\\)[^;{]*(\\{|\\w[^{]*\\{)|(?im:^ {6,}program\\s)");
    private static final Pattern COMMENT = Pattern.compile("(?s)/\\*.*?\\*/|//[^\n]*");
    static final Set<String> NOT_SEARCHED = Set.of("MicroBenchmarks", "Inputs");

    private final Path folder;
    private final Predicate<Path> included;
    private final Predicate<Path> isSource;
    private final List<String> flags;

    Convention(Path folder, Predicate<Path> included, Predicate<Path> isSource, Size size) {
        this.isSource = isSource;
        this.folder = folder;
        this.included = included;
        this.flags = size.flags();
    }

    /** {@code forOneFile} is set when the user named one source, which then stands alone unless something says otherwise. */
    List<Program> programs(boolean forOneFile) throws IOException {
        List<Path> sources = sources(folder);
        Optional<String> layout = layout();
        String name = String.valueOf(folder.getFileName());
        List<String> references = references();
        boolean named = references.contains(name)
                && sources.stream().noneMatch(source -> Language.stem(source).equals(name));
        if (layout.equals(Optional.of("SingleSource"))) {
            return singles(sources);
        } else if (named
                || (layout.isPresent()
                        && !sources.isEmpty()
                        && withMain(sources).size() <= 1)) {
            return whole(name, references);
        }
        List<Path> mains = layout.isPresent() || forOneFile ? List.of() : withMain(sources);
        boolean oneProgram = mains.size() == 1
                && Language.of(mains.get(0)).isPresent()
                && sources.size() > 1
                && sources.stream().allMatch(source -> mains.contains(source) || isPart(source, references));
        return oneProgram ? whole(name, references) : singles(sources);
    }

    private static boolean isPart(Path source, List<String> references) {
        return !references.contains(Language.stem(source)) && !isWhole(source);
    }

    private List<Program> singles(List<Path> sources) {
        Map<String, Long> stems =
                sources.stream().collect(Collectors.groupingBy(Language::stem, Collectors.counting()));
        return sources.stream()
                .map(source -> {
                    Program program = Program.plain(Language.stem(source), folder, false, List.of(source), flags);
                    return stems.getOrDefault(program.name(), 0L) == 1
                            ? program
                            : program.named(String.valueOf(source.getFileName()));
                })
                .toList();
    }

    /** Those of a folder that is one program. */
    List<Path> allSources() throws IOException {
        var sources = new ArrayList<>(sources(folder));
        addParts(folder, sources);
        return sources;
    }

    private List<Program> whole(String name, List<String> references) throws IOException {
        List<Path> sources = allSources();
        if (sources.isEmpty()) {
            return List.of();
        }
        String referenceName = references.size() == 1 ? references.get(0) : name;
        List<String> withFolder = BuildStep.words(flags, "-I" + folder);
        return List.of(
                Program.plain(referenceName, folder, true, sources, withFolder).named(name));
    }

    /** Sources in folders below belong to the program too, unless they have a main function or settings of their own. */
    private void addParts(Path parent, List<Path> sources) throws IOException {
        for (Path below : folders(parent, included)) {
            List<Path> more = sources(below);
            if (!Files.exists(below.resolve(SettingsFile.NAME))
                    && (withMain(more).isEmpty() || withMain(sources).isEmpty())) {
                sources.addAll(more);
                addParts(below, sources);
            }
        }
    }

    /** Whether a folder inside a program's has a tested program of its own, rather than parts or tools of that one. */
    static boolean standsAlone(Path folder) {
        try {
            return Expectation.hasAnyIn(folder)
                    && FileTrees.names(folder).stream()
                            .map(folder::resolve)
                            .anyMatch(entry -> Language.of(entry).isPresent() && hasMain(entry));
        } catch (IOException e) {
            throw BadInputException.in(folder, "read", e);
        }
    }

    static List<Path> folders(Path parent, Predicate<Path> included) throws IOException {
        return FileTrees.names(parent).stream()
                .filter(name -> !NOT_SEARCHED.contains(name))
                .map(parent::resolve)
                .filter(entry -> Files.isDirectory(entry) && included.test(entry) && !FileTrees.loopsBack(entry))
                .toList();
    }

    private List<Path> sources(Path parent) throws IOException {
        return FileTrees.names(parent).stream()
                .map(parent::resolve)
                .filter(entry -> isSource.test(entry) && !Files.isDirectory(entry) && included.test(entry))
                .toList();
    }

    private List<String> references() throws IOException {
        return FileTrees.names(folder).stream()
                .filter(name -> name.indexOf(Expectation.REFERENCE_OUTPUT) > 0 && !name.startsWith("."))
                .map(name -> name.substring(0, name.indexOf(Expectation.REFERENCE_OUTPUT)))
                .distinct()
                .toList();
    }

    /** The nearest folder at or above this one that is called SingleSource or MultiSource. */
    private Optional<String> layout() {
        return SuiteRoots.layoutFolder(folder).map(found -> String.valueOf(found.getFileName()));
    }

    private static List<Path> withMain(List<Path> sources) {
        return sources.stream().filter(Convention::hasMain).toList();
    }

    private static boolean hasMain(Path source) {
        if (!Files.isRegularFile(source) || source.toString().endsWith(".bc")) {
            return false;
        }
        String text = new String(TextFile.bytes(source), ISO_8859_1);
        return isWhole(source)
                || MAIN.matcher(COMMENT.matcher(text).replaceAll(" ")).find();
    }

    /** Kaleidoscope has no main function, and runline could not find one in a language of the user's. */
    private static boolean isWhole(Path source) {
        return Language.of(source).orElse(Language.KALEIDOSCOPE) == Language.KALEIDOSCOPE;
    }
}
