package dev.runline.harness.support.text;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class Utf8Test {
    @Property(seed = "1", tries = 300)
    void anyBytesSurviveARoundTrip(@ForAll byte[] bytes) {
        assertThat(Utf8.encode(Utf8.decode(bytes))).isEqualTo(bytes);
    }

    @Test
    void invalidBytesAreSpeltOutAndValidOnesKept() {
        byte[] bytes = {'a', (byte) 0xE9, (byte) 0xF0, (byte) 0x9F, (byte) 0x92, (byte) 0xA9};
        assertThat(Utf8.printable(Utf8.decode(bytes))).isEqualTo("a\\xe9" + Character.toString(0x1F4A9));
    }
}
