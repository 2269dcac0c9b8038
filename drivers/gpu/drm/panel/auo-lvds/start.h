/* SPDX-License-Identifier: GPL-2.0-only */
/* What the bootloader left, and the state that follows from it. A pure function. */

#ifndef AUO_LVDS_START_H
#define AUO_LVDS_START_H

#include <linux/types.h>

/**
 * struct auo_lvds_found - the panel as it was found
 * @vdd_up: VDD reaches the panel
 * @vdd_ours: VDD is declared boot-on, or has the panel's own load switch
 * @level: the brightness of a light that is on, or 0
 */
struct auo_lvds_found {
	bool vdd_up;
	bool vdd_ours;
	unsigned int level;
};

/* A dark panel on a rail that is merely up has it from another consumer. */
static inline bool auo_lvds_is_inherited(const struct auo_lvds_found *found)
{
	return found->vdd_up && (found->level || found->vdd_ours);
}

#endif
