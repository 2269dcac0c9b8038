/* SPDX-License-Identifier: GPL-2.0-only */
/* What to do with what the bootloader, or another kernel, left on. */

#ifndef AUO_LVDS_TAKEOVER_H
#define AUO_LVDS_TAKEOVER_H

#include "backlight.h"
#include "boot-state.h"
#include "vdd.h"

/*
 * Reads the suppliers, and makes a @plan. No splash is kept @from_hibernation.
 * If VDD cannot be read it returns an error, with a plan for a VDD that is down.
 */
int auo_lvds_takeover_plan(struct auo_lvds_takeover *plan, struct auo_lvds_vdd *vdd,
			   struct auo_lvds_backlight *backlight, bool from_hibernation);

#endif
