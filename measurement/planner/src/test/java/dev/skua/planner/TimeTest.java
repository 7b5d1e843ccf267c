package dev.skua.planner;

import static dev.skua.planner.Plans.byReplay;
import static dev.skua.planner.Plans.codes;
import static dev.skua.planner.Plans.p99;
import static dev.skua.planner.Plans.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.Plans.Job;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.Randomness;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Traffic that changes over time. */
class TimeTest {
    private static final double GOAL = 900;
    private final Randomness random = new Randomness(1, 0);

    /** 40 s of 30 jobs a second, from 6,000 s on. */
    private final List<Job> peak = Stream.generate(() -> new Job(6000 + 40 * random.nextDouble(), size()))
            .limit(1200)
            .toList();

    private final List<Job> day = new ArrayList<>(Plans.poisson(250_000, 3, random, this::size));

    private double size() {
        return Math.min(0.6, 0.1 + random.nextExponential() / 10);
    }

    @BeforeEach
    void addPeak() {
        day.addAll(peak);
    }

    @Tag("long")
    @Test
    void aPeakThatThePlanMissesIsShownAndWarnedOf() {
        // So short a peak stays under a hundredth of the jobs even in a resample that draws it three times.
        day.removeIf(job -> job.time() >= 6020 && job.time() < 6040);
        Result result = Plans.of(p99(GOAL), day);
        PlanFigures.Stretch worst = plan(result).worstStretch();
        assertThat(6010.0).isBetween(worst.startSeconds(), worst.startSeconds() + worst.seconds());
        assertThat(worst.response().p99Millis()).isGreaterThan(3 * GOAL);
        assertThat(codes(result)).contains("bad-stretch", "few-busy-stretches");
        assertThat(plan(result).course().stream()
                        .mapToInt(PlanFigures.Stretch::jobs)
                        .sum())
                .isEqualTo(day.size());
    }

    @Test
    void aGoalHoldsInEveryWindowButThoseThatTheRunTimesSpoil() {
        day.removeIf(job -> job.time() >= 8000);
        day.replaceAll(job ->
                job.time() >= 400 && job.time() < 520 ? new Job(job.time(), job.time() % 3 < 1 ? 1 : 0.1) : job);
        Result result = Plans.of(p99(GOAL).with(PlanKeys.GOAL_WINDOW, Duration.ofSeconds(40)), day);
        List<Job> inPeak = day.stream()
                .filter(job -> job.time() >= 6000 && job.time() < 6040)
                .toList();
        assertThat(plan(result).replayWorkers()).isEqualTo(byReplay(inPeak, GOAL));
        assertThat(plan(result).windows()).isEqualTo(new PlanFigures.Windows(40, 200, 3));
        assertThat(plan(result).answer().response().p99Millis()).isLessThanOrEqualTo(GOAL);
    }

    @Test
    void fromAndToCountFromTheFirstJob() {
        Scenario cut =
                p99(GOAL).with(PlanKeys.FROM, Duration.ofSeconds(6000)).with(PlanKeys.TO, Duration.ofSeconds(6040));
        PlanFigures.Plan plan = plan(Plans.of(cut, day));
        assertThat(plan.ratePerSecond()).isCloseTo(33, within(1.0));
        assertThat(plan.worstStretch().startSeconds()).isBetween(6000.0, 6040.0);
        assertThatThrownBy(() -> Plans.of(cut.with(PlanKeys.TO, Duration.ofSeconds(5000)), day))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--from and --to");
    }
}
