package dev.runline.compiler.kal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.compiler.kal.check.Program;
import dev.runline.compiler.kal.check.Unit;
import dev.runline.compiler.kal.codegen.ModuleEmitter;
import dev.runline.compiler.kal.codegen.ModuleEmitter.Purpose;
import dev.runline.compiler.kal.syntax.Expr;
import dev.runline.compiler.kal.syntax.Item;
import dev.runline.compiler.kal.syntax.Lines;
import dev.runline.compiler.kal.syntax.Parser;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.Llvm;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Toolchain;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Damaged programs get an error with a true place, and whatever the checks let through becomes valid IR. */
class FuzzTest {
    private static final String PROGRAM = """
            extern sin ( x ) ; extern printd ( x ) ;
            def unary ! ( v ) if v then 0 else 1 ;
            def binary : 1 ( a b ) b ;
            def f ( x y ) var a = x , b in
              ( for i = 1 , i < y , .5 in a = a * sin ( i ) - ! b ) : a + f ( b , 2 ) ;
            printd ( f ( 1 , 2 ) ) # done
            """;
    private static final List<String> WORDS = List.of(PROGRAM.split(" "));
    private static final List<String> NOISE =
            List.of("\r", "\t", "\0", "é", "😀", "1.2.", "_", "main", "printf", "=", "");
    private static final Pattern ERROR = Pattern.compile("fuzz:(\\d+):(\\d+): [^\n]+\n[^\n]*\n([ \t]*)\\^");

    private int errors;
    private int functions;

    @Test
    @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void damagedPrograms() throws IOException, LlvmException {
        System.setProperty(Toolchain.CACHE_PROPERTY, Processes.CACHE.toString());
        Llvm.load();
        Random random = new Random(7);
        for (int round = 0; round < 1500; round++) {
            List<String> words = new ArrayList<>(WORDS);
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                List<String> source = random.nextInt(3) == 0 ? NOISE : WORDS;
                words.set(random.nextInt(words.size()), source.get(random.nextInt(source.size())));
            }
            compile(String.join(" ", words.subList(0, words.size() - random.nextInt(8))));
        }
        assertThat(errors).isGreaterThan(1000);
        assertThat(functions).isGreaterThan(1000);
    }

    /** Goes on after errors, as the REPL does. */
    private void compile(String text) throws IOException, LlvmException {
        Program program = new Program(true);
        Lines lines = new Lines(new ByteArrayInputStream(text.getBytes(UTF_8)));
        Parser parser = new Parser("fuzz", lines, program.known(), unfinished -> {});
        List<Expr> expressions = new ArrayList<>();
        for (boolean more = true; more; ) {
            boolean parsed = false;
            try {
                Optional<Item> item = parser.next();
                parsed = true;
                more = item.isPresent();
                if (more) {
                    // A later definition may change what an expression calls.
                    expressions.clear();
                    program.add(item.get()).ifPresent(expressions::add);
                } else {
                    emit(program.whole(expressions), text);
                }
            } catch (SourceException e) {
                checkPlace(e, text);
                if (!parsed) {
                    parser.skipItem();
                }
            }
        }
    }

    private void emit(Unit unit, String text) throws LlvmException {
        try (IrContext context = new IrContext()) {
            assertThat(ModuleEmitter.emit(context, "fuzz", unit, Purpose.OBJECT, true)
                            .problems())
                    .as(text)
                    .isEmpty();
        }
        functions += unit.definitions().size();
    }

    private void checkPlace(SourceException error, String text) {
        Matcher parts = ERROR.matcher(String.valueOf(error.getMessage()));
        assertThat(parts.matches()).as(error.getMessage()).isTrue();
        String line = text.lines().toList().get(Integer.parseInt(parts.group(1)) - 1);
        int before = Integer.parseInt(parts.group(2)) - 1;
        assertThat(before).as(text).isBetween(0, line.codePointCount(0, line.length()));
        if (before <= 100) {
            assertThat(parts.group(3)).hasSize(before);
        }
        errors++;
    }
}
