package dev.runline.compiler.kal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.compiler.gc.Statepoints;
import dev.runline.compiler.ir.Module;
import dev.runline.compiler.kal.syntax.Lines;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.kal.typed.check.TypeChecker;
import dev.runline.compiler.kal.typed.codegen.ProgramEmitter;
import dev.runline.compiler.kal.typed.model.TypedProgram;
import dev.runline.compiler.kal.typed.syntax.FileParser;
import dev.runline.compiler.toolchain.Processes;
import dev.runline.compiler.toolchain.Toolchain;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Damaged typed programs get an error with a place of theirs, and whatever the checker lets through is valid IR. */
class TypedFuzzTest {
    private static final int ROUNDS = Integer.getInteger("tkal.rounds", 400);
    private static final List<String> WORDS = List.of("""
            record R [ T ] { a : T ; b : str = "s" ; def __call__ ( self , n : int = 1 ) -> T { return self . a ; } }
            abstract class A { n : int ; def f ( self ) -> int | nil ; }
            class B : A { def f ( self ) -> int ? { if self . n > 1 { return 1 ; } } }
            extend array [ T ] { def g ( self ) -> T { return self [ 0 ] ; } }
            def h [ T ] ( x : T ? , y : T ) -> T { if x is nil or {{ T < A }} { return y ; } return x ; }
            def main ( ) { var x : A | float | nil = B ( 2 ) ; var y = [ R ( x ) , R ( x , b = "t" ) ] ;
              for n in 0 .. 2 { y [ n ] . b += str ( x ) ; while x is B { x = h ( x . f ( ) , n ) * 1.5 ; } }
              print ( y . g ( ) ( ) == x , not x , {{ A . subclasses }} ) ; }""".split("\\s+"));

    @Test
    void damagedPrograms() throws IOException {
        System.setProperty(Toolchain.CACHE_PROPERTY, Processes.CACHE.toString());
        Random random = new Random(7);
        int accepted = 0;
        for (int round = 0; round < ROUNDS; round++) {
            List<String> words = new ArrayList<>(WORDS);
            for (int edits = round == 0 ? 0 : 1 + random.nextInt(2); edits > 0; edits--) {
                damage(words, random);
            }
            accepted += compiles(String.join(" ", words)) ? 1 : 0;
        }
        assertThat(accepted).isBetween(ROUNDS / 50, ROUNDS / 2);
    }

    /** Mostly a name for a name, since little else gets past the parser. */
    private static void damage(List<String> words, Random random) {
        boolean names = random.nextInt(5) > 0;
        int at;
        String word;
        do {
            at = random.nextInt(words.size());
            word = WORDS.get(random.nextInt(WORDS.size()));
        } while (names && !(isName(word) && isName(words.get(at))));
        words.set(at, word);
    }

    private static boolean isName(String word) {
        return word.matches("\"?[\\w.]*\\w\"?") && !word.matches("def|if|return|var|class|for|in|is|record|extend");
    }

    private static boolean compiles(String source) throws IOException {
        TypedProgram program;
        try {
            Lines lines = new Lines(new ByteArrayInputStream(source.getBytes(UTF_8)));
            program = TypeChecker.check("fuzz", FileParser.parse("fuzz", lines));
        } catch (SourceException error) {
            assertThat(error.getMessage()).as(source).matches("fuzz:1:\\d+: .+\n.*\n *\\^(\nfuzz:1:\\d+: note: .+)*");
            return false;
        } catch (RuntimeException bug) {
            throw new AssertionError(source, bug);
        }
        try (Module module = Module.parse("")) {
            module.targetThisMachine();
            ProgramEmitter.emit(module, program, true, true);
            new Statepoints(false, true).run(module);
            assertThat(module.problems()).as(source).isEmpty();
        } catch (RuntimeException bug) {
            throw new AssertionError(source, bug);
        }
        return true;
    }
}
