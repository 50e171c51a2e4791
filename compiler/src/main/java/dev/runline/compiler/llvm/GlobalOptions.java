package dev.runline.compiler.llvm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** LLVM's own command-line options, which hold for the whole process. */
public final class GlobalOptions {
    // The layouts of llvm::StringMap, of its entries and of llvm::cl::Option.
    private static final int ENTRY_VALUE = 8;
    private static final int OPTION_FLAGS = 10;
    private static final int DEFAULT_VALUE_RULE_SLOT = 1;
    private static final int VALUE_REQUIRED = 2;

    private static @Nullable GlobalOptions instance;

    private final Memory table;

    private GlobalOptions() {
        Memory topLevel =
                NativeFunction.named("_ZN4llvm2cl10SubCommand11getTopLevelEv").pointer(0);
        table = NativeFunction.named("_ZN4llvm2cl20getRegisteredOptionsERNS0_10SubCommandE")
                .pointer(topLevel.address());
        // The JNI library links libLTO, which registers the code generator's flags, as opt does, and these, as it does
        // not. The first would swallow any option that begins with its letter.
        for (String name : List.of("O", "disable-llvm-verifier", "lto-freestanding")) {
            NativeFunction.named("_ZN4llvm2cl6Option14removeArgumentEv").call(option(name));
        }
    }

    public static GlobalOptions get() {
        if (instance == null) {
            instance = new GlobalOptions();
        }
        return instance;
    }

    public boolean has(String name) {
        return entry(name) != 0;
    }

    /** Whether the option exists and, written without '=', takes the next word as its value. */
    public boolean takesValue(String name) {
        if (!has(name)) {
            return false;
        }
        long option = option(name);
        int rule = (new Memory(option).getShort(OPTION_FLAGS) >> 3) & 3;
        return (rule != 0 ? rule : NativeFunction.callVirtual(option, DEFAULT_VALUE_RULE_SLOT)) == VALUE_REQUIRED;
    }

    /** Sets options. Returns false after LLVM has printed what is wrong; the others may have been set by then. */
    public boolean parse(String program, List<String> words) {
        byte[] text = (program + '\0' + String.join("\0", words)).getBytes(UTF_8);
        try (Memory strings = Memory.of(text);
                Memory argv = Memory.allocate((text.length + 2L) * Long.BYTES)) {
            long count = 0;
            for (int i = 0; i <= text.length; i++) {
                if (i == 0 || text[i - 1] == 0) {
                    argv.putLong(count++ * Long.BYTES, strings.address() + i);
                }
            }
            return NativeFunction.named(
                            "_ZN4llvm2cl23ParseCommandLineOptionsEiPKPKcNS_9StringRefEPNS_11raw_ostreamES2_b")
                    .test(count, argv.address(), 0, 0, Output.standardError().address());
        }
    }

    /** Gives an option its default again. That undoes it only if it is a plain value that nothing has copied. */
    public void reset(String name) {
        NativeFunction.named("_ZN4llvm2cl6Option5resetEv").call(option(name));
    }

    /** Puts the processor, the features and flags such as -frame-pointer on every function, as attributes. */
    public void setFunctionAttributes(IrModule module, String cpu, String features) {
        try (Memory cpuText = Memory.of(cpu);
                Memory featureText = Memory.of(features)) {
            NativeFunction.named("_ZN4llvm7codegen21setFunctionAttributesENS_9StringRefES1_RNS_6ModuleE")
                    .call(
                            cpuText.address(),
                            Memory.length(cpu),
                            featureText.address(),
                            Memory.length(features),
                            module.address());
        }
    }

    private long option(String name) {
        long entry = entry(name);
        if (entry == 0) {
            throw new IllegalArgumentException("LLVM has no option -" + name);
        }
        return new Memory(entry).getLong(ENTRY_VALUE);
    }

    private long entry(String name) {
        try (Memory text = Memory.of(name)) {
            int length = Memory.length(name);
            int hash = NativeFunction.named("_ZN4llvm13StringMapImpl4hashENS_9StringRefE")
                    .call(text.address(), length);
            int bucket = NativeFunction.named("_ZNK4llvm13StringMapImpl7FindKeyENS_9StringRefEj")
                    .call(table.address(), text.address(), length, Integer.toUnsignedLong(hash));
            return bucket < 0 ? 0 : new Memory(table.getLong(0)).getLong((long) bucket * Long.BYTES);
        }
    }
}
