package dev.skua.agent.file;

import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The events of one recording, and its clock. Any thread adds events to a buffer in memory. The agent's thread alone writes
 * them out, each time as a whole chunk, so the file can be read whenever the JVM dies.
 */
public final class Journal implements Closeable {
    private static final int BUFFERS = 16;

    /**
     * A buffer drops events once it holds this many bytes. If the disk stalls, each buffer takes about twice this in
     * heap.
     */
    private static final int MOST_BYTES_IN_BUFFER = 2 << 20;

    /** The events are due to be written out when they take so many bytes. */
    public static final int FLUSH_BYTES = 256 << 10;

    private static final int MOST_NOTES = 20;
    private static final int HEADER_BYTES = 68;
    private static final int CHECKPOINT_ID = 1;
    private static final long TICKS_PER_SECOND = 1_000_000_000;

    /** The header's last word: the chunk is finished, and its numbers are compressed. */
    private static final int FLAGS = 1;

    private final EventBuffer[] buffers =
            Stream.generate(EventBuffer::new).limit(BUFFERS).toArray(EventBuffer[]::new);
    private final Set<String> notes = ConcurrentHashMap.newKeySet();
    private final ByteBuffer metadata = Metadata.event();
    private final long originNanoTime = System.nanoTime();
    private final long originEpochNanos = ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now());

    /** A stream rather than a {@code FileChannel}, because an interrupt would close a channel. */
    private final FileOutputStream file;

    private volatile @Nullable Thread writer;
    private long chunkStart;
    private long written;

    /** The file must exist and be empty. */
    public Journal(Path file) throws IOException {
        this.file = new FileOutputStream(file.toFile());
    }

    /** The thread is unparked whenever a buffer is due to be written out. */
    public void setWriter(Thread thread) {
        writer = thread;
    }

    /** Nanoseconds since the journal was opened. */
    public long now() {
        return System.nanoTime() - originNanoTime;
    }

    /** Adds one event. The callback must call {@link EventBuffer#begin} and put the fields; this method commits it. */
    public void add(Consumer<EventBuffer> event) {
        EventBuffer buffer = buffers[System.identityHashCode(Thread.currentThread()) & (BUFFERS - 1)];
        int before;
        int after;
        synchronized (buffer) {
            before = buffer.size();
            if (before < MOST_BYTES_IN_BUFFER) {
                event.accept(buffer);
                buffer.commit();
            }
            after = buffer.size();
        }
        if (before >= MOST_BYTES_IN_BUFFER) {
            note("the agent dropped events, since they came faster than it could write them");
        } else if (before <= FLUSH_BYTES && after > FLUSH_BYTES) {
            LockSupport.unpark(writer);
        }
    }

    /** Says, once, what could not be recorded. The text is a clause, and has nothing of the application's data in it. */
    public void note(String text) {
        if (notes.size() < MOST_NOTES && notes.add(text)) {
            synchronized (buffers[0]) {
                buffers[0].begin(EventKind.NOTE, now(), now()).put(text).commit();
            }
        }
    }

    public List<String> notes() {
        return notes.stream().sorted().toList();
    }

    /** The bytes that wait in memory. */
    public int buffered() {
        return Arrays.stream(buffers).mapToInt(EventBuffer::size).sum();
    }

    public long written() {
        return written;
    }

    /** Writes a chunk: a header, the declarations, an empty table of constants, and the events so far. */
    @SuppressWarnings("ByteBufferBackingArray") // Each part fills an array of its own.
    public void flush() throws IOException {
        EventBuffer constants = new EventBuffer();
        // No earlier table, no flags, and no constants.
        constants
                .begin(CHECKPOINT_ID, chunkStart, chunkStart)
                .put(0)
                .put(0)
                .put(0)
                .commit();
        List<ByteBuffer> parts = new ArrayList<>(List.of(metadata, constants.drain()));
        Arrays.stream(buffers).map(EventBuffer::drain).forEach(parts::add);
        long size =
                HEADER_BYTES + parts.stream().mapToLong(ByteBuffer::remaining).sum();
        long end = now();
        parts.add(
                0,
                ByteBuffer.allocate(HEADER_BYTES)
                        .put(new byte[] {'F', 'L', 'R', 0, 0, 2, 0, 1})
                        .putLong(size)
                        .putLong(HEADER_BYTES + (long) metadata.remaining())
                        .putLong(HEADER_BYTES)
                        .putLong(originEpochNanos + chunkStart)
                        .putLong(end - chunkStart)
                        .putLong(chunkStart)
                        .putLong(TICKS_PER_SECOND)
                        .putInt(FLAGS)
                        .flip());
        for (ByteBuffer part : parts) {
            file.write(part.array());
        }
        written += size;
        chunkStart = end;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
