package dev.runline.compiler.passes;

import dev.runline.compiler.gc.Statepoints;
import dev.runline.compiler.ir.FunctionPass;
import dev.runline.compiler.ir.Pass;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.PassRunner;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.JarFile;

/** The Java passes that one command can name: runline's own and those of its plug-ins. */
public final class JavaPasses implements AutoCloseable {
    private static final String SERVICES = "META-INF/services/dev.runline.compiler.ir.Pass";
    private static final Set<String> BUILT_IN =
            Set.of("instcount", "callsites", "print<callsites>", SimplifyLibCalls.NAME, Statepoints.NAME);

    private final Map<String, Pass> loaded = new TreeMap<>();
    private final List<URLClassLoader> loaders = new ArrayList<>();

    /** The jar against which a plug-in is compiled. */
    public static Path apiClassPath() {
        return Path.of(URI.create(
                Pass.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    }

    public boolean has(String name) {
        return BUILT_IN.contains(name) || loaded.containsKey(name);
    }

    public Set<String> names() {
        Set<String> names = new TreeSet<>(BUILT_IN);
        names.addAll(loaded.keySet());
        return names;
    }

    /** Adds the passes of a jar or a folder of classes. Nothing of it is kept once this object is closed. */
    public void load(String plugin) throws LlvmException {
        File file = new File(plugin);
        try {
            if (plugin.isEmpty() || !file.exists()) {
                throw refusal(plugin, "No such file or directory");
            }
            if (file.isFile()) {
                new JarFile(file).close();
            }
            URL[] urls = {file.toURI().toURL()};
            URLClassLoader loader = new URLClassLoader(urls, Pass.class.getClassLoader());
            loaders.add(loader);
            int before = loaded.size();
            for (var provider : ServiceLoader.load(Pass.class, loader).stream().toList()) {
                if (loader.equals(provider.type().getClassLoader())) {
                    add(plugin, provider.get());
                }
            }
            if (loaded.size() == before) {
                throw refusal(plugin, "it names no pass in " + SERVICES);
            }
        } catch (IOException e) {
            throw refusal(
                    plugin, "it is not a jar (" + e.getMessage() + "); the embedded opt loads only Java plug-ins");
        } catch (ServiceConfigurationError e) {
            if (e.getCause() != null && !(e.getCause() instanceof NoSuchMethodException)) {
                throw new PassFailure("opt: a pass of '" + plugin + "' failed to start", e.getCause());
            }
            throw refusal(plugin, String.valueOf(e.getMessage()));
        } catch (LinkageError e) {
            throw refusal(plugin, e.toString());
        } catch (RuntimeException e) {
            throw new PassFailure("opt: a pass of '" + plugin + "' failed to give its name", e);
        }
    }

    /** Empty for simplify-libcalls, which is no {@link Pass} since it runs LLVM's. */
    Optional<Pass> named(String name, Instrumentation wanted) {
        return Optional.ofNullable(
                switch (name) {
                    case "instcount" -> new InstCount();
                    case "callsites" -> new CallSites.Counter();
                    case "print<callsites>" -> new CallSites.Printer();
                    case Statepoints.NAME -> new Statepoints(wanted.printLiveSets(), wanted.clobberNonLive());
                    default -> loaded.get(name);
                });
    }

    boolean fitsFunctionPipeline(String name) {
        return BUILT_IN.contains(name) || loaded.get(name) instanceof FunctionPass;
    }

    @Override
    public void close() {
        try {
            for (URLClassLoader loader : loaders) {
                loader.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void add(String plugin, Pass pass) throws LlvmException {
        String name = pass.name();
        if (!name.matches("[A-Za-z][A-Za-z0-9_.-]*")) {
            throw refusal(plugin, "the name '" + name + "' must be a letter and then letters, digits, '_', '.' or '-'");
        }
        if (has(name) || PassRunner.isPass(name)) {
            throw refusal(plugin, "there is already a pass named '" + name + "'");
        }
        loaded.put(name, pass);
    }

    private static LlvmException refusal(String plugin, String cause) {
        return new LlvmException("cannot load the pass plug-in '" + plugin + "': " + cause);
    }
}
