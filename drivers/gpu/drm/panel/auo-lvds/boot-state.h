/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The boot state is the panel as the bootloader, or another kernel, left it.
 * VDD and the backlight each read their part of it. The sequence plans the
 * take-over from the whole, and each then carries out its part of the plan.
 */

#ifndef AUO_LVDS_BOOT_STATE_H
#define AUO_LVDS_BOOT_STATE_H

#include <linux/types.h>

/**
 * struct auo_lvds_boot_state - what the panel's suppliers report
 * @vdd_up: VDD reaches the panel
 * @vdd_unknown: its rail is up, and enable-gpios is an output that reads as
 *	off. Some always do, such as a TI K3 pad whose receiver is off.
 * @vdd_left_on: the bootloader switched VDD on for the panel: enable-gpios is
 *	asserted or, without one, the regulator is regulator-boot-on
 * @vled_up: VLED has a switch, and is on
 * @vled_down: VLED has a switch, and is off
 * @backlight_on: the pin that switches the backlight is on
 * @backlight_unknown: that pin cannot be read
 * @pwm_brightness: the brightness at which the PWM is seen to run, or 0
 * @pwm_unknown: the PWM's driver has no .get_state
 * @from_hibernation: this is a restore, so what the suppliers have cached may be wrong
 */
struct auo_lvds_boot_state {
	bool vdd_up;
	bool vdd_unknown;
	bool vdd_left_on;
	bool vled_up;
	bool vled_down;
	bool backlight_on;
	bool backlight_unknown;
	unsigned int pwm_brightness;
	bool pwm_unknown;
	bool from_hibernation;
};

/**
 * enum auo_lvds_boot_backlight - what becomes of the backlight
 * @AUO_LVDS_BOOT_ALREADY_OFF: it is off, and its pins can be driven low at once
 * @AUO_LVDS_BOOT_TURN_OFF: it may be on, and goes off in the datasheet's order
 * @AUO_LVDS_BOOT_KEEP_SPLASH: it stays on until the first modeset
 */
enum auo_lvds_boot_backlight {
	AUO_LVDS_BOOT_ALREADY_OFF,
	AUO_LVDS_BOOT_TURN_OFF,
	AUO_LVDS_BOOT_KEEP_SPLASH,
};

/**
 * struct auo_lvds_takeover - how the driver takes the panel over
 * @backlight: what becomes of the backlight
 * @brightness: a splash's brightness, or 0 for the default one
 * @restart_pwm: apply that brightness, as requesting the PWM may have stopped it
 * @keep_vdd: take an enable count on VDD; the bootloader's video may be running
 * @vdd_is_foreign: VDD is up, and we take no count on it
 * @keep_vled: take a count on VLED, so that it goes off in its turn
 * @restart_off_time: VDD may only just have fallen, so its off time counts from now
 */
struct auo_lvds_takeover {
	enum auo_lvds_boot_backlight backlight;
	unsigned int brightness;
	bool restart_pwm;
	bool keep_vdd;
	bool vdd_is_foreign;
	bool keep_vled;
	bool restart_off_time;
};

#endif
