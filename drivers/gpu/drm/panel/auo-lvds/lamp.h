/* SPDX-License-Identifier: GPL-2.0-only */
/* What the light's sequencer asks of a back end. */

#ifndef AUO_LVDS_LAMP_H
#define AUO_LVDS_LAMP_H

#include "start.h"

#define AUO_LVDS_MAX_LEVEL 255

struct auo_lvds_lamp;
struct device;

/**
 * struct auo_lvds_lamp_ops - one way to drive the light. A level of 0 is off.
 * @set_pwm: run or stop a PWM that is a step of its own. Optional.
 * @set_light: switch the light itself
 * @inspect: fill in what the pins show
 * @suspend: called with the light out, last in suspend and first in resume. Optional.
 * @release: leave a dark light as another driver can use it. Optional.
 */
struct auo_lvds_lamp_ops {
	int (*set_pwm)(struct auo_lvds_lamp *lamp, unsigned int level);
	int (*set_light)(struct auo_lvds_lamp *lamp, unsigned int level);
	void (*inspect)(struct auo_lvds_lamp *lamp, struct auo_lvds_found *found);
	void (*suspend)(struct auo_lvds_lamp *lamp, bool asleep);
	void (*release)(struct auo_lvds_lamp *lamp);
};

/**
 * struct auo_lvds_lamp - what a back end tells of itself
 * @ops: its operations
 * @dev: the panel's device
 * @period_ns: how long its PWM may take to obey
 * @lag_ns: how long the light itself may take to obey
 * @max_level: the greatest level, or 0 if its levels are another device's business
 */
struct auo_lvds_lamp {
	const struct auo_lvds_lamp_ops *ops;
	struct device *dev;
	u32 period_ns;
	u32 lag_ns;
	unsigned int max_level;
};

/* Each gets its back end's suppliers, without touching them. */
struct auo_lvds_lamp *auo_lvds_led_get(struct device *dev);
struct auo_lvds_lamp *auo_lvds_external_get(struct device *dev);

#endif
