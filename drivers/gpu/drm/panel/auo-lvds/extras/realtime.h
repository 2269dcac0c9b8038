/* SPDX-License-Identifier: GPL-2.0-only */
/* Raises a task while an interval with a maximum runs, so that load cannot make it late. */

#ifndef AUO_LVDS_REALTIME_H
#define AUO_LVDS_REALTIME_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

struct task_struct;

/**
 * struct auo_lvds_realtime - a task that has been raised, and how it was before
 * @priority: what it is raised to, under SCHED_FIFO
 * @time_out: lowers it if nothing else does
 * @lock: serialises the functions below. @time_out cannot take it, as its holder may be
 *	starved; so the fields below change only while @time_out is cancelled.
 * @task: the task, with a reference; or NULL
 * @policy: its own policy
 * @reset_on_fork: its own SCHED_RESET_ON_FORK
 * @timer_slack_ns: its own timer slack, which the scheduler forgets for a real-time task
 */
struct auo_lvds_realtime {
	unsigned int priority;
	struct delayed_work time_out;
	struct mutex lock;	/* only the scheduler's are taken under it */
	struct task_struct *task;
	unsigned int policy;
	bool reset_on_fork;
	u64 timer_slack_ns;
};

void auo_lvds_realtime_init(struct auo_lvds_realtime *rt, unsigned int priority);

/*
 * Raises the current task for an interval of at most @max_us, unless it is
 * real-time by its own right, or may not be. With no maximum, it raises nothing.
 */
void auo_lvds_realtime_raise(struct auo_lvds_realtime *rt, u32 max_us);

/* Lowers whichever task was raised, if any. */
void auo_lvds_realtime_lower(struct auo_lvds_realtime *rt);

#endif
