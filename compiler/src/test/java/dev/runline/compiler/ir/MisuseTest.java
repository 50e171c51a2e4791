package dev.runline.compiler.ir;

import static dev.runline.compiler.ir.ModuleTest.TEXT;
import static dev.runline.compiler.ir.ModuleTest.function;
import static dev.runline.compiler.ir.ModuleTest.instruction;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Misuse is an exception. A crash here ends the test run. */
class MisuseTest {
    private static final Map<Class<?>, List<Method>> METHODS = new HashMap<>();

    @BeforeAll
    static void findCache() {
        ModuleTest.findCache();
    }

    @Test
    void everyQuestionThrowsAfterClose() {
        List<Object> objects;
        try (Module module = Module.parse(TEXT)) {
            objects = parts(module);
        }
        for (Object object : objects) {
            for (Method method : methods(object)) {
                if (method.getParameterCount() == 0) {
                    assertThatThrownBy(() -> method.invoke(object), method.toString())
                            .hasRootCauseMessage("the module is closed");
                }
            }
        }
    }

    @Test
    void erasingAFunctionErasesItsParts() {
        try (Module module = Module.parse(TEXT)) {
            Function top = function(module, "top");
            Instruction twice = instruction(module, "twice");
            Builder builder = Builder.before(twice);
            List<Value> parts = List.of(top, top.arguments().get(0), twice.block(), twice);
            top.erase();
            for (Value part : parts) {
                assertThatThrownBy(part::name).hasMessageEndingWith("has been erased");
            }
            assertThatThrownBy(builder::unreachable).hasMessageEndingWith("has been erased");
        }
    }

    @Test
    void aRefusalSaysWhyAndChangesNothing() {
        try (Module module = Module.parse(TEXT);
                Module other = Module.parse(TEXT)) {
            String before = module.toString();
            Instruction twice = instruction(module, "twice");
            Function leaf = function(module, "leaf");
            Builder builder = Builder.before(twice);
            assertThatThrownBy(twice::erase).hasMessageContaining("which is used by");
            assertThatThrownBy(leaf::erase).hasMessageContaining("cannot erase '@leaf'");
            assertThatThrownBy(() -> twice.replaceWith(instruction(module, "wide")))
                    .hasMessageContaining("type i32");
            assertThatThrownBy(() -> twice.replaceWith(instruction(module, "got")))
                    .hasMessageContaining("needs it");
            assertThatThrownBy(() -> twice.setOperand(0, leaf.arguments().get(0)))
                    .hasMessageContaining("outside '@leaf'");
            assertThatThrownBy(() -> twice.setOperand(0, instruction(other, "r")))
                    .hasMessageContaining("another module");
            assertThatThrownBy(() -> twice.operand(2)).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> builder.binary(Opcode.FADD, twice, twice))
                    .hasMessageContaining("FAdd cannot take");
            assertThatThrownBy(() -> builder.cast(Opcode.TRUNC, twice, module.integerType(64)))
                    .hasMessage("Trunc cannot turn i32 into i64");
            assertThatThrownBy(() -> builder.call(leaf, List.of())).hasMessageContaining("but got 0");
            assertThatThrownBy(() -> module.addFunction("table", twice.type(), List.of()))
                    .hasMessageContaining("already");
            assertThatThrownBy(() -> module.addFunction("llvm.tarp", twice.type(), List.of()))
                    .hasMessageContaining("no intrinsic");
            assertThatThrownBy(() -> instruction(module, "got").setOperand(1, twice.function()))
                    .hasMessageContaining("needs a function of the type i32 (i32)");
            assertThatThrownBy(CompletableFuture.runAsync(twice::name, work -> new Thread(work).start())::join)
                    .hasMessageContaining("belongs to the thread");
            assertThat(module.toString()).isEqualTo(before);
        }
    }

    /** Calls the whole API at random, on whatever it has returned so far, erased or not. */
    @Test
    void randomCallsNeverCrash() throws IllegalAccessException {
        int succeeded = 0;
        for (int seed = 0; seed < Integer.getInteger("seeds", 40); seed++) {
            Random random = new Random(seed);
            try (Module module = Module.parse(TEXT)) {
                List<Object> pool = parts(module);
                for (int step = 0; step < 1000; step++) {
                    succeeded += callAtRandom(pool, random) ? 1 : 0;
                }
                assertThat(module.toString()).startsWith("; ModuleID");
            }
        }
        assertThat(succeeded).isGreaterThan(10_000);
    }

    private static boolean callAtRandom(List<Object> pool, Random random) throws IllegalAccessException {
        List<Class<?>> kinds = List.of(Builder.class, Builder.class, Instruction.class, Global.class, Object.class);
        Object target = pick(kinds.get(random.nextInt(kinds.size())), pool, random);
        List<Method> methods = METHODS.computeIfAbsent(target.getClass(), type -> methods(target));
        Method method = methods.get(random.nextInt(methods.size()));
        Object[] arguments = Arrays.stream(method.getParameterTypes())
                .map(type -> pick(type, pool, random))
                .toArray();
        try {
            Object result = method.invoke(target, arguments);
            if (result instanceof List<?> list && !list.isEmpty()) {
                result = list.get(random.nextInt(list.size()));
            } else if (result instanceof Optional<?> optional) {
                result = optional.orElse(null);
            }
            if ((result instanceof Value || result instanceof Type) && !pool.contains(result)) {
                pool.add(result);
                if (result instanceof BasicBlock block) {
                    pool.add(Builder.atEnd(block));
                }
            }
            return true;
        } catch (InvocationTargetException e) {
            assertThat(e.getCause())
                    .isInstanceOfAny(
                            IllegalStateException.class,
                            IllegalArgumentException.class,
                            IndexOutOfBoundsException.class);
            return false;
        }
    }

    private static Object pick(Class<?> type, List<Object> pool, Random random) {
        List<?> choices;
        if (type.isEnum()) {
            choices = List.of(type.getEnumConstants());
        } else if (type == int.class) {
            choices = List.of(-1, 0, 1, 2, 32);
        } else if (type == boolean.class) {
            choices = List.of(false, true);
        } else if (type == String.class) {
            choices = List.of("", "x", "top", "llvm.assume", "llvm.dbg.value");
        } else if (type == Path.class) {
            choices = List.of(Path.of("a.src"));
        } else if (type == List.class) {
            return Stream.generate(() -> pick(Value.class, pool, random))
                    .limit(random.nextInt(3))
                    .toList();
        } else {
            choices = pool.stream().filter(type::isInstance).toList();
        }
        return choices.get(random.nextInt(choices.size()));
    }

    private static List<Method> methods(Object object) {
        return Arrays.stream(object.getClass().getMethods())
                .filter(method -> method.getDeclaringClass().getPackage().equals(Module.class.getPackage()))
                .filter(method -> !Modifier.isStatic(method.getModifiers()))
                .filter(method ->
                        !Set.of("close", "addFunction", "addVariadicFunction").contains(method.getName()))
                .sorted(Comparator.comparing(Method::toString))
                .toList();
    }

    private static List<Object> parts(Module module) {
        Type word = module.integerType(32);
        List<Object> parts = new ArrayList<>(List.of(module, word, module.doubleType(), module.voidType()));
        parts.addAll(List.of(ConstantInt.of(word, 0), ConstantFP.of(module.doubleType(), 2), Constant.poison(word)));
        StructType pair = StructType.of(module, List.of(word, ArrayType.of(word, 2)));
        parts.addAll(List.of(pair, VectorType.of(word, 2), FunctionType.of(pair, List.of(word)), module.dataLayout()));
        parts.add(ConstantExpr.element(pair, module.globals().get(0), 1, 1));
        parts.addAll(module.globals());
        for (Function function : module) {
            parts.add(function);
            parts.addAll(function.arguments());
            for (BasicBlock block : function) {
                parts.add(block);
                parts.addAll(block.instructions());
                parts.add(Builder.before(block.instructions().get(0)));
            }
        }
        return parts;
    }
}
