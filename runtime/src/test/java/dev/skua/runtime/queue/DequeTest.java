package dev.skua.runtime.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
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
        JobDeque<Integer> own = new JobDeque<>(1, wrap ? NEAR_WRAP : 0);
        Deque<Integer> model = new ArrayDeque<>();
        for (int step = 0; step < 300; step++) {
            switch (random.nextInt(9)) {
                case 0 -> assertThat(deque.take()).isEqualTo(model.poll());
                case 1 -> {
                    int most = 1 + random.nextInt(4);
                    assertThat(deque.stealInto(own, most)).isEqualTo(Math.min(most, model.size()));
                    while (!own.isEmpty()) {
                        assertThat(own.take()).isEqualTo(model.poll());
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
        Set<Integer> spent = new HashSet<>();
        ForkDeque<Integer> deque = new ForkDeque<>(1, wrap ? NEAR_WRAP : 0, spent::contains);
        Deque<Integer> model = new ArrayDeque<>();
        for (int step = 0; step < 300; step++) {
            Integer item = step;
            switch (random.nextInt(16)) {
                case 0 -> assertThat(firstUnspent(deque::pop, spent)).isEqualTo(model.pollLast());
                case 1 -> assertThat(firstUnspent(deque::stealOne, spent)).isEqualTo(model.poll());
                case 2 -> {
                    deque.dropSpent();
                    Integer newest = model.pollLast();
                    assertThat(newest == null ? deque.isEmpty() : deque.popAndClaim(newest, spent::add))
                            .isTrue();
                }
                case 3 -> deque.stealSpent();
                case 4 -> deque.shrink();
                case 5, 6, 7, 8 -> {
                    int claimed = step - random.nextInt(12);
                    if (model.remove(claimed)) {
                        spent.add(claimed);
                    }
                }
                case 9 -> {
                    deque.pushUnfenced(item);
                    model.add(item);
                }
                default -> {
                    deque.push(item);
                    model.add(item);
                }
            }
            assertThat(deque.countUnspent()).isEqualTo(model.size());
        }
    }

    private static Integer firstUnspent(Supplier<Integer> taker, Set<Integer> spent) {
        Integer item = taker.get();
        while (item != null && spent.contains(item)) {
            item = taker.get();
        }
        return item;
    }

    @Test
    void onlyTheNewestItemIsPoppedAndOnlyIfItsClaimSucceeds() {
        ForkDeque<String> deque = new ForkDeque<>(2);
        List.of("older", "newer").forEach(deque::push);
        assertThat(deque.popAndClaim("older", item -> true)).isFalse();
        assertThat(deque.popAndClaim("newer", item -> false)).isFalse();
        assertThat(deque.size()).isEqualTo(2);
        assertThat(deque.popAndClaim("newer", item -> true)).isTrue();
        assertThat(deque.stealOne()).isEqualTo("older");
        assertThat(deque.popAndClaim("older", item -> true)).isFalse();
    }

    @Test
    void aRemovalKeepsTheOrderAndTheMark() {
        JobDeque<Integer> deque = new JobDeque<>(2, NEAR_WRAP + 17);
        IntStream.range(0, 4).forEach(deque::push);
        deque.setMark();
        IntStream.range(4, 10).forEach(deque::push);
        assertThat(deque.removeIf(item -> item % 2 == 1)).isEqualTo(5);
        assertThat(deque.sizeFromMark()).isEqualTo(3);
        assertThat(Stream.generate(deque::take).limit(6)).containsExactly(0, 2, 4, 6, 8, null);
    }

    @Test
    void anItemIsReplacedByItsHintInARingOfAnySize() {
        JobDeque<Object> deque = new JobDeque<>(2);
        List<Object> items = Stream.generate(Object::new).limit(200_000).toList();
        items.forEach(deque::push);
        deque.replace(items.get(150_000), (char) 150_000, "replaced");
        deque.replace(items.get(150_001), (char) 7, "replaced");
        assertThat(deque.peekAt(150_000)).isEqualTo("replaced");
        assertThat(deque.peekAt(150_001)).isSameAs(items.get(150_001));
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
    void anInjectorKeepsOrderAcrossChunks() {
        Injector<Integer> injector = new Injector<>(4);
        IntStream.range(0, 100).forEach(injector::add);
        List<Integer> seen =
                new ArrayList<>(Stream.generate(injector::poll).limit(30).toList());
        injector.drainTo(seen);
        assertThat(seen).isEqualTo(IntStream.range(0, 100).boxed().toList());
        assertThat(injector.added()).isEqualTo(100);
        assertThat(injector.poll()).isNull();
    }
}
