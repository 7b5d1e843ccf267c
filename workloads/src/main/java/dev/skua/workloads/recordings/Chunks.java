package dev.skua.workloads.recordings;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Splits a Flight Recorder file, which is a sequence of chunks, into temporary files that the JDK can read. The JDK's
 * reader fails at a truncated chunk, may wait for one that is still being written, and misreads chunks from another
 * process. So each copy holds only whole chunks that are consecutive in time.
 */
final class Chunks implements Closeable {
    private static final byte[] MAGIC = {'F', 'L', 'R', 0};

    // The header of a chunk.
    private static final int HEADER_BYTES = 68;
    private static final int SIZE_AT = 8;
    private static final int METADATA_AT = 24;
    private static final int START_AT = 32;
    private static final int DURATION_AT = 40;
    private static final int STATE_AT = 64;
    private static final byte FINISHED = 0;

    /** Two chunks count as consecutive if the second starts within this time of the end of the first. */
    private static final long SEAM_NANOS = 2_000_000;

    final List<Path> copies = new ArrayList<>();

    /** Whether anything was left out, or had not been finished. */
    boolean isCut;

    private long startNanos;
    private long endNanos;

    static boolean beginsWithOne(InputStream bytes) throws IOException {
        return Arrays.equals(bytes.readNBytes(MAGIC.length), MAGIC);
    }

    /** When the first chunk begins. */
    Instant start() {
        return Instant.EPOCH.plusNanos(startNanos);
    }

    /** Copies the whole chunks, and of an unfinished one what had been flushed. */
    void copyFrom(InputStream bytes) throws IOException {
        try {
            for (byte[] header = bytes.readNBytes(HEADER_BYTES);
                    header.length > 0;
                    header = bytes.readNBytes(HEADER_BYTES)) {
                copy(checked(header), bytes);
            }
        } catch (EOFException cut) {
            isCut = true;
        }
    }

    private static ByteBuffer checked(byte[] header) throws EOFException {
        ByteBuffer fields = ByteBuffer.wrap(header);
        if (header.length < HEADER_BYTES
                || !Arrays.equals(header, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
                || fields.getLong(METADATA_AT) < HEADER_BYTES
                || fields.getLong(METADATA_AT) >= fields.getLong(SIZE_AT)) {
            throw new EOFException();
        }
        return fields;
    }

    private void copy(ByteBuffer header, InputStream bytes) throws IOException {
        startNanos = copies.isEmpty() ? header.getLong(START_AT) : startNanos;
        if (copies.isEmpty() || Math.abs(header.getLong(START_AT) - endNanos) > SEAM_NANOS) {
            copies.add(Files.createTempFile("skua-", ".jfr"));
            copies.get(copies.size() - 1).toFile().deleteOnExit();
        }
        endNanos = header.getLong(START_AT) + header.getLong(DURATION_AT);
        isCut |= header.get(STATE_AT) != FINISHED;
        try (FileChannel out = FileChannel.open(copies.get(copies.size() - 1), StandardOpenOption.APPEND)) {
            long whole = out.size();
            try {
                write(header.put(STATE_AT, FINISHED), out);
                for (long left = header.getLong(SIZE_AT) - HEADER_BYTES; left > 0; ) {
                    byte[] part = bytes.readNBytes((int) Math.min(left, 1 << 16));
                    if (part.length == 0) {
                        throw new EOFException();
                    }
                    write(ByteBuffer.wrap(part), out);
                    left -= part.length;
                }
            } catch (EOFException cut) {
                out.truncate(whole);
                if (whole == 0) {
                    Files.delete(copies.remove(copies.size() - 1));
                }
                throw cut;
            }
        }
    }

    private static void write(ByteBuffer bytes, FileChannel out) throws IOException {
        while (bytes.hasRemaining()) {
            out.write(bytes);
        }
    }

    @Override
    public void close() throws IOException {
        for (Path copy : copies) {
            Files.delete(copy);
        }
    }
}
