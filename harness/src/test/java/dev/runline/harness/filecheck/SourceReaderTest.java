package dev.runline.harness.filecheck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.harness.tool.Invocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SourceReaderTest {
    /** Large enough for the native pass, and in reads of every size, so that they end at all kinds of bytes. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLargeInputIsChangedAsASmallOneIs(boolean keepBlanks) throws IOException {
        var random = new Random(1);
        var text = new StringBuilder(" \r\n");
        while (text.length() < 3_000_000) {
            text.append("a \351\n\0".repeat(10), 0, random.nextBoolean() ? random.nextInt(50) : 0);
            text.append(" \t\r\n".charAt(random.nextInt(4)));
        }
        byte[] bytes = text.toString().getBytes(ISO_8859_1);
        var in = new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, 1 + random.nextInt(1 << random.nextInt(17))));
            }
        };
        var sink = OutputStream.nullOutputStream();
        String lines = text.toString().replace("\r\n", "\n");
        byte[] expected = (keepBlanks ? lines : lines.replaceAll("[ \t]+", " ")).getBytes(ISO_8859_1);

        var invocation = new Invocation(List.of(), Path.of("/"), Map.of(), in, sink, sink);
        for (SourceBuffer source :
                List.of(SourceReader.read("-", invocation, keepBlanks), SourceReader.of(bytes, keepBlanks))) {
            assertThat(Arrays.mismatch(Arrays.copyOf(source.bytes, source.length), expected))
                    .isEqualTo(-1);
        }
    }
}
