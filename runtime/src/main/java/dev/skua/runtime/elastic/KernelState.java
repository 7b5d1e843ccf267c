package dev.skua.runtime.elastic;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Whether Linux has a thread on a core or in line for one, which Java cannot tell from waiting for I/O. */
final class KernelState {
    /** The state is the third field, after a number and a name of at most 16 bytes. */
    private static final int ENOUGH_BYTES = 64;

    private final @Nullable String file;

    private KernelState(@Nullable String file) {
        this.file = file;
    }

    static KernelState ofCaller() {
        if (Thread.currentThread().getClass().getName().equals("java.lang.VirtualThread")) {
            return new KernelState(null); // The kernel knows only its carriers.
        }
        try {
            Path proc = Path.of("/proc");
            Path stat = proc.resolve(Files.readSymbolicLink(proc.resolve("thread-self")))
                    .resolve("stat");
            KernelState state = new KernelState(stat.toString());
            // The caller is running, so a system that says otherwise only imitates Linux.
            return state.isRunnable() ? state : new KernelState(null);
        } catch (IOException | UnsupportedOperationException | SecurityException e) {
            return new KernelState(null);
        }
    }

    boolean isKnown() {
        return file != null;
    }

    /** Whether the kernel has the thread running or ready to run. False if that is not known. */
    boolean isRunnable() {
        if (file == null) {
            return false;
        }
        try (InputStream stat = new FileInputStream(file)) {
            String line = new String(stat.readNBytes(ENOUGH_BYTES), StandardCharsets.ISO_8859_1);
            return line.startsWith(") R", line.lastIndexOf(')'));
        } catch (IOException e) {
            return false;
        }
    }
}
