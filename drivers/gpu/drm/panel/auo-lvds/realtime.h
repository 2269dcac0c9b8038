/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Hooks that keep the maxima on a busy system: realtime_modeset. They do
 * something only in the out-of-tree module: in a kernel, the priority of a
 * commit is for DRM to decide.
 */

#ifndef AUO_LVDS_REALTIME_H
#define AUO_LVDS_REALTIME_H

struct device;
struct task_struct;

#ifdef AUO_LVDS_OUT_OF_TREE
#include "alarm.h"

/**
 * struct auo_lvds_realtime - a task that has been raised, and how it was before
 * @task: the task, with a reference; or NULL
 * @policy: its own policy
 * @reset_on_fork: its own SCHED_RESET_ON_FORK
 * @timer_slack_ns: its own timer slack, which the scheduler forgets for a real-time task
 * @alarm: lowers it if no hook does
 *
 * The sequence's lock protects these. While @alarm is set, it alone uses them.
 */
struct auo_lvds_realtime {
	struct task_struct *task;
	unsigned int policy;
	bool reset_on_fork;
	u64 timer_slack_ns;
	struct auo_lvds_alarm alarm;
};

/* With realtime_modeset, also raises the @backlight thread for good. */
int auo_lvds_realtime_init(struct auo_lvds_realtime *rt, struct device *dev,
			   struct task_struct *backlight);

/* Raises the current task for at most 200 ms from now, unless it is real-time by its own right. */
void auo_lvds_realtime_raise(struct auo_lvds_realtime *rt);

/* Lowers whichever task was raised, if any. */
void auo_lvds_realtime_lower(struct auo_lvds_realtime *rt);
#else
struct auo_lvds_realtime {
};

static inline int auo_lvds_realtime_init(struct auo_lvds_realtime *rt, struct device *dev,
					 struct task_struct *backlight)
{
	return 0;
}

static inline void auo_lvds_realtime_raise(struct auo_lvds_realtime *rt) {}
static inline void auo_lvds_realtime_lower(struct auo_lvds_realtime *rt) {}
#endif

#endif
