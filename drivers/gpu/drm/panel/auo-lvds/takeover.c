// SPDX-License-Identifier: GPL-2.0-only

#include "takeover.h"

/* Only a rail that is up is ever kept, so the take-over raises none. */
static struct auo_lvds_takeover auo_lvds_takeover_decide(const struct auo_lvds_boot_state *boot)
{
	struct auo_lvds_takeover plan = { .backlight = AUO_LVDS_BOOT_ALREADY_OFF };
	bool vdd_up = boot->vdd == AUO_LVDS_UP;
	bool vled_up = boot->vled == AUO_LVDS_UP;
	bool was_in_use = boot->backlight == AUO_LVDS_UP || boot->pwm == AUO_LVDS_UP ||
			  boot->from_hibernation;
	bool only_vled_tells = vled_up &&
			       (boot->pwm == AUO_LVDS_UNKNOWN || boot->vdd == AUO_LVDS_UNKNOWN);
	bool shows_picture = boot->backlight == AUO_LVDS_UP && vdd_up &&
			     boot->vled != AUO_LVDS_DOWN;
	bool may_be_lit;

	if (shows_picture && !boot->from_hibernation) {
		plan.backlight = AUO_LVDS_BOOT_KEEP_SPLASH;
		plan.brightness = boot->brightness;
		plan.restart_pwm = boot->pwm == AUO_LVDS_UNKNOWN;
	} else if (was_in_use || only_vled_tells || boot->backlight == AUO_LVDS_UNKNOWN) {
		plan.backlight = AUO_LVDS_BOOT_TURN_OFF;
	}
	may_be_lit = plan.backlight != AUO_LVDS_BOOT_ALREADY_OFF;

	plan.keep_vled = may_be_lit && boot->vled != AUO_LVDS_DOWN;

	/*
	 * If VDD is up, the backlight is off and the bootloader did not leave VDD
	 * on, then another consumer has enabled it. Take no enable count.
	 */
	plan.keep_vdd = vdd_up && (may_be_lit || boot->vdd_left_on);
	plan.vdd_is_foreign = vdd_up && !plan.keep_vdd;

	/* With a sign that the panel is on, do not believe a load switch that reads as off. */
	if (boot->vdd == AUO_LVDS_UNKNOWN && (was_in_use || only_vled_tells))
		plan.keep_vdd = true;

	/*
	 * A regulator's own probe cuts a rail that is not regulator-boot-on. So if
	 * VDD is down, and there is a sign that the panel was on, it has just fallen.
	 */
	plan.restart_off_time = !vdd_up && (was_in_use || boot->vdd_left_on || vled_up);

	return plan;
}

int auo_lvds_takeover_plan(struct auo_lvds_takeover *plan, struct auo_lvds_vdd *vdd,
			   struct auo_lvds_backlight *backlight, bool from_hibernation)
{
	struct auo_lvds_boot_state boot = { .from_hibernation = from_hibernation };
	int ret;

	auo_lvds_backlight_read_boot_state(backlight, &boot);
	ret = auo_lvds_vdd_read_boot_state(vdd, &boot);
	*plan = auo_lvds_takeover_decide(&boot);

	return ret;
}
