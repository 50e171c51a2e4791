package dev.runline.compiler.toolchain;

import java.util.List;
import java.util.Map;

/** What we take from bytedeco's jar, and where it goes. */
final class Bundle {
    static final String LLVM_VERSION = "20.1.7";

    /** The last part counts our layouts: raise it with any change to this class, so that old caches are not used. */
    static final String RELEASE = "llvm-" + LLVM_VERSION + "-1";

    static final String HEADERS = "lib/clang/20/include/";
    static final String JNI_LIBRARY = "libjniLLVM.so";

    /** Each is stored under the name that the executables ask for, which is this one with {@link #ABI_SUFFIX}. */
    static final List<String> LIBRARIES = List.of("libLLVM.so", "libclang-cpp.so", "libLTO.so", "libRemarks.so");

    static final String ABI_SUFFIX = ".20.1";

    static final List<String> TARGETS = words("""
            AArch64 AMDGPU ARM AVR BPF Hexagon Lanai LoongArch Mips MSP430 NVPTX PowerPC RISCV Sparc SPIRV SystemZ VE \
            WebAssembly X86 XCore""");

    /** Left out: Perl and Python scripts, llvm-exegesis (74 MB), and llvm-config, whose paths would be wrong. */
    static final List<String> EXECUTABLES = words("""
            clang clang-check clang-extdef-mapping clang-format clang-offload-bundler clang-refactor clang-scan-deps \
            diagtool dsymutil llc lld lli llvm-ar llvm-as llvm-bcanalyzer llvm-c-test llvm-cat llvm-cfi-verify \
            llvm-cov llvm-cvtres llvm-cxxdump llvm-cxxfilt llvm-cxxmap llvm-diff llvm-dis llvm-dwarfdump llvm-dwp \
            llvm-extract llvm-ifs llvm-jitlink llvm-link llvm-lipo llvm-lto llvm-lto2 llvm-mc llvm-mca \
            llvm-modextract llvm-mt llvm-nm llvm-objcopy llvm-objdump llvm-opt-report llvm-pdbutil llvm-profdata \
            llvm-rc llvm-readobj llvm-reduce llvm-rtdyld llvm-size llvm-split llvm-stress llvm-strings \
            llvm-symbolizer llvm-undname llvm-xray sancov sanstats verify-uselistorder""");

    /** The other names of an executable, which chooses its behaviour by the name it was started under. */
    static final Map<String, List<String>> ALIASES = Map.of(
            "clang", words("clang++ clang-cl clang-cpp"),
            "lld", words("ld.lld ld64.lld lld-link wasm-ld"),
            "llvm-ar", words("llvm-dlltool llvm-lib llvm-ranlib"),
            "llvm-objcopy", words("llvm-bitcode-strip llvm-install-name-tool llvm-strip"),
            "llvm-objdump", words("llvm-otool"),
            "llvm-rc", words("llvm-windres"),
            "llvm-readobj", words("llvm-readelf"),
            "llvm-symbolizer", words("llvm-addr2line"));

    private Bundle() {}

    private static List<String> words(String text) {
        return List.of(text.split(" "));
    }
}
