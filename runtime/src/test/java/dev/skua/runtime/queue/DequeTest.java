package dev.skua.runtime.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DequeTest {
    private static final long NEAR_WRAP = Long.MAX_VALUE - 20;

    @Property(seed = "1", tries = 300)
    void aJobDequeIsAQueue(@ForAll long seed, @ForAll boolean wrap) {
        SplittableRandom random = new SplittableRandom(seed);
        JobDeque<Integer> deque = new JobDeque<>(1, wrap ? NEAR_WRAP : 0);
        JobDeque<Integer> loot = new JobDeque<>(1, wrap ? NEAR_WRAP : 0);
        Deque<Integer> model = new ArrayDeque<>();
        for (int step = 0; step < 300; step++) {
            switch (random.nextInt(9)) {
                case 0 -> assertThat(deque.take()).isEqualTo(model.poll());
                case 1 -> {
                    int most = 1 + random.nextInt(4);
                    assertThat(deque.stealInto(loot, most)).isEqualTo(Math.min(most, model.size()));
                    while (!loot.isEmpty()) {
                        assertThat(loot.take()).isEqualTo(model.poll());
                    }
                }
                case 2 -> {
                    deque.sweep();
                    assertThat(deque.takeIf(-1)).isFalse();
                }
                case 3 -> deque.shrink();
                default -> {
                    deque.push(step);
                    model.add(step);
                }
            }
            assertThat(deque.size()).isEqualTo(model.size());
        }
    }

    @Property(seed = "2", tries = 300)
    void aForkDequeIsAStackThatIsRobbedFromBelow(@ForAll long seed, @ForAll boolean wrap) {
        SplittableRandom random = new SplittableRandom(seed);
        ForkDeque<Integer> deque = new ForkDeque<>(1, wrap ? NEAR_WRAP : 0);
        Deque<Integer> model = new ArrayDeque<>();
        for (int step = 0; step < 300; step++) {
            switch (random.nextInt(14)) {
                case 0, 1 -> assertThat(deque.pop()).isEqualTo(model.pollLast());
                case 2 -> {
                    int expected = Math.min(2, model.size());
                    assertThat(deque.steal(2, item -> assertThat(item).isEqualTo(model.poll())))
                            .isEqualTo(expected);
                }
                case 3 -> deque.sweep();
                case 4 -> deque.shrink();
                case 5 -> {
                    int least = step - random.nextInt(30);
                    model.removeIf(item -> item >= least);
                    deque.dropWhile(item -> item >= least);
                    assertThat(deque.size()).isEqualTo(model.size());
                }
                case 6 -> {
                    deque.pushUnfenced(step);
                    model.add(step);
                }
                default -> {
                    deque.push(step);
                    model.add(step);
                }
            }
            assertThat(deque.size()).isEqualTo(model.size());
        }
    }

    @Test
    void aStolenItemCannotBePopped() {
        ForkDeque<String> deque = new ForkDeque<>(2);
        deque.push("a");
        assertThat(deque.steal(1, item -> {})).isEqualTo(1);
        assertThat(deque.popIf("a")).isFalse();
        deque.push("b");
        assertThat(deque.pop()).isEqualTo("b");
    }

    @Test
    void aConditionalStealKeepsBelowTheMark() {
        ForkDeque<String> deque = new ForkDeque<>(2);
        deque.push("old");
        long mark = deque.mark();
        deque.push("new");
        assertThat(deque.stealIf(mark, item -> true)).isNull();
        assertThat(deque.stealIf(mark - 1, item -> false)).isNull();
        assertThat(deque.stealIf(mark - 1, item -> true)).isEqualTo("old");
        assertThat(deque.stealIf(mark, item -> true)).isEqualTo("new");
    }

    @Test
    void aFindLooksPastOlderItemsAndTakesNone() {
        ForkDeque<String> deque = new ForkDeque<>(2, NEAR_WRAP + 19);
        deque.push("old");
        long mark = deque.mark();
        List.of("spent", "wanted", "newest").forEach(deque::push);
        assertThat(deque.find(mark, 3, item -> !item.equals("spent"))).isEqualTo("wanted");
        assertThat(deque.find(mark, 1, item -> !item.equals("spent"))).isNull();
        assertThat(deque.size()).isEqualTo(4);
    }

    @Test
    void aStealClearsItsSlotsAndNoOthers() {
        JobDeque<Integer> deque = new JobDeque<>(4);
        IntStream.range(0, 4).forEach(deque::push);
        deque.stealInto(new JobDeque<>(1), 2);
        deque.push(4);
        assertThat(deque.stealOne()).isEqualTo(2);
        assertThat(deque.slots).containsExactly(4, null, null, 3);
    }

    @Test
    void anInboxKeepsOrderAcrossChunks() {
        Inbox<Integer> inbox = new Inbox<>(4);
        IntStream.range(0, 100).forEach(inbox::add);
        List<Integer> seen =
                new ArrayList<>(Stream.generate(inbox::poll).limit(30).toList());
        inbox.drainTo(seen);
        assertThat(seen).isEqualTo(IntStream.range(0, 100).boxed().toList());
        assertThat(inbox.added()).isEqualTo(100);
        assertThat(inbox.poll()).isNull();
    }
}
