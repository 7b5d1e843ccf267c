package dev.skua.planner.question;

/** How jobs are dealt to the replicas of a service. */
public enum Balancer {
    RANDOM,
    ROUND_ROBIN
}
