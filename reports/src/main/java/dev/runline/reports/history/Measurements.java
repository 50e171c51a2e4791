package dev.runline.reports.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.support.result.Metrics;
import dev.runline.harness.support.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A test's samples and labels as one value, since a row for each sample would make a hundred million rows of three
 * years' nights. Each entry is a metric's id and a count, then that many doubles; a negative count n stands for a label
 * of -1 - n bytes.
 */
final class Measurements {
    interface Sink {
        void samples(String metric, double[] values);

        void label(String name, String value);
    }

    private Measurements() {}

    static byte[] encode(Metrics metrics, Names names) {
        var out = new ByteArrayOutputStream();
        metrics.samples().forEach((metric, values) -> {
            ByteBuffer entry = ByteBuffer.allocate(8 + 8 * values.size());
            entry.putInt((int) names.add(metric)).putInt(values.size());
            values.forEach(entry::putDouble);
            out.writeBytes(entry.array());
        });
        metrics.labels().forEach((name, value) -> {
            byte[] text = Utf8.printable(value).getBytes(UTF_8);
            out.writeBytes(ByteBuffer.allocate(8)
                    .putInt((int) names.add(name))
                    .putInt(-1 - text.length)
                    .array());
            out.writeBytes(text);
        });
        return out.toByteArray();
    }

    static void decode(byte @Nullable [] bytes, Names names, Sink sink) {
        if (bytes == null) {
            return;
        }
        ByteBuffer in = ByteBuffer.wrap(bytes);
        while (in.hasRemaining()) {
            String name = names.name(in.getInt());
            int count = in.getInt();
            if (count < 0) {
                sink.label(name, new String(bytes, in.position(), -1 - count, UTF_8));
                in.position(in.position() - 1 - count);
            } else {
                var values = new double[count];
                for (int i = 0; i < count; i++) {
                    values[i] = in.getDouble();
                }
                sink.samples(name, values);
            }
        }
    }

    static Metrics decode(byte @Nullable [] bytes, Names names) {
        var metrics = new Metrics(new TreeMap<>(), new TreeMap<>());
        decode(bytes, names, new Sink() {
            @Override
            public void samples(String metric, double[] values) {
                var list = new ArrayList<Double>(values.length);
                for (double value : values) {
                    list.add(value);
                }
                metrics.samples().put(metric, list);
            }

            @Override
            public void label(String name, String value) {
                metrics.labels().put(name, value);
            }
        });
        return metrics;
    }
}
