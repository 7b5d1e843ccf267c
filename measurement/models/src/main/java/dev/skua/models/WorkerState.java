package dev.skua.models;

/**
 * All that the future of one worker depends on.
 *
 * @param load the jobs that wait plus the one in service
 * @param target the group that an idle worker is probing
 */
record WorkerState(int group, int load, int target) {}
