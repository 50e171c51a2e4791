package dev.runline.harness.program.build;

import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** The processors, which all programs of a run share. Waiting for them never counts against a time limit. */
public final class JobSlots {
    public interface Lease {
        void end();
    }

    private final ReadWriteLock quiet = new ReentrantReadWriteLock(true);
    private final Semaphore jobs;

    public JobSlots(int jobs) {
        this.jobs = new Semaphore(jobs, true);
    }

    /** One of the run's jobs, beside the others. */
    public Lease share() {
        Lock lock = quiet.readLock();
        lock.lock();
        jobs.acquireUninterruptibly();
        return () -> {
            jobs.release();
            lock.unlock();
        };
    }

    /** The whole machine, once every other program has come to a pause. */
    public Lease monopolize() {
        Lock lock = quiet.writeLock();
        lock.lock();
        return lock::unlock;
    }

    /** Takes up to that many jobs which nobody is using, and returns how many. */
    int borrow(int wanted) {
        int taken = 0;
        while (taken < wanted && !jobs.hasQueuedThreads() && jobs.tryAcquire()) {
            taken++;
        }
        return taken;
    }

    void giveBack(int borrowed) {
        jobs.release(borrowed);
    }
}
