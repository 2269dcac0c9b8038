/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The boot state is the panel as the bootloader, or another kernel, left it.
 * VDD and the backlight each read their part of it. takeover.c makes a plan
 * from the whole, and each then carries out its part of that.
 */

#ifndef AUO_LVDS_BOOT_STATE_H
#define AUO_LVDS_BOOT_STATE_H

#include <linux/types.h>

enum auo_lvds_level {
	AUO_LVDS_DOWN,
	AUO_LVDS_UP,
	AUO_LVDS_UNKNOWN,
};

/**
 * struct auo_lvds_boot_state - what the panel's suppliers report
 * @vdd: at the panel. It is unknown if its rail is up, and enable-gpios reads
 *	as off. Some outputs always do, such as a TI K3 pad whose receiver is off.
 * @vled: unknown if it has no switch
 * @backlight: the pin that switches the backlight; unknown if that cannot be read
 * @pwm: up if it is seen to run; unknown if its driver cannot read it
 * @brightness: at which @pwm runs, or 0
 * @vdd_left_on: the bootloader switched VDD on for the panel: enable-gpios is
 *	asserted or, without one, the regulator is regulator-boot-on
 * @from_hibernation: this is a restore, so what the suppliers have cached may be wrong
 */
struct auo_lvds_boot_state {
	enum auo_lvds_level vdd;
	enum auo_lvds_level vled;
	enum auo_lvds_level backlight;
	enum auo_lvds_level pwm;
	unsigned int brightness;
	bool vdd_left_on;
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
