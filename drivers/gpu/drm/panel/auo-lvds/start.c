// SPDX-License-Identifier: GPL-2.0-only

#include "start.h"

/* Only a rail that is up is ever held, so that taking over raises none. */
struct auo_lvds_start auo_lvds_start_from(const struct auo_lvds_found *found)
{
	bool was_on = found->lit || found->pwm_level || found->restored;
	struct auo_lvds_start start = {};

	if (found->lit && found->vdd_up && !found->vled_down && !found->restored) {
		start.light = AUO_LVDS_KEEP_SPLASH;
		start.level = found->pwm_level;
		start.restart_pwm = found->pwm_unread;
	} else if (was_on || found->unsure) {
		start.light = AUO_LVDS_PUT_OUT;
	}

	start.hold_vled = start.light != AUO_LVDS_STAY_DARK && !found->vled_down;
	/* A dark panel on a rail that is merely up has it from another consumer. */
	start.hold_vdd = found->vdd_up && (start.light != AUO_LVDS_STAY_DARK || found->vdd_meant);
	/* The regulator's own probe cuts a rail that is not declared boot-on. */
	start.rest_from_now = !found->vdd_up && (was_on || found->vdd_meant || found->vled_up);

	return start;
}
