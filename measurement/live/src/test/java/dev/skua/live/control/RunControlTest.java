package dev.skua.live.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class RunControlTest {
    private static final Allowance MINUTE = new Allowance(60, 0, 60);

    @Test
    void aFirstMeasurementHasHeadroomWhereTimeAllows() {
        assertThat(RunControl.next(10, List.of(), MINUTE)).isEqualTo(20);
        assertThat(RunControl.next(60, List.of(), MINUTE)).isEqualTo(60);
        assertThat(RunControl.next(10, List.of(), new Allowance(60, 30, 60))).isEqualTo(15);
        assertThat(RunControl.next(10, List.of(), new Allowance(-5, 30, 60))).isEqualTo(1);
    }

    @Test
    void aCellIsMeasuredAgainOnlyIfThatIsOfUse() {
        assertThat(RunControl.next(5, List.of(new RunControl.Outcome(10, 10, 0, false)), MINUTE))
                .isZero();
        assertThat(RunControl.next(5, List.of(new RunControl.Outcome(10, 10, 20, false)), MINUTE))
                .isEqualTo(40);
        assertThat(RunControl.next(5, List.of(new RunControl.Outcome(10, 10, 500, false)), MINUTE))
                .isEqualTo(50);
        assertThat(RunControl.next(5, List.of(new RunControl.Outcome(30, 30, 500, false)), MINUTE))
                .isZero();
    }

    @Test
    void aSpoiledCellIsMeasuredAgainEvenIfTimeIsALittleShort() {
        Allowance tight = new Allowance(34, 38, 60);
        assertThat(RunControl.next(2, List.of(new RunControl.Outcome(2, 2, 2, true)), tight))
                .isEqualTo(1.6);
        assertThat(RunControl.next(2, List.of(new RunControl.Outcome(2, 2, 2, false)), tight))
                .isZero();
    }

    @Test
    void whateverComesOfThemTheMeasurementsEndWithinTheAllowance() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            Allowance allowance = new Allowance(
                    200 * random.nextDouble(),
                    100 * random.nextInt(2) * random.nextDouble(),
                    100 * random.nextDouble());
            double firstNeed = Math.exp(5 * random.nextDouble());
            List<RunControl.Outcome> made = new ArrayList<>();
            for (double length; (length = RunControl.next(firstNeed, made, allowance)) > 0; ) {
                made.add(new RunControl.Outcome(
                        length, length, Math.exp(5 * random.nextDouble()), random.nextBoolean()));
            }
            assertThat(made).hasSizeBetween(1, 5);
            assertThat(made.stream().mapToDouble(RunControl.Outcome::length).sum())
                    .isLessThanOrEqualTo(Math.min(allowance.most(), Math.max(1, allowance.shared())) + 1e-9);
        }
    }

    @Test
    void whatACellLeavesGoesToThoseAfterIt() {
        AtomicLong clock = new AtomicLong();
        SharedTime time = new SharedTime(20, clock::get);
        Scenario first = Scenario.STREAM.with(Keys.LOAD, 0.5);
        Scenario second = Scenario.STREAM.with(Keys.LOAD, 0.8);
        time.add(first, 2);
        time.add(second, 30);
        assertThat(time.take(first).othersNeed()).isEqualTo(30);
        clock.set(5_000_000_000L);
        Allowance last = time.take(second);
        assertThat(last.othersNeed()).isZero();
        assertThat(last.shared()).isBetween(30.0, 35.0);
    }
}
