package dev.skua.workloads.files;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;

/** Keeps what came through a pipe in a file until the process ends, since input is read more than once. */
public final class Pipes {
    /** The name of standard input. */
    public static final String STANDARD_INPUT = "-";

    private static final Map<String, Path> COPIES = new HashMap<>();

    private Pipes() {}

    /** The named file itself, or a copy if it is a pipe. */
    public static synchronized Path fileOf(String name) throws IOException {
        Path copy = COPIES.get(name);
        boolean isInput = name.equals(STANDARD_INPUT);
        if (copy != null) {
            return copy;
        } else if (!isInput
                && !Files.readAttributes(Path.of(name), BasicFileAttributes.class)
                        .isOther()) {
            return Path.of(name);
        } else if (name.matches("/dev/(zero|u?random|full)")) {
            throw new IOException("it is a device that never ends");
        }
        copy = Files.createTempFile("skua-", ".input");
        copy.toFile().deleteOnExit();
        try (OutputStream out = Files.newOutputStream(copy);
                InputStream pipe = isInput ? System.in : new FileInputStream(name)) {
            byte[] buffer = new byte[1 << 16];
            for (int count = pipe.read(buffer); count >= 0; count = pipe.read(buffer)) {
                out.write(buffer, 0, count);
            }
        }
        COPIES.put(name, copy);
        return copy;
    }
}
