// SPDX-License-Identifier: GPL-2.0-only
/*
 * The transmitter's driver sleeps several times between our hooks, in the task
 * that runs the modeset, and on a busy system waits for a CPU after each sleep.
 * In a non-blocking commit that task is a kernel worker, which user space
 * cannot reach. So it is raised from here, while a maximum is running.
 */

#include <linux/module.h>
#include <linux/sched.h>
#include <linux/sched/task.h>

#include <uapi/linux/sched/types.h>

#include "realtime.h"

/* Time enough for any host and bridge that can keep the sequence at all. */
#define AUO_LVDS_MAX_RAISED_US	190000

static bool auo_lvds_realtime_modeset;
module_param_named(realtime_modeset, auo_lvds_realtime_modeset, bool, 0444);
MODULE_PARM_DESC(realtime_modeset,
		 "Use real-time priority while a maximum of the sequence is running (default: no)");

static const struct sched_attr auo_lvds_raised = {
	.sched_policy = SCHED_FIFO,
	.sched_priority = 1,
	.sched_flags = SCHED_FLAG_RESET_ON_FORK,
};

/* Not rt_task(), which is also true of a task that has only inherited a priority. */
static bool auo_lvds_has_realtime_policy(const struct task_struct *task)
{
	return task->policy == SCHED_FIFO || task->policy == SCHED_RR ||
	       task->policy == SCHED_DEADLINE;
}

static bool auo_lvds_is_still_raised(const struct task_struct *task)
{
	return task->policy == auo_lvds_raised.sched_policy &&
	       task->rt_priority == auo_lvds_raised.sched_priority && task->sched_reset_on_fork;
}

/* A real-time task keeps its nice value and its slice, and they may be set meanwhile. */
static void auo_lvds_realtime_restore(struct auo_lvds_realtime *rt)
{
	struct task_struct *task = rt->task;
	struct sched_attr own = {
		.sched_policy = rt->policy,
		.sched_nice = task_nice(task),
		.sched_runtime = task_custom_slice(task),
		.sched_flags = rt->reset_on_fork ? SCHED_FLAG_RESET_ON_FORK : 0,
	};

	if (auo_lvds_is_still_raised(task) && !sched_setattr_nocheck(task, &own))
		task->timer_slack_ns = rt->timer_slack_ns;

	rt->task = NULL;
	put_task_struct(task);
}

static void auo_lvds_realtime_time_out(struct auo_lvds_alarm *alarm)
{
	auo_lvds_realtime_restore(container_of(alarm, struct auo_lvds_realtime, alarm));
}

void auo_lvds_realtime_lower(struct auo_lvds_realtime *rt)
{
	auo_lvds_alarm_cancel(&rt->alarm);
	if (rt->task)
		auo_lvds_realtime_restore(rt);
}

/* Takes the current task as the one to lower later. Returns false if it is left alone. */
static bool auo_lvds_realtime_raise_current(struct auo_lvds_realtime *rt)
{
	if (auo_lvds_has_realtime_policy(current))
		return false;

	rt->policy = current->policy;
	rt->reset_on_fork = current->sched_reset_on_fork;
	rt->timer_slack_ns = current->timer_slack_ns;
	if (sched_setattr_nocheck(current, &auo_lvds_raised))
		return false;

	rt->task = get_task_struct(current);

	return true;
}

void auo_lvds_realtime_raise(struct auo_lvds_realtime *rt)
{
	if (!auo_lvds_realtime_modeset)
		return;

	auo_lvds_alarm_cancel(&rt->alarm);
	if (rt->task && rt->task != current)
		auo_lvds_realtime_restore(rt);

	/* A task that is raised already only gets more time, so that it cannot lose its CPU. */
	if (rt->task || auo_lvds_realtime_raise_current(rt))
		auo_lvds_alarm_set(&rt->alarm, AUO_LVDS_MAX_RAISED_US);
}

int auo_lvds_realtime_init(struct auo_lvds_realtime *rt, struct device *dev,
			   struct task_struct *backlight)
{
	if (!auo_lvds_realtime_modeset)
		return 0;

	sched_set_fifo_low(backlight);

	return auo_lvds_alarm_init(&rt->alarm, dev, "auo-realtime", auo_lvds_realtime_time_out);
}
