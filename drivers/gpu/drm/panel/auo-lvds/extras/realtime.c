// SPDX-License-Identifier: GPL-2.0-only
/*
 * The transmitter's driver sleeps several times between our hooks, in the task
 * that runs the modeset, and on a busy system waits for a CPU after each sleep.
 * In a non-blocking commit that task is a kernel worker, which user space
 * cannot reach. So it is raised from here.
 *
 * No task stays raised, and the time-out is an ordinary work item. The scheduler
 * keeps some time for ordinary tasks, but none for a real-time one behind another
 * that never sleeps.
 */

#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>

#include <uapi/linux/sched/types.h>

#include "realtime.h"

/* The time-out, in maxima: the hooks come some time before and after the video's edges. */
#define AUO_LVDS_RAISED_MAXIMA 2

static bool auo_lvds_realtime_modeset = true;
module_param_named(realtime_modeset, auo_lvds_realtime_modeset, bool, 0444);
MODULE_PARM_DESC(realtime_modeset,
		 "Use real-time priority while a maximum of the sequence is running (default: yes)");

/* Not rt_task(), which is also true of a task that has only inherited a priority. */
static bool auo_lvds_has_realtime_policy(const struct task_struct *task)
{
	return task->policy == SCHED_FIFO || task->policy == SCHED_RR ||
	       task->policy == SCHED_DEADLINE;
}

static bool auo_lvds_realtime_is_still_raised(const struct auo_lvds_realtime *rt)
{
	const struct task_struct *task = rt->task;

	return task->policy == SCHED_FIFO && task->rt_priority == rt->priority &&
	       task->sched_reset_on_fork;
}

/* A real-time task keeps its nice value and its slice, and they may be set meanwhile. */
static void auo_lvds_realtime_restore(const struct auo_lvds_realtime *rt)
{
	struct task_struct *task = rt->task;
	struct sched_attr own = {
		.sched_policy = rt->policy,
		.sched_nice = task_nice(task),
		.sched_runtime = task_custom_slice(task),
		.sched_flags = rt->reset_on_fork ? SCHED_FLAG_RESET_ON_FORK : 0,
	};

	if (auo_lvds_realtime_is_still_raised(rt) && !sched_setattr_nocheck(task, &own))
		task->timer_slack_ns = rt->timer_slack_ns;
}

static void auo_lvds_realtime_time_out(struct work_struct *work)
{
	struct auo_lvds_realtime *rt = container_of(work, struct auo_lvds_realtime, time_out.work);

	/* The task may have been kept from the CPU just before it raises itself. */
	if (mutex_is_locked(&rt->lock))
		queue_delayed_work(system_dfl_wq, &rt->time_out, 1);

	auo_lvds_realtime_restore(rt);
}

/* The time-out goes last, as the task may be starved for as long as it is raised. */
static void auo_lvds_realtime_let_go(struct auo_lvds_realtime *rt)
{
	lockdep_assert_held(&rt->lock);

	if (!rt->task)
		return;

	auo_lvds_realtime_restore(rt);
	cancel_delayed_work_sync(&rt->time_out);
	put_task_struct(rt->task);
	rt->task = NULL;
}

void auo_lvds_realtime_lower(struct auo_lvds_realtime *rt)
{
	guard(mutex)(&rt->lock);

	auo_lvds_realtime_let_go(rt);
}

static void auo_lvds_realtime_raise_current(struct auo_lvds_realtime *rt, u32 for_us)
{
	const struct sched_attr raised = {
		.sched_policy = SCHED_FIFO,
		.sched_priority = rt->priority,
		.sched_flags = SCHED_FLAG_RESET_ON_FORK,
	};

	if (auo_lvds_has_realtime_policy(current))
		return;

	/* The kernel kills a real-time task that runs past this limit. */
	if (rlimit(RLIMIT_RTTIME) <= for_us)
		return;

	rt->task = get_task_struct(current);
	rt->policy = current->policy;
	rt->reset_on_fork = current->sched_reset_on_fork;
	rt->timer_slack_ns = current->timer_slack_ns;

	/* The time-out comes first, as the task may be starved once it is raised. */
	queue_delayed_work(system_dfl_wq, &rt->time_out, usecs_to_jiffies(for_us));
	sched_setattr_nocheck(current, &raised);
}

void auo_lvds_realtime_raise(struct auo_lvds_realtime *rt, u32 max_us)
{
	u32 for_us = AUO_LVDS_RAISED_MAXIMA * max_us;

	if (!auo_lvds_realtime_modeset || !max_us)
		return;

	guard(mutex)(&rt->lock);

	/* A task that is raised already only gets more time, so that it cannot lose its CPU. */
	if (rt->task == current && auo_lvds_realtime_is_still_raised(rt)) {
		mod_delayed_work(system_dfl_wq, &rt->time_out, usecs_to_jiffies(for_us));
		return;
	}

	auo_lvds_realtime_let_go(rt);
	auo_lvds_realtime_raise_current(rt, for_us);
}

void auo_lvds_realtime_init(struct auo_lvds_realtime *rt, unsigned int priority)
{
	rt->priority = priority;
	INIT_DELAYED_WORK(&rt->time_out, auo_lvds_realtime_time_out);
	mutex_init(&rt->lock);
}
