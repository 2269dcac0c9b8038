// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/sched.h>

#include <uapi/linux/sched/types.h>

#include "alarm.h"

/* It sleeps here, as a timer's softirq could be kept waiting by a real-time task. */
static void auo_lvds_alarm_work(struct kthread_work *work)
{
	struct auo_lvds_alarm *alarm = container_of(work, struct auo_lvds_alarm, work);
	ktime_t left = ktime_sub(alarm->deadline, ktime_get());

	if (left > 0)
		wait_event_hrtimeout(alarm->wait, READ_ONCE(alarm->cancelled), left);

	if (!READ_ONCE(alarm->cancelled))
		alarm->ring(alarm);
}

void auo_lvds_alarm_set(struct auo_lvds_alarm *alarm, u32 delay_us)
{
	alarm->deadline = ktime_add_us(ktime_get(), delay_us);
	alarm->cancelled = false;
	kthread_queue_work(alarm->worker, &alarm->work);
}

void auo_lvds_alarm_cancel(struct auo_lvds_alarm *alarm)
{
	if (!alarm->worker)
		return;

	WRITE_ONCE(alarm->cancelled, true);
	wake_up(&alarm->wait);
	kthread_flush_work(&alarm->work);
}

static void auo_lvds_alarm_stop_worker(void *worker)
{
	kthread_destroy_worker(worker);
}

int auo_lvds_alarm_init(struct auo_lvds_alarm *alarm, struct device *dev, const char *name,
			void (*ring)(struct auo_lvds_alarm *alarm))
{
	/* Not sched_set_fifo()'s 50: whatever lets the modeset run has to let this run too. */
	static const struct sched_attr highest = {
		.sched_policy = SCHED_FIFO,
		.sched_priority = MAX_RT_PRIO - 1,
	};
	struct kthread_worker *worker;
	int ret;

	worker = kthread_run_worker(0, "%s", name);
	if (IS_ERR(worker))
		return dev_err_probe(dev, PTR_ERR(worker), "cannot start the thread %s\n", name);

	ret = devm_add_action_or_reset(dev, auo_lvds_alarm_stop_worker, worker);
	if (ret)
		return ret;

	alarm->ring = ring;
	alarm->worker = worker;
	kthread_init_work(&alarm->work, auo_lvds_alarm_work);
	init_waitqueue_head(&alarm->wait);

	return sched_setattr_nocheck(worker->task, &highest);
}
