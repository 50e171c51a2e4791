package dev.runline.harness.process.worker;

import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Set;
import java.util.stream.Collectors;

/** Loads the user's classes anew, so that their static fields are as in a JVM that has just started. */
final class FreshClasses extends URLClassLoader {
    private static final Set<String> JDK_PACKAGES = ModuleLayer.boot().modules().stream()
            .flatMap(module -> module.getPackages().stream())
            .collect(Collectors.toSet());

    static {
        registerAsParallelCapable();
    }

    FreshClasses() throws IOException {
        super(classPath(), getSystemClassLoader());
    }

    private static URL[] classPath() throws IOException {
        String[] entries = System.getProperty("java.class.path").split(":", -1);
        // The first is the harness.
        var urls = new URL[entries.length - 1];
        for (int i = 1; i < entries.length; i++) {
            urls[i - 1] = Path.of(entries[i]).toUri().toURL();
        }
        return urls;
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        String inPackage = name.substring(0, Math.max(0, name.lastIndexOf('.')));
        if (JDK_PACKAGES.contains(inPackage) || inPackage.equals(Tool.class.getPackageName())) {
            return super.loadClass(name, resolve);
        }
        synchronized (getClassLoadingLock(name)) {
            Class<?> loaded = findLoadedClass(name);
            try {
                return loaded != null ? loaded : findClass(name);
            } catch (ClassNotFoundException notTheUsers) {
                return super.loadClass(name, resolve);
            }
        }
    }

    /** The parent has the same ones, and they would be listed twice. */
    @Override
    public Enumeration<URL> findResources(String name) {
        return Collections.emptyEnumeration();
    }
}
