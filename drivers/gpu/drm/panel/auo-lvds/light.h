/* SPDX-License-Identifier: GPL-2.0-only */
/* The light's sequencer. */

#ifndef AUO_LVDS_LIGHT_H
#define AUO_LVDS_LIGHT_H

#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "lamp.h"
#include "rail.h"
#include "start.h"
#include "timeline.h"

/* The light climbs and descends these one at a time. */
enum auo_lvds_stage {
	AUO_LVDS_DARK,
	AUO_LVDS_SUPPLIED,
	AUO_LVDS_PULSING,
	AUO_LVDS_LIT,
};

enum auo_lvds_permit {
	AUO_LVDS_LIGHT_FORBIDDEN,
	AUO_LVDS_LIGHT_TOLERATED,	/* the bootloader's may stay on, but not come back */
	AUO_LVDS_LIGHT_ALLOWED,
};

/**
 * struct auo_lvds_light - where the light is, and where it should be
 * @timeline: the panel's
 * @lamp: the back end, or NULL if the light is the board's business
 * @vled: the LED supply
 * @work: takes every step, at its deadline
 * @wait: where @work sleeps
 * @lock: protects @vled and the fields below
 * @goal_changed: wakes @work before its deadline
 * @permit: what the state of the video allows
 * @level: the brightness asked for
 * @error: why the last attempt to light failed; keeps it dark until asked again
 * @stage: where the light is
 * @descending: a descent has begun, and will go all the way
 */
struct auo_lvds_light {
	struct auo_lvds_timeline *timeline;
	struct auo_lvds_lamp *lamp;
	struct auo_lvds_rail vled;
	struct work_struct work;
	wait_queue_head_t wait;
	struct mutex lock;	/* dropped while waiting, so the goal can change */
	bool goal_changed;
	enum auo_lvds_permit permit;
	unsigned int level;
	int error;
	enum auo_lvds_stage stage;
	bool descending;
};

int auo_lvds_light_get(struct auo_lvds_light *light, struct device *dev,
		       struct auo_lvds_timeline *timeline,
		       struct auo_lvds_lamp *(*get_lamp)(struct device *dev));
void auo_lvds_light_inspect(struct auo_lvds_light *light, struct auo_lvds_found *found);
int auo_lvds_light_adopt(struct auo_lvds_light *light, const struct auo_lvds_start *start);
int auo_lvds_light_register(struct auo_lvds_light *light, struct device *dev);
void auo_lvds_light_permit(struct auo_lvds_light *light, enum auo_lvds_permit permit);
void auo_lvds_light_settle(struct auo_lvds_light *light);
void auo_lvds_light_suspend(struct auo_lvds_light *light, bool asleep);
void auo_lvds_light_release(struct auo_lvds_light *light);
const char *auo_lvds_light_show(struct auo_lvds_light *light, struct seq_file *m, bool video);

#endif
