package dev.skua.cli;

import dev.skua.experiment.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The part of a sweep that {@code --shard K/N} selects. Cells are assigned round-robin, so that the shards take about
 * equally long.
 */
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
