/* SPDX-License-Identifier: GPL-2.0-only */
/* A stamp for each step, and the deadlines that follow from them. */

#ifndef AUO_LVDS_TIMELINE_H
#define AUO_LVDS_TIMELINE_H

#include <linux/ktime.h>
#include <linux/spinlock.h>

#include "model.h"

struct seq_file;

enum auo_lvds_step {
	AUO_LVDS_VDD_ON,
	AUO_LVDS_VIDEO_ON,
	AUO_LVDS_VLED_ON,
	AUO_LVDS_PWM_ON,
	AUO_LVDS_LIGHT_ON,
	AUO_LVDS_LIGHT_OFF,
	AUO_LVDS_PWM_OFF,
	AUO_LVDS_VLED_OFF,
	AUO_LVDS_VIDEO_OFF,
	AUO_LVDS_VDD_OFF,
	AUO_LVDS_STEPS
};

/**
 * struct auo_lvds_timeline - when each step was last taken
 * @name: the panel's, for the trace
 * @lock: for @at and @measured
 * @delays: the limits in force
 * @at: boottime of each step; 0, which is boot, until it has been taken
 * @measured: last length of each interval, 0 until there has been one
 */
struct auo_lvds_timeline {
	const char *name;
	spinlock_t lock;	/* a regulator notifier writes a stamp too */
	struct auo_lvds_delay delays[AUO_LVDS_INTERVALS];
	ktime_t at[AUO_LVDS_STEPS];
	ktime_t measured[AUO_LVDS_INTERVALS];
};

void auo_lvds_timeline_init(struct auo_lvds_timeline *timeline, const char *name);
void auo_lvds_timeline_set_model(struct auo_lvds_timeline *timeline,
				 const struct auo_lvds_model *model);
void auo_lvds_timeline_restart(struct auo_lvds_timeline *timeline);
void auo_lvds_timeline_show(struct auo_lvds_timeline *timeline, struct seq_file *m);
void auo_lvds_stamp_at(struct auo_lvds_timeline *timeline, enum auo_lvds_step step, ktime_t at);
void auo_lvds_stamp(struct auo_lvds_timeline *timeline, enum auo_lvds_step step);
ktime_t auo_lvds_when(struct auo_lvds_timeline *timeline, enum auo_lvds_step step);
ktime_t auo_lvds_deadline(struct auo_lvds_timeline *timeline, enum auo_lvds_interval interval);
void auo_lvds_sleep_until(ktime_t deadline);

#define auo_lvds_limits(timeline, interval) (&(timeline)->delays[interval])

#endif
