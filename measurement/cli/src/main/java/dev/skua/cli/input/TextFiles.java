package dev.skua.cli.input;

import dev.skua.experiment.BadInputException;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.Pipes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;

/** Reads the text files that a user names. A failure is reported as bad input, with the file's name and the cause. */
final class TextFiles {
    private TextFiles() {}

    static String readSmall(String file, int maxBytes) {
        try (InputStream stream = Files.newInputStream(Pipes.fileOf(file))) {
            byte[] bytes = stream.readNBytes(maxBytes + 1);
            if (bytes.length > maxBytes) {
                throw new BadInputException(file + ": larger than the limit of " + maxBytes + " bytes");
            }
            StringWriter text = new StringWriter();
            Decoding.reader(new ByteArrayInputStream(bytes)).transferTo(text);
            return text.toString().replaceAll("\\r\\n?", "\n");
        } catch (IOException | InvalidPathException e) {
            throw new BadInputException(file + ": " + Decoding.cause(e), e);
        }
    }
}
