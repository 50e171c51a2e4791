package dev.runline.compiler.ir;

import dev.runline.compiler.llvm.Memory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.bytedeco.llvm.LLVM.LLVMAttributeRef;
import org.bytedeco.llvm.LLVM.LLVMBasicBlockRef;
import org.bytedeco.llvm.LLVM.LLVMValueRef;
import org.bytedeco.llvm.global.LLVM;

/** A function, defined or only declared. */
public final class Function extends Global implements Iterable<BasicBlock> {
    Function(Natives natives, LLVMValueRef ref) {
        super(natives, ref);
    }

    public Type resultType() {
        return natives.type(LLVM.LLVMGetReturnType(LLVM.LLVMGlobalGetValueType(ref())));
    }

    public List<Argument> arguments() {
        return natives.chain(Argument.class, LLVM.LLVMGetFirstParam(ref()), LLVM::LLVMGetNextParam);
    }

    public boolean isVariadic() {
        return LLVM.LLVMIsFunctionVarArg(LLVM.LLVMGlobalGetValueType(ref())) != 0;
    }

    public boolean isIntrinsic() {
        return Intrinsics.isReserved(name());
    }

    /** The blocks, the entry first; none for a declaration. */
    public List<BasicBlock> blocks() {
        List<BasicBlock> blocks = new ArrayList<>();
        for (LLVMBasicBlockRef block = LLVM.LLVMGetFirstBasicBlock(ref());
                block != null;
                block = LLVM.LLVMGetNextBasicBlock(block)) {
            blocks.add(BasicBlock.of(natives, block));
        }
        return Collections.unmodifiableList(blocks);
    }

    @Override
    public Iterator<BasicBlock> iterator() {
        return Natives.surviving(blocks());
    }

    /** The instructions of all blocks. A loop over them skips any that is erased on the way. */
    public Iterable<Instruction> instructions() {
        List<Instruction> all = new ArrayList<>();
        for (BasicBlock block : this) {
            all.addAll(block.instructions());
        }
        return () -> Natives.surviving(all);
    }

    /** The direct calls of this function. Passing its address to a call is not one. */
    public List<CallSite> callSites() {
        List<CallSite> calls = new ArrayList<>();
        for (Value user : users()) {
            if (user instanceof CallSite call && call.callee().equals(Optional.of(this))) {
                calls.add(call);
            }
        }
        return Collections.unmodifiableList(calls);
    }

    /** Appends an empty block, which has to get a terminator before the pass ends. */
    public BasicBlock addBlock(String name) {
        try (Memory text = Memory.of(checkedName(name))) {
            return BasicBlock.of(natives, LLVM.LLVMAppendBasicBlockInContext(natives.context(), ref(), text));
        }
    }

    /** Whether the function has an attribute such as {@code noinline} or {@code "frame-pointer"}. */
    public boolean hasAttribute(String name) {
        LLVMValueRef function = ref();
        try (Memory text = Memory.of(name)) {
            int length = Memory.length(name);
            int kind = LLVM.LLVMGetEnumAttributeKindForName(text, length);
            LLVMAttributeRef attribute = kind == 0
                    ? LLVM.LLVMGetStringAttributeAtIndex(function, LLVM.LLVMAttributeFunctionIndex, text, length)
                    : LLVM.LLVMGetEnumAttributeAtIndex(function, LLVM.LLVMAttributeFunctionIndex, kind);
            return attribute != null;
        }
    }

    /** Adds an attribute of the form {@code "key"="value"}, which a keyword such as {@code noinline} is not. */
    public void addAttribute(String key, String value) {
        try (Memory keyText = Memory.of(checkedName(key));
                Memory valueText = Memory.of(checkedName(value))) {
            if (LLVM.LLVMGetEnumAttributeKindForName(keyText, Memory.length(key)) != 0) {
                throw new IllegalArgumentException(
                        "'" + key + "' is a keyword of LLVM's, and has no effect as a string");
            }
            LLVM.LLVMAddTargetDependentFunctionAttr(ref(), keyText, valueText);
        }
    }

    /** Adds an attribute that is one word, such as {@code noinline}. The verifier says whether it suits a function. */
    public void addKeyword(String keyword) {
        addKeywordAt(LLVM.LLVMAttributeFunctionIndex, keyword);
    }

    /** As {@link #addKeyword}, for one such as {@code nonnull} on the result. */
    public void addResultKeyword(String keyword) {
        addKeywordAt(LLVM.LLVMAttributeReturnIndex, keyword);
    }

    /** As {@link #addKeyword}, for one such as {@code nocapture} on a parameter. */
    public void addParameterKeyword(int index, String keyword) {
        addKeywordAt(Objects.checkIndex(index, arguments().size()) + 1, keyword);
    }

    /** The name in {@code gc "name"}; empty for a function that is not marked. */
    public String gc() {
        return Natives.string(LLVM.LLVMGetGC(ref()));
    }

    public void setGc(String strategy) {
        try (Memory text = Memory.of(checkedName(strategy))) {
            LLVM.LLVMSetGC(ref(), strategy.isEmpty() ? null : text);
        }
    }

    /** Says where a function without debug info is written, so that {@link Builder#setLocation} can give it lines. */
    public void setSource(Path file, int line) {
        setSource(file, line, name());
    }

    /** For a function that a debugger should know by another name than its symbol. */
    public void setSource(Path file, int line, String sourceName) {
        if (line < 1) {
            throw new IllegalArgumentException("lines are numbered from 1, not " + line);
        }
        if (LLVM.LLVMGetSubprogram(ref()) != null) {
            throw new IllegalStateException(brief() + " has debug info already");
        }
        natives.lineTables().describe(ref(), sourceName, file, line);
    }

    private void addKeywordAt(int index, String keyword) {
        LLVMValueRef function = ref();
        int kind = keywordKind(keyword);
        // LLVM numbers the attributes that take no argument first, in the order of the alphabet.
        if (kind == 0 || kind > keywordKind("zeroext")) {
            throw new IllegalArgumentException("'" + keyword + "' is not an attribute that stands alone");
        }
        LLVM.LLVMAddAttributeAtIndex(function, index, LLVM.LLVMCreateEnumAttribute(natives.context(), kind, 0));
    }

    static int keywordKind(String keyword) {
        try (Memory text = Memory.of(keyword)) {
            return LLVM.LLVMGetEnumAttributeKindForName(text, Memory.length(keyword));
        }
    }

    @Override
    void prepareUsers(Value replacement) {
        Function callee = (Function) replacement;
        List<CallSite> calls = callSites();
        calls.forEach(call -> call.requireSuits(callee));
        calls.forEach(call -> call.adoptConvention(callee));
    }

    @Override
    void delete(LLVMValueRef self) {
        List<Value> parts = new ArrayList<>(arguments());
        parts.addAll(blocks());
        instructions().forEach(parts::add);
        parts.forEach(natives::forget);
        LLVM.LLVMDeleteFunction(self);
    }
}
