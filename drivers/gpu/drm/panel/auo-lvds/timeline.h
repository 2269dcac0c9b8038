/* SPDX-License-Identifier: GPL-2.0-only */
/* When each step of the power sequence was last taken, and the deadlines that follow. */

#ifndef AUO_LVDS_TIMELINE_H
#define AUO_LVDS_TIMELINE_H

#include <linux/ktime.h>
#include <linux/spinlock.h>

#include "model.h"

enum auo_lvds_step {
	AUO_LVDS_VDD_ON,
	AUO_LVDS_VIDEO_ON,
	AUO_LVDS_VLED_ON,
	AUO_LVDS_PWM_ON,
	AUO_LVDS_BACKLIGHT_ON,
	AUO_LVDS_BACKLIGHT_OFF,
	AUO_LVDS_PWM_OFF,
	AUO_LVDS_VLED_OFF,
	AUO_LVDS_VIDEO_OFF,
	AUO_LVDS_VDD_OFF,
	AUO_LVDS_NUM_STEPS
};

/**
 * struct auo_lvds_timeline - a timestamp for each step
 * @name: the panel's, for the trace
 * @delays: the limits in force; they change only during probe
 * @lock: protects the fields below
 * @stamps: when each step was last taken, or 0, which is boot. These and all
 *	the driver's other times are on the monotonic clock, which stops in suspend.
 * @suspended_at: when the system last went to sleep
 * @time_asleep: how much of its sleep since boot has been accounted for
 */
struct auo_lvds_timeline {
	const char *name;
	struct auo_lvds_delay delays[AUO_LVDS_NUM_INTERVALS];
	spinlock_t lock;	/* VDD's regulator notifier stamps too, in any task */
	ktime_t stamps[AUO_LVDS_NUM_STEPS];
	ktime_t suspended_at;
	ktime_t time_asleep;
};

extern const char * const auo_lvds_step_names[AUO_LVDS_NUM_STEPS];

/* The step that starts each interval. */
extern const enum auo_lvds_step auo_lvds_interval_starts[AUO_LVDS_NUM_INTERVALS];

/* Sets up a zeroed timeline, which has no limits yet. */
void auo_lvds_timeline_init(struct auo_lvds_timeline *timeline, const char *name);

/* Takes the limits of @model, in place of any others. */
void auo_lvds_timeline_set_model(struct auo_lvds_timeline *timeline,
				 const struct auo_lvds_model *model);

/* Treats every step as taken just now, so that each minimum is waited in full. */
void auo_lvds_timeline_restart(struct auo_lvds_timeline *timeline);

/* To be called late in suspend. A long sleep then counts towards the intervals under way. */
void auo_lvds_timeline_suspend(struct auo_lvds_timeline *timeline);

/* Records and traces that @step was taken: just now, or at the time @at. */
void auo_lvds_stamp(struct auo_lvds_timeline *timeline, enum auo_lvds_step step);
void auo_lvds_stamp_at(struct auo_lvds_timeline *timeline, enum auo_lvds_step step, ktime_t at);

/* Returns the time at which @step was last taken. */
ktime_t auo_lvds_last_stamp(struct auo_lvds_timeline *timeline, enum auo_lvds_step step);

/* Returns the earliest time at which @interval may end. */
ktime_t auo_lvds_deadline(struct auo_lvds_timeline *timeline, enum auo_lvds_interval interval);

/* Returns no earlier than the time @deadline, and at once if that has passed. */
void auo_lvds_sleep_until(ktime_t deadline);

static inline const struct auo_lvds_delay *
auo_lvds_limits(const struct auo_lvds_timeline *timeline, enum auo_lvds_interval interval)
{
	return &timeline->delays[interval];
}

#endif
