package dev.skua.experiment.doubt;

/** A key that the user gave, and that cannot change the answer. */
public record KeyNote(String key, Why why) implements Doubt {
    public enum Why {
        OTHER_EXECUTOR("only the executor skua has a policy"),
        NO_CHILDREN("the jobs have no children"),
        NOTHING_MOVES("no job ever moves to another worker"),
        NO_STEALS("no worker ever tries to steal"),
        LOW_WATER("low-water decides when a worker tries to steal"),
        ONE_GROUP("the workers are all in one group"),
        ESCALATES("escalate decides which node a thief probes"),
        NO_PACED_PROBES("no worker probes at a finite rate"),
        EAGER("an eager worker takes the nearest waiting job at once"),
        ONE_QUEUE("all jobs wait in one queue"),
        NO_THREADS("this command runs no real threads"),
        NO_REAL_TIME("times are in mean service times, and there is no wake-cost or steal-cost"),
        NOTHING_DRAWN("the answer is computed, and nothing is drawn at random"),
        INFINITE_WORKERS("the answer is for infinitely many workers"),
        NO_COURSE("only predict and compare show how the queues develop over time"),
        NO_TIMELINE("this command saves no timeline"),
        NO_GENERATED_GRAPH("the application is no generated graph"),
        NOT_ADAPTIVE("the application is not adaptive"),
        WHOLE_TASKS("the tasks of a graph are stolen whole"),
        OTHER_VICTIMS("this value of victims does not use it"),
        FEW_CLUSTERS("with fewer than three clusters, every topology is the same"),
        NOT_LIVE("there is no live run; see --live"),
        NO_BALANCER("there is no balancer without --replicas"),
        NO_CPU_TIMES("the jobs have no recorded CPU times"),
        NOT_A_TABLE("JSON and CSV always have every figure");

        private final String text;

        Why(String text) {
            this.text = text;
        }
    }

    @Override
    public String text() {
        return key + " has no effect here, since " + why.text;
    }
}
