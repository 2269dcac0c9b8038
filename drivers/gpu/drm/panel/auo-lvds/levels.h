/* SPDX-License-Identifier: GPL-2.0-only */
/* The levels of the driver's own backlight, and the duty cycle of each. */

#ifndef AUO_LVDS_LEVELS_H
#define AUO_LVDS_LEVELS_H

#include <linux/types.h>

struct device;

/* The greatest level of a PWM whose node has no brightness-levels. */
#define AUO_LVDS_PWM_LEVELS 255

/**
 * struct auo_lvds_levels - what the node says of the brightness. Level 0 is off.
 * @table: brightness-levels, or NULL for even steps from the least legal duty cycle
 * @steps: levels from one entry of @table to the next
 * @full: the level that is the whole period
 * @max: the greatest that may be used; or 0, if another backlight device has the levels
 * @usual: the level to take if nothing names one. It is never 0.
 * @initial: the level at probe, unless a splash has its own
 */
struct auo_lvds_levels {
	u32 *table;
	u32 steps;
	unsigned int full;
	unsigned int max;
	unsigned int usual;
	unsigned int initial;
};

/* Fills in zeroed @levels. @full is the greatest level that the wiring gives without a table. */
int auo_lvds_levels_parse(struct auo_lvds_levels *levels, struct device *dev, unsigned int full);

/* The duty cycle of a PWM's @level, in the unit of @period. Above level 0 it is @least or more. */
u32 auo_lvds_level_duty(const struct auo_lvds_levels *levels, unsigned int level, u32 least,
			u32 period);

/* The reverse: the lit level that comes nearest to @duty. It may be above the greatest. */
unsigned int auo_lvds_nearest_level(const struct auo_lvds_levels *levels, u32 duty, u32 least,
				    u32 period);

/* Whether the levels that may be used lie on a straight line. */
bool auo_lvds_levels_are_linear(const struct auo_lvds_levels *levels);

#endif
