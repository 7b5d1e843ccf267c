package dev.skua.workloads.files;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/**
 * A Flight Recorder file is a row of chunks, each of which can be read alone, but only if it is whole. The JDK's reader fails
 * at a chunk that is cut, and may wait for one that is still being written, so it is given a copy with neither.
 */
final class Chunks {
    private static final byte[] MAGIC = {'F', 'L', 'R', 0};

    // The header of a chunk.
    private static final int HEADER_BYTES = 68;
    private static final int SIZE_AT = 8;
    private static final int METADATA_AT = 24;
    private static final int STATE_AT = 64;
    private static final byte FINISHED = 0;

    private Chunks() {}

    static boolean beginsWithOne(Path file) throws IOException {
        try (InputStream bytes = Decoding.unpacked(file)) {
            return Arrays.equals(bytes.readNBytes(MAGIC.length), MAGIC);
        }
    }

    /** Copies the whole chunks, and of an unfinished one what had been flushed. Says whether that was the entire recording. */
    static boolean copyWhole(Path file, Path copy) throws IOException {
        try (InputStream bytes = Decoding.unpacked(file);
                FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
            boolean finished = true;
            long whole = 0;
            try {
                for (byte[] header = bytes.readNBytes(HEADER_BYTES);
                        header.length > 0;
                        header = bytes.readNBytes(HEADER_BYTES)) {
                    long size = sizeOf(header);
                    finished &= header[STATE_AT] == FINISHED;
                    header[STATE_AT] = FINISHED;
                    write(header, out);
                    for (long left = size - HEADER_BYTES; left > 0; ) {
                        byte[] part = bytes.readNBytes((int) Math.min(left, 1 << 16));
                        if (part.length == 0) {
                            throw new EOFException();
                        }
                        write(part, out);
                        left -= part.length;
                    }
                    whole += size;
                }
                return finished;
            } catch (EOFException cut) {
                out.truncate(whole);
                return false;
            }
        }
    }

    private static long sizeOf(byte[] header) throws EOFException {
        ByteBuffer fields = ByteBuffer.wrap(header);
        if (header.length < HEADER_BYTES
                || !Arrays.equals(header, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
                || fields.getLong(METADATA_AT) < HEADER_BYTES
                || fields.getLong(METADATA_AT) >= fields.getLong(SIZE_AT)) {
            throw new EOFException();
        }
        return fields.getLong(SIZE_AT);
    }

    private static void write(byte[] bytes, FileChannel out) throws IOException {
        for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
            out.write(buffer);
        }
    }
}
