package dev.runline.harness.triage.reduce;

import dev.runline.harness.fragment.lint.LooseCommand;
import dev.runline.harness.program.build.MethodFailure;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.program.model.CompilerFlags;
import dev.runline.harness.program.model.Language;
import dev.runline.harness.program.model.Program;
import dev.runline.harness.program.trial.ModuleTrial;
import dev.runline.harness.shell.syntax.Dialect;
import dev.runline.harness.support.text.Utf8;
import dev.runline.harness.triage.reduce.candidate.TestFile;
import dev.runline.harness.triage.reduce.candidate.TestedTools;
import dev.runline.harness.triage.reduce.machine.ProgramInput;
import dev.runline.harness.triage.reduce.miscompile.WholeProgram;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The commands by which a method built a program, as a test that holds the program. */
record ProgramCopy(Program program, ModuleTrial.Attempt attempt) {
    private static final Pattern INCLUDE = Pattern.compile("(?m)^[ \t]*#[ \t]*include[ \t]*([\"<])([^\">\n]+)[\">].*");

    /** The suite's tools, and before them any that the commands name by a path. */
    TestedTools tools(TestedTools suite) {
        TestedTools tools = suite;
        for (List<String> words : steps(true)) {
            Path tool = Path.of(words.get(0));
            tools = tool.isAbsolute() && !tool.startsWith(attempt.folder())
                    ? tools.preferring(tool.resolveSibling(""))
                    : tools;
        }
        return tools;
    }

    ProgramInput input() {
        return new ProgramInput(program.input().arguments(), program.input().stdin(), program.folder());
    }

    /** The build, and the run if it came to that. */
    TestFile whole() throws IOException {
        var lines = new ArrayList<>(steps(false).stream().map(this::line).toList());
        var others = new HashMap<String, String>();
        if (attempt.product().isPresent()) {
            List<String> run = attempt.product().get().words();
            lines.add((attempt.hangs() ? "timeout 5 " : "")
                    + line(run.subList(
                            0,
                            Math.max(1, run.size() - program.input().arguments().size())))
                    + WholeProgram.arguments(input()));
            others.putAll(WholeProgram.dataFiles(input()));
        }
        for (Program.Source source : sources().subList(1, sources().size())) {
            others.put(nameOf(source), text(source));
        }
        return test(lines, sources().get(0)).withOthers(others);
    }

    /** The step that failed, on the one file that it read, or else all steps. */
    TestFile lastStep() throws IOException {
        List<String> words = steps(false).get(steps(false).size() - 1);
        List<String> read = IntStream.range(1, words.size())
                .filter(at -> !words.get(at - 1).equals("-o"))
                .mapToObj(words::get)
                .filter(word -> word.startsWith(attempt.folder() + "/")
                        || sourceAt(word).isPresent())
                .toList();
        if (read.size() != 1
                || attempt.steps().get(attempt.steps().size() - 1).get(0).equals("sh")) {
            return whole();
        }
        List<String> line =
                List.of(line(words).replace(line(List.of("", read.get(0))).substring("'' ".length()), "%s"));
        Optional<Program.Source> source = sourceAt(read.get(0));
        Path file = Path.of(read.get(0));
        return source.isPresent()
                ? test(line, source.get())
                : new TestFile(
                        line,
                        List.of(),
                        String.valueOf(file.getFileName()),
                        "",
                        Utf8.decode(Files.readAllBytes(file)),
                        Map.of());
    }

    private List<Program.Source> sources() {
        try {
            return attempt.compilation().translated().sources();
        } catch (IOException | MethodFailure notTranslated) {
            return program.build().sources();
        }
    }

    private Optional<Program.Source> sourceAt(String path) {
        return sources().stream()
                .filter(source -> source.file().toString().equals(path))
                .findFirst();
    }

    /** A user's method with several commands runs them in one shell. */
    private List<List<String>> steps(boolean withRun) {
        return Stream.concat(
                        attempt.steps().stream(),
                        attempt.product().filter(unused -> withRun).map(BuiltProgram::words).stream())
                .flatMap(words -> words.size() == 3
                                && words.get(0).equals("sh")
                                && words.get(1).equals("-c")
                        ? LooseCommand.in(words.get(2), Dialect.BASH).stream()
                                .filter(command -> !command.nested())
                                .map(command -> command.words().stream()
                                        .map(LooseCommand.Token::text)
                                        .toList())
                        : Stream.of(words))
                .toList();
    }

    private String line(List<String> words) {
        var kept = new ArrayList<>(CompilerFlags.without(words, "-I.*|-iquote.*"));
        if (!kept.get(0).startsWith(attempt.folder() + "/")) {
            kept.set(0, kept.get(0).substring(kept.get(0).lastIndexOf('/') + 1));
        }
        return kept.stream().map(this::word).collect(Collectors.joining(" "));
    }

    private String word(String word) {
        Optional<Program.Source> source = sourceAt(word);
        if (source.isPresent()) {
            return source.get().equals(sources().get(0)) ? "%s" : "%S/" + nameOf(source.get());
        }
        int at = word.indexOf(attempt.folder() + "/");
        return at < 0
                ? TestFile.literal(word)
                : (at == 0 ? "" : TestFile.literal(word.substring(0, at))) + "%t."
                        + plain(word.substring(word.lastIndexOf('/') + 1));
    }

    private static String plain(String name) {
        return name.replaceAll("[^-\\w.]", "_");
    }

    private String nameOf(Program.Source source) {
        return sources().indexOf(source) + "-"
                + plain(String.valueOf(source.file().getFileName()));
    }

    private TestFile test(List<String> lines, Program.Source source) throws IOException {
        // C89 has no such comments.
        boolean slashes = source.is(Language.CXX)
                || (source.is(Language.C)
                        && lines.stream()
                                .noneMatch(line -> line.matches(".* (-ansi|-std=(c89|c90|iso9899:199[04]\\S*)).*")));
        String name = "test" + plain(Language.suffix(source.file()));
        return new TestFile(
                lines, List.of(), name, slashes ? "//" : source.is(Language.LLVM) ? ";" : "", text(source), Map.of());
    }

    private String text(Program.Source source) throws IOException {
        var folders = new ArrayList<Path>();
        for (List<String> flag : CompilerFlags.grouped(source.flags())) {
            String joined = String.join("", flag);
            if (joined.matches("(-I|-iquote).+")) {
                folders.add(program.folder().resolve(joined.replaceFirst("-I|-iquote", "")));
            }
        }
        String text = withHeaders(source.file(), folders, new ArrayDeque<>(), new HashSet<>());
        return text.contains("__LINE__") ? "#line 1\n" + text : text;
    }

    /** With the program's own headers in the place of their #include lines. The system's stay as they are. */
    private static String withHeaders(Path file, List<Path> folders, Deque<Path> open, Set<Path> once)
            throws IOException {
        String text = Utf8.decode(Files.readAllBytes(file));
        Path real = file.toRealPath();
        if (open.contains(real) || (text.contains("#pragma once") && !once.add(real))) {
            return "";
        }
        open.push(real);
        var all = new StringBuilder();
        Matcher include = INCLUDE.matcher(text.replace("#pragma once", ""));
        while (include.find()) {
            Optional<Path> header = Stream.concat(
                            Stream.of(file.resolveSibling(""))
                                    .filter(unused -> include.group(1).equals("\"")),
                            folders.stream())
                    .map(folder -> folder.resolve(include.group(2)))
                    .filter(Files::isRegularFile)
                    .findFirst();
            include.appendReplacement(
                    all,
                    Matcher.quoteReplacement(
                            header.isPresent() ? withHeaders(header.get(), folders, open, once) : include.group()));
        }
        open.pop();
        return include.appendTail(all).toString();
    }
}
