package example;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.StealPolicy;
import dev.skua.runtime.Task;

public final class Main {
    private Main() {}

    public static void main(String[] arguments) throws Exception {
        try (Scheduler pool = Scheduler.builder().policy(StealPolicy.stealOne()).build()) {
            int six = pool.invoke(Task.of(() -> Task.of(() -> 6).fork().join()));
            System.out.println(six * pool.submit(() -> 7).get());
        }
    }
}
