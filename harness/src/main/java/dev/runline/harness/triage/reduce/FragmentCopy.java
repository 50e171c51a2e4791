package dev.runline.harness.triage.reduce;

import dev.runline.harness.fragment.FolderSetup;
import dev.runline.harness.fragment.Fragment;
import dev.runline.harness.fragment.Scratch;
import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.support.text.TextFile;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.candidate.ToolCall;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A suite's test as one that needs no suite: its substitutions made, its tools by bare names, and its inputs inside it. */
record FragmentCopy(TestFile test, TestedTools tools) {
    private static final String SOURCES = "/runline-sources";
    private static final Pattern BESIDE = Pattern.compile("%S((?:/[-+\\w.]+)*)");

    /** A C file finds its own headers without any word of the RUN line. */
    private static final Pattern INCLUDE = Pattern.compile("(?m)^\\s*#\\s*include\\s*\"(\\w[-\\w/]*\\.\\w+)\"");

    private static final int MAX_FILES = 200;

    static FragmentCopy of(Fragment real, Map<String, String> variables) throws IOException {
        String text = TextFile.read(real.file());
        String suffix = Language.suffix(real.file());
        String name = "test" + suffix.replaceAll("[^\\w.+]", "");
        var environment = real.setup().toolbox().environment().with(variables);
        var tools = new TestedTools(real.setup().toolbox(), environment);
        var test = new TestFile(
                commands(real, name, text), List.of(), name, comment(text), withoutDirectives(text), Map.of());
        for (int i = 0; i < ToolCall.all(test).size(); i++) {
            ToolCall call = ToolCall.all(test).get(i);
            String path =
                    call.command().words().get(call.command().programIndex()).text();
            path = path.startsWith("%S/")
                    ? real.file()
                            .resolveSibling(path.substring("%S/".length()))
                            .normalize()
                            .toString()
                    : path;
            if (path.startsWith("/")) {
                tools = tools.find(call.tool()).equals(Optional.of(Path.of(path)))
                        ? tools
                        : tools.preferring(Path.of(path).resolveSibling(""));
                test = call.with(BuildStep.words(TestFile.literal(call.tool()), call.arguments()));
            }
        }
        return new FragmentCopy(withInputs(test, real.file().resolveSibling("")), tools);
    }

    /** The suite expands the lines for a test at a made-up place, whose paths can then be told from all else. */
    private static List<String> commands(Fragment real, String name, String text) {
        FolderSetup setup = real.setup();
        var scratch = new Scratch(Path.of("/runline-scratch"), "", false);
        var moved = new Fragment(
                real.name(),
                Path.of(SOURCES, name),
                new FolderSetup(
                        setup.directory(), scratch, setup.toolbox(), setup.shell(), setup.timeout(), setup.overrides()),
                real.directives());
        return moved.runLines(text).stream()
                .map(line -> line.text()
                        .strip()
                        .replace("%", "%%")
                        .replace(moved.temporary().toString(), "%t")
                        .replace(scratch.base("").toString(), "%t.d")
                        .replace(moved.file().toString(), "%s")
                        .replace(SOURCES, "%S")
                        // DejaGNU's is relative.
                        .replaceAll("(\\.\\./)*\\.\\.%t", "%t")
                        .replaceAll("(?<![^ |;&(])/\\S*/(not|env)(?= )", "$1"))
                .filter(line -> !line.isEmpty())
                .flatMap(line -> line.contains("%t.d") ? Stream.of("mkdir -p %t.d", line) : Stream.of(line))
                .toList();
    }

    /** Empty unless each RUN line is a comment that ends with its line. */
    private static String comment(String text) {
        String start = text.lines()
                .filter(line -> line.contains("RUN:"))
                .map(line -> line.substring(0, line.indexOf("RUN:")).strip())
                .findFirst()
                .orElse("");
        return start.matches("//+|;+|#+|--|!|%") ? start : "";
    }

    private static String withoutDirectives(String text) {
        return Stream.of(text.split("(?<=\n)", 0))
                .map(line -> {
                    Matcher directive = TestFile.DIRECTIVE.matcher(line);
                    // What stands before it may open a comment that a later line closes.
                    return !directive.find()
                            ? line
                            : line.substring(0, directive.start()).matches("\\s*(//+|;+|#+|--|!|%|\\*)?\\s*(RE)?")
                                    ? ""
                                    : line.substring(0, directive.start()) + "\n";
                })
                .collect(Collectors.joining())
                .stripLeading();
    }

    /** What is not text, or is too much, stays where it is. */
    private static TestFile withInputs(TestFile test, Path folder) throws IOException {
        var others = new HashMap<String, String>();
        var lines = new ArrayList<String>();
        for (String line : test.commands()) {
            var changed = new StringBuilder();
            Matcher beside = BESIDE.matcher(line);
            while (beside.find()) {
                Path path = folder.resolve("." + beside.group(1)).normalize();
                String inside = beside.group(1).replace("/..", "/up");
                Optional<Map<String, String>> files = textFiles(path, inside);
                files.ifPresent(others::putAll);
                beside.appendReplacement(
                        changed,
                        Matcher.quoteReplacement(
                                files.isPresent() ? "%S" + inside : TestFile.literal(path.toString())));
            }
            lines.add(beside.appendTail(changed).toString());
        }
        var pending = new ArrayDeque<>(test.withOthers(others).files().entrySet());
        while (!pending.isEmpty()) {
            var file = pending.pop();
            for (MatchResult header : INCLUDE.matcher(file.getValue()).results().toList()) {
                String name =
                        Path.of(file.getKey()).resolveSibling(header.group(1)).toString();
                textFiles(folder.resolve(name), "/" + name).orElse(Map.of()).entrySet().stream()
                        .filter(found -> others.putIfAbsent(found.getKey(), found.getValue()) == null)
                        .forEach(pending::add);
            }
        }
        others.remove(test.name());
        return test.withCommands(lines).withOthers(others);
    }

    private static Optional<Map<String, String>> textFiles(Path path, String inside) throws IOException {
        if (!Files.exists(path)) {
            return Optional.empty();
        }
        var files = new HashMap<String, String>();
        try (Stream<Path> below = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
            for (Path file :
                    below.filter(Files::isRegularFile).limit(MAX_FILES + 1).toList()) {
                String text = Files.size(file) < 1 << 20 ? Utf8.decode(Files.readAllBytes(file)) : "\0";
                if (text.contains("\0") || text.contains("//--- ") || files.size() == MAX_FILES) {
                    return Optional.empty();
                }
                files.put((inside + (file.equals(path) ? "" : "/" + path.relativize(file))).substring(1), text);
            }
        }
        return Optional.of(files);
    }
}
