package dev.runline.harness.shell.toolbox;

import dev.runline.harness.process.HostedTool;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;

/** A compiler that serves suites which name none of their own. The command line provides one, as a service. */
public interface EmbeddedCompiler {
    /** The folder of its executables, which may take seconds to unpack the first time. */
    Path bin();

    /** Its tools written in Java, by name. One that is also in {@link #bin} stands in for that executable. */
    Map<String, HostedTool> hosted();

    String triple();

    String version();

    /** The back ends, as LLVM's build names them: X86, AArch64. */
    Set<String> targets();

    static Optional<EmbeddedCompiler> installed() {
        return ServiceLoader.load(EmbeddedCompiler.class).findFirst();
    }
}
