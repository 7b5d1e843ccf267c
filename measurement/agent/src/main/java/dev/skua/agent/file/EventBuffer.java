package dev.skua.agent.file;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Encodes events. The caller must hold the buffer's monitor from {@link #begin} to {@link #commit}. An event that is
 * never committed, as after a stack overflow, is overwritten by the next.
 */
public final class EventBuffer {
    /**
     * The width of the size field that begins each event. It is fixed, because the size is known only at the commit.
     */
    private static final int SIZE_BYTES = 3;

    private static final int LONGEST_NUMBER = 9;
    private static final byte UTF_8_TEXT = 3;

    private byte[] bytes = new byte[0];
    private int committed;
    private int position;

    EventBuffer() {}

    /** Times are in nanoseconds on the recording's clock. The fields of the kind must follow in their order. */
    public EventBuffer begin(EventKind kind, long start, long end) {
        return begin(kind.id(), start, end);
    }

    EventBuffer begin(int typeId, long start, long end) {
        position = committed + SIZE_BYTES;
        return put(typeId).put(start).put(end - start);
    }

    /** Writes a variable-length integer: seven bits in each byte, the lowest first. A ninth byte holds eight bits. */
    public EventBuffer put(long value) {
        reserve(LONGEST_NUMBER);
        long rest = value;
        for (int written = 1; written < LONGEST_NUMBER && (rest & ~0x7fL) != 0; written++) {
            bytes[position++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[position++] = (byte) rest;
        return this;
    }

    public EventBuffer put(boolean value) {
        return put(value ? 1 : 0);
    }

    public EventBuffer put(String text) {
        return putUtf8(text.getBytes(StandardCharsets.UTF_8));
    }

    public EventBuffer putUtf8(byte[] text) {
        put(UTF_8_TEXT).put(text.length).reserve(text.length);
        System.arraycopy(text, 0, bytes, position, text.length);
        position += text.length;
        return this;
    }

    public void commit() {
        int size = position - committed;
        bytes[committed] = (byte) (size | 0x80);
        bytes[committed + 1] = (byte) (size >> 7 | 0x80);
        bytes[committed + 2] = (byte) (size >> 14);
        committed = position;
    }

    private void reserve(int more) {
        if (position + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (position + more));
        }
    }

    synchronized int size() {
        return committed;
    }

    /** Removes the committed events. */
    synchronized ByteBuffer drain() {
        ByteBuffer events = ByteBuffer.wrap(Arrays.copyOf(bytes, committed));
        committed = 0;
        return events;
    }
}
