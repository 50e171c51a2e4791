package dev.runline.harness.process.worker;

import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.spi.ToolProvider;

/** Finds a tool through the current thread's class loader. */
final class Tools {
    private Tools() {}

    /**
     * The locator is the name of a {@link Tool} or {@link ToolProvider} service, or of such a class; or
     * {@code CLASS:TEXT} for a tool whose constructor takes a string.
     */
    static Tool load(String locator) throws ReflectiveOperationException {
        int colon = locator.indexOf(':');
        if (colon > 0) {
            var constructor = Class.forName(locator.substring(0, colon)).getDeclaredConstructor(String.class);
            constructor.setAccessible(true);
            return (Tool) constructor.newInstance(locator.substring(colon + 1));
        }
        if (locator.indexOf('.') > 0) {
            return instantiate(locator);
        }
        for (Tool tool : ServiceLoader.load(Tool.class)) {
            if (tool.name().equals(locator)) {
                return tool;
            }
        }
        Optional<ToolProvider> provider = provider(locator);
        if (provider.isEmpty()) {
            return instantiate(locator);
        }
        return provider.get().getClass().getModule().isNamed()
                ? new JdkTool(provider.get())
                : new Provided(provider.get());
    }

    // Not ToolProvider.findFirst, which asks the system's class loader.
    private static Optional<ToolProvider> provider(String name) {
        for (ToolProvider provider : ServiceLoader.load(ToolProvider.class)) {
            if (provider.name().equals(name)) {
                return Optional.of(provider);
            }
        }
        return Optional.empty();
    }

    private static Tool instantiate(String className) throws ReflectiveOperationException {
        var constructor = Class.forName(className, true, Thread.currentThread().getContextClassLoader())
                .getDeclaredConstructor();
        constructor.setAccessible(true);
        Object instance = constructor.newInstance();
        if (instance instanceof Tool tool) {
            return tool;
        } else if (instance instanceof ToolProvider provider) {
            return new Provided(provider);
        }
        throw new InstantiationException(className + " implements neither Tool nor ToolProvider");
    }

    static String explain(String locator, Throwable failure) {
        if (failure instanceof ClassNotFoundException) {
            return "no Tool, ToolProvider or class named '" + locator + "' on the class path "
                    + System.getProperty("java.class.path");
        }
        return "cannot load '" + locator + "': " + (failure.getCause() != null ? failure.getCause() : failure);
    }

    private record Provided(ToolProvider provider) implements Tool {
        @Override
        public String name() {
            return provider.name();
        }

        @Override
        public int run(Invocation invocation) {
            return provider.run(System.out, System.err, invocation.arguments().toArray(new String[0]));
        }
    }
}
