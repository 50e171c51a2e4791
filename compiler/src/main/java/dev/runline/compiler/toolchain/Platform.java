package dev.runline.compiler.toolchain;

/** A platform that the toolchain runs on. */
enum Platform {
    LINUX_X86_64("amd64", "linux-x86_64", "x86_64-unknown-linux-gnu"),
    LINUX_ARM64("aarch64", "linux-arm64", "aarch64-unknown-linux-gnu");

    private final String architecture;
    final String classifier;
    final String triple;

    Platform(String architecture, String classifier, String triple) {
        this.architecture = architecture;
        this.classifier = classifier;
        this.triple = triple;
    }

    static Platform current() {
        String system = System.getProperty("os.name");
        String architecture = System.getProperty("os.arch");
        for (Platform platform : values()) {
            if ("Linux".equals(system) && platform.architecture.equals(architecture)) {
                return platform;
            }
        }
        throw new ToolchainException("the embedded toolchain runs on Linux with amd64 or aarch64, not on " + system
                + " with " + architecture + "; name your own tools with 'path' in runline.toml");
    }
}
