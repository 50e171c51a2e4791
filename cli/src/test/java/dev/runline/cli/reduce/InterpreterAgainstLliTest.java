package dev.runline.cli.reduce;

import dev.runline.harness.triage.reduce.specimen.Driver;
import java.io.IOException;
import dev.runline.harness.triage.reduce.ir.IrModule;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.Map;
import java.util.Random;
import dev.runline.harness.triage.reduce.specimen.Specimen;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import dev.runline.harness.triage.reduce.candidate.TestFile;

import static org.assertj.core.api.Assertions.assertThat;

/** The interpreter writes a reduced test's CHECK lines, so LLVM must agree with it on whatever it takes to be defined. */
class InterpreterAgainstLliTest extends ReduceFixture {
    private static final List<String> FORMS = Stream.of(
                    Stream.of("add nsw", "sub nuw", "mul", "mul nsw", "sdiv", "udiv exact", "srem", "urem", "shl", "shl nuw", "lshr", "ashr", "xor", "or disjoint")
                            .map(opcode -> "%r = " + opcode + " T %a, %b"),
                    Stream.of("slt", "uge", "sgt", "ule").map(test -> "%c = icmp " + test + " T %a, %b\n%r = select i1 %c, T %a, T 1"),
                    Stream.of("smax", "umin", "sadd.sat", "usub.sat").map(name -> "%r = call T @llvm." + name + ".T(T %a, T %b)"),
                    Stream.of(
                            "%r = call T @llvm.fshl.T(T %a, T %b, T %b)",
                            "%r = call T @llvm.ctpop.T(T %a)",
                            "%r = call T @llvm.cttz.T(T %a, i1 true)",
                            "%w = sext T %a to i128\n%m = mul i128 %w, %w\n%s = lshr i128 %m, 7\n%r = trunc i128 %s to T",
                            "%f = sitofp T %a to double\n%g = uitofp T %b to double\n%q = fdiv double %f, %g\n%r = fptosi double %q to T",
                            "%f = uitofp T %a to float\n%q = fmul float %f, 0.75\n%r = fptoui float %q to T"))
            .flatMap(forms -> forms)
            .toList();

    @Test
    void theyAgreeOnRandomArithmetic() throws IOException {
        var random = new Random(17);
        var functions = new StringBuilder();
        var calls = new StringBuilder();
        int kept = 0;
        for (int i = 0; kept < 400; i++) {
            int bits = List.of(8, 16, 32, 64, 13).get(random.nextInt(5));
            LongSupplier number = () -> random.nextLong() >> (64 - 1 - random.nextInt(bits));
            String function = "@out# = global T 0, align 8\ndefine void @f#(T %a, T %b) {\n" + FORMS.get(i % FORMS.size())
                    + "\nstore T %r, ptr @out#, align 1\nret void\n}\n";
            function = function.replace("T", "i" + bits).replace("#", Integer.toString(i));
            var arguments = Map.of("%a", Long.toString(number.getAsLong()), "%b", Long.toString(number.getAsLong()));
            var specimen = new Specimen(IrModule.parse(function), "@f" + i, arguments);
            if (Driver.of(specimen).isPresent()) {
                functions.append(function);
                calls.append(specimen.module().function("@f" + i).call(arguments)).append('\n');
                kept++;
            }
        }
        IrModule all = IrModule.parse(functions + "define void @all() {\n" + calls + "ret void\n}\n");
        TestFile test = Driver.of(new Specimen(all, "@all", Map.of())).orElseThrow().test(false);
        assertThat(test.checks()).hasSizeGreaterThan(390);
        files.write("test/all.ll", test.withCommands(List.of("lli -O0 %s")).text());
        assertVerdict("PASS", "test/all.ll", "good");
    }
}
