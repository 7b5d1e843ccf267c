package dev.skua.planner.sizing;

import dev.skua.planner.replay.Cores;
import dev.skua.planner.traffic.Traffic;
import java.util.OptionalInt;

/** Finds the least size of pool that meets the goals. */
public final class Search {
    private Search() {}

    /** Empty if no size does. */
    public static OptionalInt least(Forecast forecast) {
        double offered = Math.min(forecast.offered(), forecast.design.mostWorkers());
        int step = 1 + (int) Math.sqrt(offered) / 2;
        return forecast.design.resources() != null
                ? least(forecast, 1, 1, 1)
                : least(forecast, (int) offered + step, step, 1);
    }

    /**
     * Like {@link #least(Forecast)}, for a long trace. A short part of it gives the guess from which the costly replays
     * start.
     */
    public static OptionalInt least(Forecast forecast, Traffic part) {
        OptionalInt guess = forecast.design.resources() != null ? OptionalInt.empty() : least(forecast.of(part));
        return guess.isEmpty() ? least(forecast) : least(forecast, guess.getAsInt(), 1 + guess.getAsInt() / 50, 1);
    }

    /**
     * Like {@link #least(Forecast)}, but with fewer replays if the answer is near the guess. Where jobs go to random
     * workers, chance blurs the answer, and it may be 2% too high.
     */
    public static OptionalInt leastNear(Forecast forecast, int guess) {
        int step = 1 + guess / 50;
        return least(forecast, guess, step, forecast.design.sharesAll() ? 1 : step);
    }

    private static OptionalInt least(Forecast forecast, int guess, int firstStep, int lastStep) {
        int most = forecast.design.mostWorkers();
        Cores cores = forecast.design.cores();
        // Jobs that only compute often fare best with a worker for each core, so no step passes that size.
        int best = cores == null ? most : (int) Math.min(most, cores.count() + forecast.design.ownThreads());
        int failing = (int) Math.min(most, forecast.offered() + forecast.design.ownThreads());
        int meeting = Math.min(most, Math.max(guess, failing + 1));
        Forecast.Outcome outcome = forecast.judge(meeting);
        for (int step = firstStep; outcome == Forecast.Outcome.MET && meeting - step > failing; step *= 2) {
            if (forecast.meets(meeting - step)) {
                meeting -= step;
            } else {
                failing = meeting - step;
            }
        }
        for (int step = firstStep; outcome != Forecast.Outcome.MET; outcome = forecast.judge(meeting)) {
            if (outcome == Forecast.Outcome.OUT_OF_REACH || meeting == most) {
                return OptionalInt.empty();
            }
            failing = meeting;
            meeting = Math.min(failing < best ? best : most, failing + step);
            // Where jobs compete, too many workers can miss as well, so long steps could pass all the sizes that meet.
            step = forecast.design.resources() != null ? 1 + meeting / 10 : 2 * step;
        }
        while (meeting - failing > lastStep) {
            int middle = (failing + meeting) / 2;
            if (forecast.meets(middle)) {
                meeting = middle;
            } else {
                failing = middle;
            }
        }
        return OptionalInt.of(meeting);
    }
}
