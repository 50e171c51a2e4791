package dev.runline.harness.process.worker;

import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Properties;
import java.util.spi.ToolProvider;

/** A tool of the JDK, such as javac, with what its launcher in {@code bin} would do for it. */
record JdkTool(ToolProvider provider) implements Tool {
    private static final List<String> PROPERTIES = List.of("application.home", "env.class.path", "java.class.path");

    @Override
    public String name() {
        return provider.name();
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        String classPath = invocation.environment().get("CLASSPATH");
        // Only the launcher expands a class path's wildcards and takes options for the JVM.
        boolean needsLauncher = classPath != null && classPath.contains("*");
        for (String argument : invocation.arguments()) {
            needsLauncher |= argument.startsWith("-J") || argument.contains("*");
        }
        if (needsLauncher) {
            return launch(invocation.arguments());
        }
        Properties properties = System.getProperties();
        var before = new HashMap<>(properties);
        // Without these, the tool takes the class path of this JVM for the user's.
        properties.put("application.home", System.getProperty("java.home"));
        properties.put("java.class.path", "");
        if (classPath != null) {
            properties.put("env.class.path", classPath);
        }
        try {
            return provider.run(System.out, System.err, invocation.arguments().toArray(new String[0]));
        } finally {
            PROPERTIES.forEach(name -> properties.compute(name, (key, changed) -> before.get(key)));
        }
    }

    private int launch(List<String> arguments) throws IOException {
        var words = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/" + name()));
        ManagementFactory.getRuntimeMXBean().getInputArguments().forEach(option -> words.add("-J" + option));
        words.addAll(arguments);
        return new ProcessBuilder(words).inheritIO().start().onExit().join().exitValue();
    }
}
