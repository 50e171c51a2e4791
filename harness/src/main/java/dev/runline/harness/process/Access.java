package dev.runline.harness.process;

import dev.runline.harness.support.text.Utf8;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * One entry of an {@link AccessLog}.
 *
 * @param text an absolute path with no link in its folders, or a reason
 * @param status of the file just before the access, which may then have failed
 * @param functions their addresses in the file
 */
public record Access(Kind kind, String text, FileStatus status, IntBuffer functions) {
    public enum Kind {
        /** Asked whether the file is there, and what it is. */
        LOOK(0),
        READ(1),
        LIST(2),
        /** Run as a program, or loaded as a library. */
        LOAD(3),
        /** Not run, since a built-in command is known to do the same. */
        STAND_IN(4),
        /** Made, in a way that fails if it is there already. */
        CREATE(5),
        /** Made, whatever was there. */
        OVERWRITE(6),
        /** Opened for writing, with what it holds. */
        MODIFY(7),
        REMOVE(8),
        /** These functions of a loaded file were executed. */
        FUNCTIONS(9),
        /** Something happened whose effect the log cannot hold. */
        OUTSIDE(10),
        /** Something happened that does not work under observation as it does otherwise. */
        DISTURBED(11),
        /** The observer has logged all that it saw. */
        END(12);

        /** Its number in accesses.h. */
        final int code;

        Kind(int code) {
            this.code = code;
        }
    }

    public static Access outside(String reason) {
        return new Access(Kind.OUTSIDE, reason, new FileStatus(0, 0, 0, 0), IntBuffer.allocate(0));
    }

    static List<Access> parse(byte[] log) {
        var accesses = new ArrayList<Access>();
        Kind[] kinds = Kind.values();
        for (var in = ByteBuffer.wrap(log).order(ByteOrder.nativeOrder()); in.hasRemaining(); ) {
            Kind kind = kinds[in.getInt()];
            int textSize = in.getInt();
            int functionsSize = Integer.BYTES * (int) in.getLong();
            var status = new FileStatus((int) in.getLong(), in.getLong(), in.getLong(), in.getLong());
            int text = in.position();
            IntBuffer functions =
                    in.slice(text + textSize, functionsSize).order(in.order()).asIntBuffer();
            accesses.add(new Access(kind, Utf8.decode(log, text, textSize), status, functions));
            in.position(text + textSize + functionsSize);
        }
        return accesses;
    }
}
