package dev.skua.workloads.files;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;

/** The one place where bytes become text. */
public final class Decoding {
    private static final int MARK_BYTES = 4;

    private Decoding() {}

    /**
     * Decodes UTF-8, UTF-16 or UTF-32, told apart by a byte-order mark or by the zero bytes of the first character. Bytes
     * that are not UTF-8 become U+FFFD: in a comment or an unused column they do no harm, and in a value they fail its
     * parsing, where the line is known.
     */
    public static Reader reader(InputStream bytes) throws IOException {
        BufferedInputStream stream = new BufferedInputStream(bytes);
        stream.mark(MARK_BYTES);
        String start = HexFormat.of().formatHex(stream.readNBytes(MARK_BYTES));
        stream.reset();
        String charset = start.matches("fffe0000|..000000")
                ? "UTF-32LE"
                : start.matches("0000....")
                        ? "UTF-32BE"
                        : start.matches("(fffe|..00).*")
                                ? "UTF-16LE"
                                : start.matches("(feff|00..).*") ? "UTF-16BE" : "UTF-8";
        BufferedReader reader = new BufferedReader(new InputStreamReader(stream, Charset.forName(charset)));
        reader.mark(1);
        if (reader.read() != '\uFEFF') {
            reader.reset();
        }
        return reader;
    }

    /** Opens a text file, which may be gzipped. */
    public static Reader open(Path file) throws IOException {
        InputStream stream = new BufferedInputStream(Files.newInputStream(file));
        try {
            stream.mark(2);
            boolean gzipped = (stream.read() | stream.read() << 8) == GZIPInputStream.GZIP_MAGIC;
            stream.reset();
            return reader(gzipped ? new GZIPInputStream(stream) : stream);
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    /** Why a file could not be read, in a user's words. */
    public static String cause(Exception problem) {
        if (problem instanceof NoSuchFileException) {
            return "no such file";
        }
        return problem instanceof AccessDeniedException ? "permission denied" : String.valueOf(problem.getMessage());
    }
}
