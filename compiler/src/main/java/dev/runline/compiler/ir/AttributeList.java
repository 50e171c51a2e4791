package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.llvm.LLVM.LLVMAttributeRef;
import org.bytedeco.llvm.global.LLVM;
import org.jspecify.annotations.Nullable;

/** What a function or a call says of itself, of its result and of its parameters. A call's are its own alone. */
public final class AttributeList {
    private static final Map<String, Integer> KINDS = new ConcurrentHashMap<>();

    private final Value owner;

    private AttributeList(Value owner) {
        this.owner = owner;
    }

    public static AttributeList of(Function function) {
        return new AttributeList(function);
    }

    public static AttributeList of(CallSite call) {
        return new AttributeList(call);
    }

    /** LLVM's number for the calling convention: 0 for C, 8 for {@code fastcc}, 9 for {@code coldcc} and so on. */
    public int callingConvention() {
        return owner instanceof Function
                ? LLVM.LLVMGetFunctionCallConv(owner.ref())
                : LLVM.LLVMGetInstructionCallConv(owner.ref());
    }

    public Keywords function() {
        return new Keywords(LLVM.LLVMAttributeFunctionIndex);
    }

    public Keywords result() {
        return new Keywords(LLVM.LLVMAttributeReturnIndex);
    }

    /** For a call, the index may also be that of a variadic argument. */
    public Keywords parameter(int index) {
        return new Keywords(Objects.checkIndex(index, Integer.MAX_VALUE) + 1);
    }

    /** The attributes in one place. Asking for a word that is not a keyword of LLVM's is an exception. */
    public final class Keywords {
        private final int index;

        private Keywords(int index) {
            this.index = index;
        }

        public boolean has(String keyword) {
            return find(keyword) != null;
        }

        /** The number of an attribute such as {@code align}. */
        public OptionalLong number(String keyword) {
            LLVMAttributeRef found = find(keyword);
            return found == null || LLVM.LLVMIsEnumAttribute(found) == 0
                    ? OptionalLong.empty()
                    : OptionalLong.of(LLVM.LLVMGetEnumAttributeValue(found));
        }

        /** The type of an attribute such as {@code byval}. */
        public Optional<Type> type(String keyword) {
            LLVMAttributeRef found = find(keyword);
            return found == null || LLVM.LLVMIsTypeAttribute(found) == 0
                    ? Optional.empty()
                    : Optional.of(owner.natives.type(LLVM.LLVMGetTypeAttributeValue(found)));
        }

        private @Nullable LLVMAttributeRef find(String keyword) {
            int kind = KINDS.computeIfAbsent(keyword, AttributeList::kindOf);
            return owner instanceof Function
                    ? LLVM.LLVMGetEnumAttributeAtIndex(owner.ref(), index, kind)
                    : LLVM.LLVMGetCallSiteEnumAttribute(owner.ref(), index, kind);
        }
    }

    private static int kindOf(String keyword) {
        try (Memory text = Memory.of(keyword)) {
            int kind = LLVM.LLVMGetEnumAttributeKindForName(text, Memory.length(keyword));
            if (kind == 0) {
                throw new IllegalArgumentException("LLVM has no attribute '" + keyword + "'");
            }
            return kind;
        }
    }
}
