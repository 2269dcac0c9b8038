/* SPDX-License-Identifier: GPL-2.0-only */
/* What was left on the panel's pins, and the start that follows. A pure function. */

#ifndef AUO_LVDS_START_H
#define AUO_LVDS_START_H

#include <linux/types.h>

/**
 * struct auo_lvds_found - the panel as the bootloader, or another kernel, left it
 * @vdd_up: VDD reaches the panel
 * @vdd_meant: its load switch is on; without one, it is declared boot-on
 * @vled_up: VLED has a switch, and is on
 * @vled_down: VLED has a switch, and is off
 * @lit: the light's own pin is on
 * @unsure: that pin cannot be read
 * @pwm_level: the level at which the PWM is seen to run, or 0
 * @pwm_unread: the PWM's driver cannot tell what it is doing
 * @restored: we come back from hibernation, so what is cached may be wrong
 */
struct auo_lvds_found {
	bool vdd_up;
	bool vdd_meant;
	bool vled_up;
	bool vled_down;
	bool lit;
	bool unsure;
	unsigned int pwm_level;
	bool pwm_unread;
	bool restored;
};

/**
 * enum auo_lvds_first_light - what becomes of the light
 * @AUO_LVDS_STAY_DARK: it is out, and its pins can be driven low at once
 * @AUO_LVDS_PUT_OUT: it may be on, and goes out in order
 * @AUO_LVDS_KEEP_SPLASH: it stays on until the first modeset
 */
enum auo_lvds_first_light {
	AUO_LVDS_STAY_DARK,
	AUO_LVDS_PUT_OUT,
	AUO_LVDS_KEEP_SPLASH,
};

/**
 * struct auo_lvds_start - how the sequence begins
 * @light: what becomes of the light
 * @level: a splash's level, or 0 for the default one
 * @restart_pwm: a splash's PWM is set to that level, as requesting it may have stopped it
 * @hold_vdd: VDD is the panel's, and video may be running
 * @hold_vled: VLED is taken over, to go off in its turn
 * @rest_from_now: VDD may only just have fallen
 */
struct auo_lvds_start {
	enum auo_lvds_first_light light;
	unsigned int level;
	bool restart_pwm;
	bool hold_vdd;
	bool hold_vled;
	bool rest_from_now;
};

struct auo_lvds_start auo_lvds_start_from(const struct auo_lvds_found *found);

#endif
