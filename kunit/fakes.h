/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's suppliers, registered with their real subsystems. */

#ifndef AUO_TEST_FAKES_H
#define AUO_TEST_FAKES_H

#include <linux/backlight.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/pwm.h>

#include <drm/drm_edid.h>

#include "spec.h"

enum auo_fake {
	FAKE_VDD = PIN_VDD,
	FAKE_VLED = PIN_VLED,
	FAKE_EDID = PIN_EDID,
	FAKE_GPIO,
	FAKE_PWM,
	FAKE_BACKLIGHT,
	FAKE_I2C,
	AUO_FAKES
};

struct auo_fakes {
	struct auo_pins *pins;
	struct device *dev;
	struct device_node *rail_nodes[AUO_RAILS];
	struct gpio_chip gpio;
	struct i2c_adapter i2c;
	struct backlight_device *backlight;
	struct pwm_state pwm;
	u8 eeprom[EDID_LENGTH];
	unsigned int reads;
	unsigned int unlocked_updates;	/* of the backlight, without its ops_lock */

	/* Habits and faults */
	unsigned long failing_on, failing_off;	/* bit masks of pins */
	u32 slow_switch_us, ramp_us[AUO_RAILS];
	bool pwm_inverter, pwm_unreadable, pwm_rests_high, gpio_unreadable;
	unsigned int lost_reads, garbled_reads;
};

int auo_fake_add(struct auo_fakes *fakes, enum auo_fake fake);
void auo_fake_remove_pwm(struct auo_fakes *fakes);

#endif
