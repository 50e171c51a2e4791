package dev.runline.cli.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.runline.cli.Runline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/your-first-pass.md in an empty folder. */
class FirstPassIT {
    /** A block of code. It is a file if the text before it ends in a name and a colon. */
    private static final Pattern BLOCK = Pattern.compile("(?:`([^`\n]+)`:\n\n)?```(\\w+)\n(.*?)```", Pattern.DOTALL);

    @Test
    void thePageWorksAsWritten(@TempDir Path temporary) throws IOException, InterruptedException {
        String path =
                Runline.ROOT + ":" + Path.of(System.getProperty("java.home"), "bin") + ":" + System.getenv("PATH");
        Runline user = new Runline(Files.createDirectory(temporary.resolve("my pass"))).with("PATH", path);
        String printed = "";
        int outputs = 0;
        Matcher block = BLOCK.matcher(Files.readString(Runline.ROOT.resolve("docs/your-first-pass.md")));
        while (block.find()) {
            String text = block.group(3);
            if (block.group(1) != null) {
                user.write(block.group(1), text);
            } else if (block.group(2).equals("sh")) {
                Runline.Ran ran = user.other("sh", "-ec", "exec 2>&1\n" + text);
                printed = ran.out();
                assertThat(ran.status()).as(text + printed).isZero();
            } else {
                assertThat(printed.lines())
                        .as(printed)
                        .containsSubsequence(text.lines().toList());
                outputs++;
            }
        }
        assertThat(outputs).isEqualTo(3);
    }
}
