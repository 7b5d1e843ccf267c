package dev.skua.workloads.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;

/** The one place where bytes become text. */
public final class Decoding {
    private static final int MARK_BYTES = 4;

    private Decoding() {}

    /**
     * Decodes UTF-8, UTF-16 or UTF-32, told apart by a byte-order mark or by the zero bytes of the first character.
     * Bytes that are not UTF-8 become U+FFFD: in a comment or an unused column they do no harm, and in a value they
     * fail its parsing, where the line is known.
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

    /** Opens a text file, which may be gzipped or alone in a zip. The exception names any other kind of file. */
    public static Reader open(Path file) throws IOException {
        InputStream stream = unpacked(file);
        try {
            Optional<String> kind = FileKinds.ofBytes(peek(stream, FileKinds.MARK_BYTES));
            if (kind.isPresent()) {
                throw new IOException("it is " + kind.get());
            }
            return reader(stream);
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    /** The bytes of a file, or of the one that is packed in it. */
    public static InputStream unpacked(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException("it is a folder");
        }
        InputStream stream = new BufferedInputStream(Files.newInputStream(file));
        try {
            String start = HexFormat.of().formatHex(peek(stream, MARK_BYTES));
            return start.startsWith("1f8b")
                    ? new BufferedInputStream(new GZIPInputStream(stream))
                    : start.equals("504b0304") ? new BufferedInputStream(onlyEntry(file, stream)) : stream;
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    private static byte[] peek(InputStream stream, int count) throws IOException {
        stream.mark(count);
        byte[] start = stream.readNBytes(count);
        stream.reset();
        return start;
    }

    /** The notes that macOS adds to an archive do not count. */
    private static InputStream onlyEntry(Path file, InputStream bytes) throws IOException {
        List<String> names;
        try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
            names = zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> !name.matches(".*/|__MACOSX/.*|.*\\.DS_Store"))
                    .toList();
        }
        if (names.contains("[Content_Types].xml") || names.contains("content.xml")) {
            throw new IOException("it is a spreadsheet or another office document; save it as CSV");
        } else if (names.size() != 1) {
            throw new IOException("it is a zip of " + names.size() + " files; unpack the one that you mean");
        }
        ZipInputStream entries = new ZipInputStream(bytes, StandardCharsets.ISO_8859_1);
        for (ZipEntry entry = entries.getNextEntry(); entry != null && !names.contains(entry.getName()); ) {
            entry = entries.getNextEntry();
        }
        return entries;
    }

    /** The whole lines within so many characters. */
    public static String head(Path file, int chars) throws IOException {
        StringBuilder start = new StringBuilder();
        try (Reader text = open(file)) {
            for (int next = text.read(); next >= 0 && start.length() < chars; next = text.read()) {
                start.append((char) next);
            }
        }
        if (start.chars()
                        .limit(1000)
                        .filter(c -> c < '\t' || (c > '\r' && c < 0x1a))
                        .count()
                > Math.min(10, start.length() / 20)) {
            throw new IOException("it is binary, and of no kind that Skua knows");
        }
        int end = Math.max(start.lastIndexOf("\n"), start.lastIndexOf("\r"));
        return start.length() < chars || end < 0 ? start.toString() : start.substring(0, end);
    }

    /** Without the spaces and the marks that editors leave around a field. */
    public static String trim(String field) {
        return field.replace('\u00a0', ' ')
                .replace("\u001a", "")
                .replace("\ufeff", "")
                .strip();
    }

    /** Why a file could not be read, in a user's words. */
    public static String cause(Exception problem) {
        for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
            if (cause instanceof EOFException || cause instanceof ZipException) {
                return "the gzip or zip is " + (cause instanceof EOFException ? "cut short" : "cut short or damaged")
                        + "; fetch it again";
            }
        }
        if (problem instanceof CsvParseException && problem.getCause() instanceof CsvParseException why) {
            return String.valueOf(problem.getMessage()).replaceFirst("^Exception when reading", "cannot read the")
                    + ": " + why.getMessage();
        } else if (problem instanceof NoSuchFileException) {
            return "no such file";
        }
        return problem instanceof AccessDeniedException ? "permission denied" : String.valueOf(problem.getMessage());
    }
}
