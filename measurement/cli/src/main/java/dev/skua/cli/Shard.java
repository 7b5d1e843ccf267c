package dev.skua.cli;

import dev.skua.experiment.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of several shares of a sweep. Cells are dealt in turn, so that the shares take about equally long. */
record Shard(int number, int count) {
    static final Shard WHOLE = new Shard(1, 1);

    static Shard parse(String text) {
        Matcher parts =
                Pattern.compile("\\s*([1-9]\\d{0,8})\\s*/\\s*(\\d{1,9})\\s*").matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
            throw new BadInputException("shard must be K/N with K from 1 to N, not '" + text + "'");
        }
        return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    boolean has(int cell) {
        return cell % count == number - 1;
    }
}
