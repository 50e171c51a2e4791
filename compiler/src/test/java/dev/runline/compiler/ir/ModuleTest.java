package dev.runline.compiler.ir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Toolchain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reading and changing IR through the API. */
class ModuleTest {
    static final String TEXT = """
            @table = constant [1 x ptr] [ptr @leaf]
            declare void @take(ptr, ...)
            define internal i32 @leaf(i32 %x) noinline "tag"="1" {
              ret i32 %x
            }
            define i32 @top(i32 %n, ptr %p) {
            entry:
              %slot = alloca i64
              %twice = add i32 %n, %n
              %small = icmp slt i32 %twice, -7
              br i1 %small, label %call, label %done
            call:
              %got = call i32 @leaf(i32 %twice)
              call void (ptr, ...) @take(ptr @leaf, double 1.5)
              br label %done
            done:
              %r = phi i32 [ %n, %entry ], [ %got, %call ]
              %wide = sext i32 %r to i64
              store i64 %wide, ptr %slot
              %seen = load volatile i8, ptr %p
              ret i32 %r
            }
            """;

    @BeforeAll
    static void findCache() {
        System.setProperty(Toolchain.CACHE_PROPERTY, Processes.CACHE.toString());
    }

    static Function function(Module module, String name) {
        return module.function(name).orElseThrow();
    }

    static Instruction instruction(Module module, String name) {
        for (Instruction instruction : function(module, "top").instructions()) {
            if (instruction.name().equals(name)) {
                return instruction;
            }
        }
        throw new AssertionError(name);
    }

    @Test
    void instructionsHaveTheirKinds() {
        try (Module module = Module.parse(TEXT)) {
            assertThat(function(module, "top").instructions())
                    .map(instruction -> instruction.getClass().getSimpleName())
                    .containsExactly(("AllocaInst BinaryOperator CmpInst BranchInst CallSite CallSite BranchInst"
                                    + " PhiNode CastInst StoreInst LoadInst ReturnInst")
                            .split(" "));
            CmpInst small = (CmpInst) instruction(module, "small");
            assertThat(small.predicate()).isEqualTo(Predicate.SLT);
            assertThat(((ConstantInt) small.right()).value()).isEqualTo(-7);
            assertThat(((AllocaInst) instruction(module, "slot")).allocatedType())
                    .isSameAs(module.integerType(64));
            assertThat(((LoadInst) instruction(module, "seen")).isSimple()).isFalse();
            StoreInst store = (StoreInst) instruction(module, "wide").users().get(0);
            assertThat(store.isSimple()).isTrue();
            assertThat(store.pointer()).isSameAs(instruction(module, "slot"));
            assertThat(((CastInst) store.value()).source()).isSameAs(instruction(module, "r"));
        }
    }

    @Test
    void usesUsersAndCallSitesDiffer() {
        try (Module module = Module.parse(TEXT)) {
            Argument n = function(module, "top").arguments().get(0);
            Instruction twice = instruction(module, "twice");
            Instruction phi = instruction(module, "r");
            assertThat(n.uses()).containsExactlyInAnyOrder(new Use(twice, 0), new Use(twice, 1), new Use(phi, 0));
            assertThat(n.users()).containsExactlyInAnyOrder(twice, phi);
            Function leaf = function(module, "leaf");
            assertThat(leaf.users()).hasSize(3);
            assertThat(leaf.callSites()).containsExactly((CallSite) instruction(module, "got"));
            assertThat(function(module, "take").callSites().get(0).arguments())
                    .containsExactly(leaf, ConstantFP.of(module.doubleType(), 1.5));
            assertThat(List.of("noinline", "tag", "cold", "other"))
                    .map(leaf::hasAttribute)
                    .containsExactly(true, true, false, false);
        }
    }

    @Test
    void theGraphGoesBothWays() {
        try (Module module = Module.parse(TEXT)) {
            List<BasicBlock> blocks = function(module, "top").blocks();
            assertThat(blocks.get(0).successors()).isEqualTo(blocks.subList(1, 3));
            assertThat(blocks.get(2).predecessors()).containsExactlyInAnyOrderElementsOf(blocks.subList(0, 2));
            assertThat(((PhiNode) instruction(module, "r")).incomingBlocks()).isEqualTo(blocks.subList(0, 2));
            assertThat(((BranchInst) blocks.get(0).terminator().orElseThrow()).condition())
                    .containsSame(instruction(module, "small"));
        }
    }

    @Test
    void aLoopSkipsWhatIsErasedAhead() {
        try (Module module = Module.parse(TEXT)) {
            List<String> seen = new ArrayList<>();
            for (Instruction instruction : instruction(module, "slot").block()) {
                seen.add(instruction.name());
                if (seen.size() == 1) {
                    instruction(module, "twice").replaceWith(ConstantInt.of(module.integerType(32), 3));
                }
            }
            assertThat(seen).containsExactly("slot", "small", "");
            assertThat(module.toString()).contains("icmp slt i32 3, -7", "@leaf(i32 3)");
        }
    }

    @Test
    void aFunctionIsReplacedInsideConstantsToo() {
        try (Module module = Module.parse(TEXT)) {
            Function leaf = function(module, "leaf");
            Constant table = module.globals().get(0).initializer().orElseThrow();
            leaf.replaceAllUsesWith(module.addFunction("blätt", leaf.resultType(), List.of(leaf.resultType())));
            leaf.erase();
            assertThat(table.isErased()).isTrue();
            assertThat(module.functions()).map(Value::name).containsExactly("take", "top", "blätt");
            assertThat(module.toString()).contains("[ptr @\"bl\\C3\\A4tt\"]");
            assertThat(module.problems()).isEmpty();
        }
    }

    @Test
    void aBuilderMakesValidIr() {
        try (Module module = Module.parse(TEXT)) {
            Type word = module.integerType(64);
            Function made = module.addFunction("made", module.voidType(), List.of(module.pointerType(), word));
            Value pointer = made.arguments().get(0);
            Value index = made.arguments().get(1);
            Builder builder = Builder.atEnd(made.addBlock("entry"));
            Value loaded = builder.load(word, builder.element(word, pointer, index));
            Value least = builder.select(builder.compare(Predicate.ULT, loaded, index), loaded, Constant.zero(word));
            least.setName("least");
            builder.call(function(module, "take"), List.of(module.addString("é"), least));
            assertThat(module.problems().orElseThrow()).contains("does not have terminator");
            builder.retVoid();
            assertThat(module.problems()).isEmpty();
            assertThat(module.toString())
                    .contains("getelementptr i64, ptr %0, i64 %1", "icmp ult i64", "@take(ptr @.str, i64 %least)")
                    .contains("private constant [3 x i8] c\"\\C3\\A9\\00\"");
        }
    }

    @Test
    void anIntrinsicIsCalledAfterThePhis() {
        try (Module module = Module.parse(TEXT)) {
            Instruction phi = instruction(module, "r");
            Function count = module.addFunction("llvm.ctpop.i32", phi.type(), List.of(phi.type()));
            CallSite call = Builder.atStart(phi.block()).call(count, List.of(phi));
            assertThat(phi.block().instructions()).startsWith(phi, call);
            assertThat(module.problems()).isEmpty();
        }
    }

    @Test
    void aConstantThatNothingUsesIsNoUser() {
        try (Module module = Module.parse(TEXT)) {
            Function leaf = function(module, "leaf");
            Constant entries = module.globals().get(0).initializer().orElseThrow();
            module.globals().get(0).erase();
            assertThat(leaf.users()).hasSize(2).doesNotContain(entries);
            function(module, "top").erase();
            assertThat(leaf.isUsed()).isFalse();
            leaf.erase();
            assertThat(entries.isErased()).isTrue();
        }
    }

    @Test
    void wideIntegersKeepTheirValue() {
        try (Module module = Module.parse("@big = global i128 18446744073709551617")) {
            assertThat(ConstantInt.of(module.integerType(128), -5).value()).isEqualTo(-5);
            assertThat(ConstantInt.of(module.integerType(8), 255).value()).isEqualTo(-1);
            ConstantInt big =
                    (ConstantInt) module.globals().get(0).initializer().orElseThrow();
            assertThatThrownBy(big::value).isInstanceOf(ArithmeticException.class);
            assertThatThrownBy(() -> ConstantInt.of(module.integerType(8), -129))
                    .hasMessageContaining("-129");
        }
    }

    @Test
    void badTextIsAnException(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("a.ll"), "\nwrong");
        assertThatThrownBy(() -> Module.read(file)).hasMessageContaining("a.ll:2:1: error: expected top-level entity");
        assertThatThrownBy(() -> Module.parse("""
                        define i32 @f() {
                          %x = add i32 %x, 1
                          ret i32 %x
                        }
                        !llvm.module.flags = !{!0}
                        !0 = !{i32 2, !"Debug Info Version", i32 3}
                        """))
                .hasMessageContaining("Only PHI nodes may reference their own value");
    }

    @Test
    void noSignatureNamesAnythingInternal() throws IOException, ClassNotFoundException {
        List<String> signatures = new ArrayList<>();
        try (var files = Files.newDirectoryStream(Path.of("target/classes/dev/runline/compiler/ir"), "[A-Z]*.class")) {
            for (Path file : files) {
                Class<?> type = Class.forName(Module.class.getPackageName() + "."
                        + file.getFileName().toString().replace(".class", ""));
                if (java.lang.reflect.Modifier.isPublic(type.getModifiers())) {
                    Stream.of(type.getMethods(), type.getConstructors(), type.getFields())
                            .flatMap(Arrays::stream)
                            .forEach(member -> signatures.add(member.toString()));
                }
            }
        }
        assertThat(signatures)
                .hasSizeGreaterThan(100)
                .noneMatch(text -> text.matches(".*(bytedeco|compiler\\.(?!ir\\.)).*"));
    }

    @Test
    void globalsAndCallsTellWhatABackEndNeeds() {
        try (Module module = Module.parse("""
                @count = weak_odr hidden thread_local global i8 0, section "own", align 32
                @other = internal thread_local alias i8, ptr @count
                define fastcc void @f(ptr byval(i64) align 16 %p) {
                  call void (...) @f(i8 signext 1)
                  ret void
                }
                """)) {
            GlobalVariable count = module.global("count").orElseThrow();
            assertThat(count.linkage()).isEqualTo(Linkage.WEAK_ODR);
            assertThat(count.visibility()).isEqualTo(Visibility.HIDDEN);
            assertThat(count.isThreadLocal()).isTrue();
            assertThat(count.section()).isEqualTo("own");
            assertThat(count.alignment()).isEqualTo(32);
            GlobalAlias other = module.aliases().get(0);
            assertThat(other.aliasee()).isSameAs(count);
            other.erase();
            assertThat(module.aliases()).isEmpty();

            Function function = function(module, "f");
            AttributeList own = AttributeList.of(function);
            assertThat(own.callingConvention()).isEqualTo(8);
            assertThat(own.parameter(0).type("byval")).containsSame(module.integerType(64));
            assertThat(own.parameter(0).number("align")).hasValue(16);
            assertThat(own.parameter(0).type("align")).isEmpty();
            assertThat(own.parameter(0).has("signext")).isFalse();
            assertThat(AttributeList.of(function.callSites().get(0))
                            .parameter(0)
                            .has("signext"))
                    .isTrue();
            assertThatThrownBy(() -> own.result().has("byvalue")).hasMessage("LLVM has no attribute 'byvalue'");
        }
    }
}
