package dev.runline.harness.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class CaptureTest {
    @Property(seed = "6", tries = 300)
    void keepsTheHeadAndTheTailHoweverTheBytesArrive(@ForAll @Size(max = 8) List<@Size(max = 12) List<Byte>> writes) {
        var capture = new Capture(5);
        var all = new StringBuilder();
        for (List<Byte> write : writes) {
            String text = write.stream()
                    .map(b -> Character.toString('a' + Math.floorMod(b, 26)))
                    .collect(Collectors.joining());
            capture.write(text.getBytes(UTF_8));
            all.append(text);
        }
        int length = all.length();
        assertThat(capture.text())
                .isEqualTo(
                        length <= 10
                                ? all.toString()
                                : all.substring(0, 5) + "\n[... " + (length - 10) + " bytes left out ...]\n"
                                        + all.substring(length - 5));
    }
}
