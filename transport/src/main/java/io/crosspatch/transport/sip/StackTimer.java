package io.crosspatch.transport.sip;

import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.stack.SIPStackTimerTask;
import gov.nist.javax.sip.stack.timers.SipTimer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * JAIN-SIP's timers, on the monotonic clock. Its default follows the wall clock, so a step back would suspend every
 * retransmission. It is public because the stack makes it by name.
 */
public final class StackTimer implements SipTimer {
    private final ScheduledThreadPoolExecutor thread = new ScheduledThreadPoolExecutor(
            1, new DefaultThreadFactory("sip-stack-timer", true), new ThreadPoolExecutor.DiscardPolicy());

    @Override
    public void start(SipStackImpl stack, Properties properties) {
        thread.setRemoveOnCancelPolicy(true);
        thread.prestartCoreThread();
    }

    @Override
    public synchronized boolean schedule(SIPStackTimerTask task, long delayMs) {
        task.setSipTimerTask(thread.schedule(() -> run(task), delayMs, TimeUnit.MILLISECONDS));
        return true;
    }

    @Override
    public synchronized boolean scheduleWithFixedDelay(SIPStackTimerTask task, long delayMs, long periodMs) {
        task.setSipTimerTask(thread.scheduleWithFixedDelay(() -> run(task), delayMs, periodMs, TimeUnit.MILLISECONDS));
        return true;
    }

    @Override
    public boolean cancel(SIPStackTimerTask task) {
        Object scheduled;
        // A task may cancel itself before the call that scheduled it has returned.
        synchronized (this) {
            scheduled = task.getSipTimerTask();
        }
        if (!(scheduled instanceof Future<?> future) || future.isCancelled()) {
            return false;
        }
        task.cleanUpBeforeCancel();
        return future.cancel(false);
    }

    @Override
    public void stop() {
        thread.shutdownNow();
    }

    @Override
    public boolean isStarted() {
        return !thread.isShutdown();
    }

    /** An exception would end a task that repeats. */
    private static void run(SIPStackTimerTask task) {
        try {
            task.runTask();
        } catch (RuntimeException e) {
            new StackLog().logException(e);
        }
    }
}
