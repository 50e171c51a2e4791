package dev.runline.harness.program.model;

import dev.runline.harness.process.Host;
import java.nio.ByteOrder;

/** This machine, in the words of llvm-test-suite. */
public final class Platform {
    private Platform() {}

    public static String arch() {
        String arch = System.getProperty("os.arch");
        return switch (arch) {
            case "amd64", "x86_64", "x86", "i386" -> "x86";
            case "aarch64" -> "AArch64";
            case "arm" -> "ARM";
            case "ppc64", "ppc64le" -> "PowerPC";
            case "s390x" -> "SystemZ";
            case "loongarch64" -> "LoongArch";
            default -> arch;
        };
    }

    public static String system() {
        return Host.system().equals("darwin") ? "Darwin" : System.getProperty("os.name");
    }

    public static String endian() {
        return ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN) ? "big" : "little";
    }
}
