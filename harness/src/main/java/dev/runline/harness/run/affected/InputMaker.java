package dev.runline.harness.run.affected;

import dev.runline.harness.process.NativeParts;
import dev.runline.harness.support.elf.ElfFile;
import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.text.Diagnostics;
import dev.runline.harness.support.text.Places;
import dev.runline.harness.support.text.Utf8;
import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** Turns a test's footprint into its inputs, by reading the files that it used. For any thread. */
final class InputMaker {
    private final FileStates files;
    private final Set<String> mentioned = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean advised = new AtomicBoolean();

    InputMaker(FileStates files) {
        this.files = files;
    }

    /** Throws if a file may no longer be what the test saw. {@code startMillis} is from before the test. */
    InputRecord.Inputs inputs(Footprint footprint, long startMillis, boolean sawFunctions, Diagnostics diagnostics)
            throws IOException {
        var inputs = new ArrayList<InputRecord.Slot>();
        var parts = new ArrayList<InputRecord.Parts>();
        var tools = new HashSet<String>();
        for (var file : footprint.loaded.entrySet()) {
            Footprint.Use use = file.getKey();
            requireSettled(use, startMillis);
            boolean byFunction =
                    sawFunctions && !footprint.uses.contains(use) && addParts(use, file.getValue(), parts, diagnostics);
            inputs.add(input(byFunction ? Input.Kind.TYPE : Input.Kind.CONTENT, use));
            tools.add(use.path());
        }
        for (Footprint.Use use : footprint.uses) {
            if (use.kind() == Input.Kind.HELPER) {
                tools.add(use.path());
            }
        }
        for (Footprint.Use use : footprint.uses) {
            Input.Kind kind = use.kind();
            if (kind == Input.Kind.STATUS && tools.contains(use.path())) {
                // Whoever searches for a tool learns its size too, which nearly every link changes.
                kind = Input.Kind.TYPE;
            } else if (kind == Input.Kind.STATUS && footprint.isUntouchedFile(use)) {
                // A cache, such as Python's of its modules, tells by a file's time whether to read it again.
                kind = Input.Kind.CONTENT;
            }
            if (kind == Input.Kind.CONTENT || kind == Input.Kind.NAMES || kind == Input.Kind.HELPER) {
                requireSettled(use, startMillis);
            }
            inputs.add(input(kind, use));
        }
        return new InputRecord.Inputs(inputs, parts);
    }

    private static void requireSettled(Footprint.Use use, long startMillis) throws IOException {
        FileStates.requireUnchanged(use.path(), use.status());
        if (!use.status().wasSettledAt(startMillis)) {
            throw new FileSystemException(use.path(), null, "changed as the test began");
        }
    }

    private InputRecord.Slot input(Input.Kind kind, Footprint.Use use) throws IOException {
        long value = files.value(kind, use.path(), use.status());
        boolean wasRead = kind == Input.Kind.CONTENT || kind == Input.Kind.NAMES || kind == Input.Kind.HELPER;
        return new InputRecord.Slot(
                new Input(kind, use.path(), value), wasRead ? use.status().stamp() : 0);
    }

    /** Returns false if the file must be compared as a whole. */
    private boolean addParts(
            Footprint.Use file, List<IntBuffer> functions, List<InputRecord.Parts> parts, Diagnostics diagnostics)
            throws IOException {
        if (functions.isEmpty()) {
            advise(file.path(), diagnostics);
            return false;
        }
        try {
            parts.add(files.code(file.path(), file.status()).inputs(functions));
            return true;
        } catch (UnfitFileException e) {
            if (mentioned.add(file.path())) {
                diagnostics.note(
                        Places.show(Path.of(file.path())) + " is compared as a whole, since " + e.getMessage());
            }
            return false;
        }
    }

    /** Once, and only for a tool that the user may well have linked. */
    private void advise(String path, Diagnostics diagnostics) throws IOException {
        boolean isSystems = path.startsWith("/usr/") || path.startsWith("/lib") || path.startsWith("/bin/");
        if (!advised.get() && !isSystems && Utf8.isValid(path) && mentioned.add(path)) {
            Path file = Path.of(path);
            boolean isOurs = file.startsWith(Cache.root())
                    || file.startsWith(NativeParts.folder().orElseThrow().toRealPath());
            if (!isOurs && ElfFile.read(file).isPresent() && !advised.getAndSet(true)) {
                diagnostics.note(
                        "any change to " + Places.show(file) + " affects every test that runs it; link it with"
                                + " -Wl,--emit-relocs and leave it unstripped, and only those that execute a changed function will run");
            }
        }
    }
}
