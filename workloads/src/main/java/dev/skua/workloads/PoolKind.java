package dev.skua.workloads;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kinds of pool that the agent records. A recording has their names in lower case. */
public enum PoolKind {
    THREADPOOL("ThreadPoolExecutor", "corePoolSize"),
    /** A ThreadPoolExecutor with a SynchronousQueue. */
    HANDOFF("ThreadPoolExecutor", "maximumPoolSize"),
    FORKJOIN("ForkJoinPool", "parallelism"),
    SKUA("Skua", "workers"),
    TOMCAT("Tomcat", "maxThreads"),
    JETTY("Jetty", "maxThreads"),
    VIRTUAL("virtual threads", null),
    HIKARI("HikariCP", "maximumPoolSize");

    /** The name by which users know this kind of pool. */
    public final String title;

    /** The name of the setting for the pool's size, such as {@code maxThreads}; null if there is none. */
    public final @Nullable String setting;

    PoolKind(String title, @Nullable String setting) {
        this.title = title;
        this.setting = setting;
    }

    public static Optional<PoolKind> named(String name) {
        return Arrays.stream(values())
                .filter(kind -> kind.name().equalsIgnoreCase(name))
                .findAny();
    }

    /** As in "8 connections". */
    public String count(long size) {
        return size + (this == HIKARI ? " connection" : " thread") + (size == 1 ? "" : "s");
    }

    /** Whether the pool is a server's own, which no other executor can stand in for. */
    public boolean isFixedChoice() {
        return this == TOMCAT || this == JETTY || this == VIRTUAL;
    }
}
