/* SPDX-License-Identifier: GPL-2.0-only */
/* Calls a function that may sleep, at a set time, however busy the CPUs are. */

#ifndef AUO_LVDS_ALARM_H
#define AUO_LVDS_ALARM_H

#include <linux/kthread.h>
#include <linux/ktime.h>
#include <linux/wait.h>

struct device;

/**
 * struct auo_lvds_alarm - a thread that sleeps until a deadline
 * @ring: what it then calls
 * @worker: the thread, or NULL if the alarm was never set up
 * @work: sleeps, and calls @ring
 * @wait: where @work sleeps
 * @deadline: the time at which to call @ring
 * @cancelled: wakes @work, which then does nothing
 *
 * The owner serialises its calls, and @ring must not take the lock that does so.
 */
struct auo_lvds_alarm {
	void (*ring)(struct auo_lvds_alarm *alarm);
	struct kthread_worker *worker;
	struct kthread_work work;
	wait_queue_head_t wait;
	ktime_t deadline;
	bool cancelled;
};

/* Starts a thread called @name, which lasts until @dev is unbound. */
int auo_lvds_alarm_init(struct auo_lvds_alarm *alarm, struct device *dev, const char *name,
			void (*ring)(struct auo_lvds_alarm *alarm));

/* Has it ring once, @delay_us from now. It must not be set already. */
void auo_lvds_alarm_set(struct auo_lvds_alarm *alarm, u32 delay_us);

/* Returns when it has finished ringing, or will not ring. A zeroed alarm may be cancelled too. */
void auo_lvds_alarm_cancel(struct auo_lvds_alarm *alarm);

#endif
