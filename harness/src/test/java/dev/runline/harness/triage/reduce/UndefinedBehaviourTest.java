package dev.runline.harness.triage.reduce;

import org.junit.jupiter.params.provider.CsvSource;
import dev.runline.harness.triage.reduce.ir.IrModule;
import org.junit.jupiter.params.ParameterizedTest;
import dev.runline.harness.triage.reduce.machine.Survey;

import static org.assertj.core.api.Assertions.assertThat;

/** What the interpreter must refuse, each beside its nearest neighbour that has a meaning. */
class UndefinedBehaviourTest {
    /** The code ends with a value {@code %x}, which is printed. */
    private static boolean isDefined(String code) {
        return Survey.isDefined(IrModule.parse("""
                @table = global [2 x i32] [i32 1, i32 2], align 4
                @other = global i32 0, align 4
                @fixed = constant i32 1, align 4
                define ptr @escape() {
                  %%slot = alloca i32, align 4
                  store i32 1, ptr %%slot, align 4
                  ret ptr %%slot
                }
                define ptr @lasting() {
                  ret ptr @other
                }
                define i32 @main() {
                  %s
                  call i32 @putchar(i32 %%x)
                  ret i32 0
                }
                declare i32 @putchar(i32)
                """.formatted(code.replace("; ", "\n"))), 1000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            %x = add nsw i32 2147483647, ? | 0 | 1
            %x = sub nuw i32 1, ? | 1 | 2
            %x = mul nsw i32 65536, ? | 32767 | 32768
            %x = shl i32 1, ? | 31 | 32
            %x = shl nsw i32 1, ? | 30 | 31
            %x = ashr exact i32 6, ? | 1 | 2
            %x = udiv i32 1, ? | 1 | 0
            %x = srem i32 -2147483648, ? | 1 | -1
            %x = sdiv exact i32 6, ? | 3 | 4
            %x = or disjoint i32 1, ? | 2 | 3
            %x = zext nneg i8 ? to i32 | 1 | -1
            %x = trunc nuw i64 ? to i32 | 1 | 4294967296
            %c = icmp samesign ult i32 1, ?; %x = zext i1 %c to i32 | 2 | -2
            %x = fptosi double ? to i32 | 1.0e9 | 1.0e10
            %n = fdiv float 0.0, ?; %x = bitcast float %n to i32 | 1.0 | 0.0
            %x = add i32 1, ? | 0 | undef
            %x = freeze i32 ? | 0 | poison
            %x = select i1 ?, i32 poison, i32 1 | false | true
            %x = extractelement <2 x i32> <i32 1, i32 2>, i32 ? | 1 | 2
            %x = call i32 @llvm.ctlz.i32(i32 0, i1 ?) | false | true
            %x = call i32 @llvm.abs.i32(i32 -2147483648, i1 ?) | false | true
            %p = alloca i32, align 4; store i? 1, ptr %p, align 1; %x = load i32, ptr %p, align 4 | 32 | 16
            %p = getelementptr i32, ptr @table, i64 ?; %x = load i32, ptr %p, align 4 | 1 | 2
            %p = getelementptr inbounds i32, ptr @table, i64 ?; %c = icmp eq ptr %p, null; %x = zext i1 %c to i32 | 2 | 3
            %p = getelementptr i8, ptr @table, i64 ?; %x = load i32, ptr %p, align 4 | 4 | 2
            %c = icmp ult ptr @table, ?; %x = zext i1 %c to i32 | @table | @other
            store i32 2, ptr ?, align 4; %x = add i32 0, 0 | @other | @fixed
            %p = call ptr ?(); %x = load i32, ptr %p, align 4 | @lasting | @escape
            br i1 ?, label %a, label %b; a:; unreachable; b:; %x = add i32 0, 0 | false | true
            br i1 ?, label %a, label %a; a:; %x = add i32 0, 0 | false | poison
            br label %a; a:; br i1 ?, label %a, label %b; b:; %x = add i32 0, 0 | false | true
            call void @llvm.assume(i1 ?); %x = add i32 0, 0 | true | false
            """)
    void theSecondChoiceHasNoMeaning(String code, String defined, String undefined) {
        assertThat(isDefined(code.replace("?", defined))).isTrue();
        assertThat(isDefined(code.replace("?", undefined))).isFalse();
    }
}
