package dev.runline.harness.program.trial;

import dev.runline.harness.program.build.BuildStep;
import dev.runline.harness.program.method.BuiltProgram;
import dev.runline.harness.shell.syntax.ShellParser;
import dev.runline.harness.shell.toolbox.Toolbox;
import dev.runline.harness.support.elf.ElfFile;
import dev.runline.harness.support.files.Digests;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A hash of what runs: the program's code, the engine that runs it, and their own libraries. Equal hashes excuse any
 * difference in time, so there is none where something runs that cannot be seen from here.
 */
final class ProgramHash {
    private static final int BYTES = 16;
    private static final int DEEPEST = 8;
    private static final Pattern SHELL = Pattern.compile("(ba|da|z|k)?sh");
    /** These load further files by names that only their first file knows. */
    private static final Pattern IMPORTER = Pattern.compile("(python|pypy|perl|ruby|node|lua|php|tclsh)[\\d.]*");
    /** A wrapper's whole text, without comments: it becomes one command, and expands only its arguments. */
    private static final Pattern WRAPPER = Pattern.compile(
            "(?:(?:set -\\w+|unset \\w+)\n)*((?:LC_\\w+=[\\w.-]+ )*)(?:exec )?([^\n$`;|&<>()*?~]+?) \"\\$@\"");

    private final MessageDigest digest = Digests.sha256();
    private final Set<Path> seen = new HashSet<>();
    private final Toolbox toolbox;
    private final Path directory;
    private final Path scratch;
    private final BuiltProgram product;
    private boolean isComplete = true;

    private ProgramHash(BuiltProgram product, Toolbox toolbox, Path directory, Path scratch) {
        this.product = product;
        this.toolbox = toolbox;
        this.directory = directory;
        this.scratch = scratch.toAbsolutePath();
    }

    /**
     * @param arguments the program's own, which end the product's command
     * @param scratch the folder of all that was built for the program
     */
    static Optional<String> of(
            BuiltProgram product, List<String> arguments, Toolbox toolbox, Path directory, Path scratch) {
        var hash = new ProgramHash(product, toolbox, directory, scratch);
        List<String> words = product.words();
        int own = words.size() - arguments.size();
        try {
            hash.file(product.file(), 0);
            hash.startedTools();
            hash.command(
                    own > 0 && words.subList(own, words.size()).equals(arguments) ? words.subList(0, own) : words, 0);
        } catch (IOException | InvalidPathException unreadable) {
            return Optional.empty();
        }
        return hash.isComplete
                ? Optional.of(HexFormat.of().formatHex(hash.digest.digest(), 0, BYTES))
                : Optional.empty();
    }

    /** An executable may be no more than the launcher of an engine. */
    private void startedTools() throws IOException {
        for (String name :
                ElfFile.read(product.file()).map(ElfFile::namesItMayOpen).orElse(Set.of())) {
            Optional<Path> tool = toolbox.find(name, toolbox.environment(), directory);
            if (tool.isPresent() && Files.isRegularFile(tool.get()) && !Dependencies.isTheSystems(tool.get())) {
                file(tool.get(), 1);
            }
        }
    }

    private void command(List<String> words, int depth) throws IOException {
        isComplete &= depth < DEEPEST
                && toolbox.find(words.get(0), toolbox.environment(), directory).isPresent();
        for (int i = 0; isComplete && i < words.size(); i++) {
            String word = words.get(i);
            String name = word.substring(word.lastIndexOf('/') + 1);
            boolean runsTheProduct = i + 1 < words.size() && isBuilt(directory.resolve(words.get(i + 1)));
            if (i > 0 && List.of("-cp", "-classpath", "--class-path").contains(words.get(i - 1))) {
                for (String entry : word.split(":", -1)) {
                    classes(directory.resolve(entry), depth);
                }
            } else if (!isBuilt(directory.resolve(word))
                    && (SHELL.matcher(name).matches() || (IMPORTER.matcher(name).matches() && !runsTheProduct))) {
                isComplete = false;
            } else {
                word(word, depth);
            }
        }
    }

    /** A file counts by its content and a folder not at all, so that the hash is the same wherever they lie. */
    private void word(String word, int depth) throws IOException {
        int value = word.indexOf('=') + 1;
        Path path = directory.resolve(word.substring(word.startsWith("-") ? value : 0));
        Optional<Path> tool = word.startsWith("-") || word.isEmpty()
                ? Optional.empty()
                : toolbox.find(word, toolbox.environment(), directory);
        if (tool.isPresent() && Files.isRegularFile(tool.get())) {
            operand(tool.get(), depth);
        } else if (Files.isRegularFile(path)) {
            operand(path, depth);
        } else if (word.startsWith("LD_")
                || (word.contains("/")
                        && !word.startsWith("-")
                        && Files.isDirectory(path)
                        && ElfFile.read(product.file()).isEmpty())) {
            // The engine may take code from there.
            isComplete = false;
        } else {
            text(
                    word.contains("/") && Files.isDirectory(path)
                            ? word.substring(0, value)
                            : word.replace(scratch.toString(), ""));
        }
    }

    private void operand(Path file, int depth) throws IOException {
        // A built-in method's module is made from the product alone, and has the paths of this run in it.
        boolean isDerived = product.start() != BuiltProgram.Start.COMMAND
                && product.start() != BuiltProgram.Start.DIRECT
                && isBuilt(file);
        if (!isDerived) {
            file(file, depth);
            // A file of text beside a product that is no executable may be the engine's source, and lead to others.
            isComplete &= product.start() != BuiltProgram.Start.COMMAND
                    || isBuilt(file)
                    || Files.isExecutable(file)
                    || FileHashes.isJar(file)
                    || ElfFile.read(file).isPresent()
                    || ElfFile.read(product.file()).isPresent();
        } else if (ElfFile.read(file).isPresent()) {
            libraries(file, depth);
        }
    }

    private void file(Path file, int depth) throws IOException {
        if (!seen.add(file.toRealPath())) {
            return;
        }
        String head;
        try (InputStream in = Files.newInputStream(file)) {
            head = Utf8.decode(in.readNBytes(1 << 16));
        }
        if (head.startsWith("#!")) {
            script(file, head, depth);
            return;
        }
        digest.update(FileHashes.of(file));
        libraries(file, depth);
        if (FileHashes.isJar(file)) {
            try (var jar = new JarFile(file.toFile())) {
                Manifest manifest = jar.getManifest();
                String path =
                        manifest == null ? null : manifest.getMainAttributes().getValue("Class-Path");
                for (String entry :
                        path == null ? List.<String>of() : List.of(path.strip().split(" +", -1))) {
                    classes(file.resolveSibling(entry), depth);
                }
            }
        }
    }

    private void script(Path file, String text, int depth) throws IOException {
        List<String> interpreter = List.of(
                text.lines().findFirst().orElseThrow().substring(2).strip().split("\\s+", -1));
        if (interpreter.stream()
                .anyMatch(word ->
                        SHELL.matcher(word.substring(word.lastIndexOf('/') + 1)).matches())) {
            Matcher wrapper = WRAPPER.matcher(text.lines()
                    .map(String::strip)
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .collect(Collectors.joining("\n")));
            List<String> words =
                    wrapper.matches() ? ShellParser.words(wrapper.group(2)).orElse(List.of()) : List.of();
            isComplete &= !words.isEmpty();
            if (isComplete) {
                text(wrapper.group(1));
                command(words, depth + 1);
            }
        } else if (isBuilt(file)) {
            digest.update(FileHashes.of(file));
            command(BuildStep.words(interpreter, file), depth + 1);
        } else {
            isComplete = false;
        }
    }

    /** Those that the file or the environment leads to. The system's own belong to the machine. */
    private void libraries(Path file, int depth) throws IOException {
        Optional<ElfFile> elf = ElfFile.read(file);
        if (elf.isEmpty()) {
            return;
        }
        String origin = String.valueOf(file.toRealPath().getParent());
        var folders = new ArrayList<>(elf.get().libraryPath());
        folders.addAll(
                List.of(toolbox.environment().get("LD_LIBRARY_PATH").orElse("").split(":", -1)));
        folders.add(Dependencies.LOCAL_LIBRARIES);
        var names = new ArrayList<>(elf.get().neededLibraries());
        names.addAll(FileHashes.openedLibraries(file));
        for (String name : names) {
            for (String folder : folders) {
                Path library = directory
                        .resolve(folder.replace("${ORIGIN}", origin).replace("$ORIGIN", origin))
                        .resolve(name);
                if (Files.isRegularFile(library)) {
                    file(library, depth);
                }
            }
        }
    }

    private void classes(Path entry, int depth) throws IOException {
        if (Files.isRegularFile(entry)) {
            file(entry, depth);
        } else {
            // A folder of classes, or of jars, would be read again for each program.
            isComplete &= !Files.isDirectory(entry) && !entry.endsWith("*");
        }
    }

    private boolean isBuilt(Path file) {
        return file.startsWith(scratch) || file.equals(product.file());
    }

    private void text(String text) {
        digest.update(Utf8.encode(text + "\0"));
    }
}
