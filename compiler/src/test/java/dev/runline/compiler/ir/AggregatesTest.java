package dev.runline.compiler.ir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Making and reading compound types, their layout and their constants. */
class AggregatesTest {
    @BeforeAll
    static void findCache() {
        ModuleTest.findCache();
    }

    @Test
    void madeTypesAreThoseThatTheParserMakes() {
        try (Module module = Module.parse("""
                %pair = type <{ i8, ptr addrspace(1) }>
                @a = external global { [3 x <4 x float>], %pair }
                declare i8 @f(float, ...)
                """)) {
            Type i8 = module.integerType(8);
            StructType pair = module.structType("pair").orElseThrow();
            ArrayType rows = ArrayType.of(VectorType.of(module.floatType(), 4), 3);
            assertThat(module.global("a").orElseThrow().valueType())
                    .isSameAs(StructType.of(module, List.of(rows, pair)));
            assertThat(rows.length()).isEqualTo(3);
            assertThat(((VectorType) rows.element()).length()).isEqualTo(4);
            assertThat(pair.fields()).containsExactly(i8, module.pointerType(1));
            assertThat(pair.fields().get(1).addressSpace()).isEqualTo(1);

            StructType twin = StructType.packed(module, pair.fields()).named("pair");
            assertThat(twin).isNotSameAs(pair).hasToString("%pair.0 = type <{ i8, ptr addrspace(1) }>");
            assertThat(twin.name()).isEqualTo("pair.0");

            FunctionType signature = FunctionType.variadic(i8, List.of(module.floatType()));
            assertThat(module.function("f").orElseThrow().valueType()).isSameAs(signature);
            assertThat(signature.parameters()).containsExactly(module.floatType());
            assertThat(signature.result()).isSameAs(i8);
        }
    }

    @Test
    void theLayoutFollowsTheTarget() {
        try (Module module = Module.parse("")) {
            Type i24 = module.integerType(24);
            List<Type> fields = List.of(i24, module.integerType(64), module.integerType(1));
            StructType record = StructType.of(module, fields);
            DataLayout layout = module.dataLayout();
            assertThat(layout.offsetOf(record, 1)).isEqualTo(4);
            module.targetThisMachine();
            assertThat(module.triple()).contains("linux");
            assertThat(layout.offsetOf(record, 1)).isEqualTo(8);
            assertThat(layout.sizeOf(record)).isEqualTo(24);
            assertThat(layout.alignmentOf(record)).isEqualTo(8);
            assertThat(layout.sizeOf(StructType.packed(module, fields))).isEqualTo(13);
            assertThat(List.of(layout.bitsOf(i24), layout.storeSizeOf(i24), layout.sizeOf(i24)))
                    .containsExactly(24L, 3L, 4L);
        }
    }

    @Test
    void constantsReadBackAsTheyWereMade() {
        try (Module module = Module.parse("")) {
            Type i64 = module.integerType(64);
            Constant text = Constant.string(module, "é");
            StructType node = StructType.of(module, List.of(text.type(), module.pointerType(), i64))
                    .named("node");
            GlobalVariable head = module.declareGlobal("head", node);
            Constant inner = ConstantExpr.element(node, head, 0, 2);
            Constant number = ConstantExpr.binary(
                    Opcode.ADD, ConstantExpr.cast(Opcode.PTR_TO_INT, head, i64), ConstantInt.of(i64, 1));
            head.setInitializer(Constant.aggregate(node, List.of(text, inner, number)));

            assertThat(module.problems()).isEmpty();
            assertThat(head)
                    .hasToString("@head = global %node { [3 x i8] c\"\\C3\\A9\\00\","
                            + " ptr getelementptr (%node, ptr @head, i64 0, i32 2),"
                            + " i64 add (i64 ptrtoint (ptr @head to i64), i64 1) }");
            assertThat(head.initializer().orElseThrow().elements()).containsExactly(text, inner, number);
            assertThat(text.asBytes().orElseThrow()).containsExactly(0xc3, 0xa9, 0);
            assertThat(((ConstantExpr) inner).sourceType()).isSameAs(node);
            assertThat(((ConstantExpr) number).operands().get(1)).isSameAs(ConstantInt.of(i64, 1));

            Constant zeros = Constant.aggregate(ArrayType.of(i64, 1), List.of(Constant.zero(i64)));
            assertThat(zeros.isZero()).isTrue();
            assertThat(zeros.asBytes()).isEmpty();
            assertThat(Constant.poison(node).elements()).hasSize(3).allMatch(Constant::isUndefined);
            assertThat(Constant.string(module, "").asBytes().orElseThrow()).containsExactly(0);
            assertThat(ConstantFP.of(module.floatType(), -0.0).bits()).isEqualTo(BigInteger.ONE.shiftLeft(31));
        }
    }

    @Test
    void misuseIsRefused() {
        try (Module module =
                        Module.parse("%hidden = type opaque\n@g = global i8 0\ndeclare { <vscale x 2 x i8> } @f()");
                Module other = Module.parse("")) {
            Type i8 = module.integerType(8);
            StructType one = StructType.of(module, List.of(i8));
            GlobalVariable global = module.global("g").orElseThrow();
            Type scalable = module.function("f").orElseThrow().resultType();
            refused(() -> StructType.of(module, List.of(module.voidType())), "a field cannot have the type void");
            refused(() -> StructType.of(other, List.of(i8)), "another module");
            refused(() -> VectorType.of(one, 2), "no vector");
            refused(() -> ArrayType.of(i8, -1), "-1 elements");
            refused(() -> module.dataLayout().sizeOf(module.structType("hidden").orElseThrow()), "no fixed size");
            refused(() -> module.dataLayout().sizeOf(scalable), "no fixed size");
            refused(() -> Constant.aggregate(one, List.of()), "has 1 elements, but got 0");
            refused(() -> Constant.aggregate(one, List.of(global)), "expected the type i8");
            refused(() -> global.setInitializer(global), "expected the type i8");
            refused(() -> ConstantExpr.element(one, global, 0, 1), "has no field 1");
            refused(() -> ConstantExpr.element(one, global, 0, 0, 0), "i8 has no fixed number");
            refused(() -> ConstantExpr.cast(Opcode.TRUNC, global, i8), "cannot turn ptr into i8");
            refused(() -> ConstantExpr.binary(Opcode.OR, Constant.zero(i8), Constant.zero(i8)), "use a Builder");
        }
    }

    private static void refused(ThrowingCallable misuse, String message) {
        assertThatIllegalArgumentException().isThrownBy(misuse).withMessageContaining(message);
    }
}
