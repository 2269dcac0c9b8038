/* SPDX-License-Identifier: GPL-2.0-only */
/* PWM drivers that take a duty cycle of zero, and then give one tick in every period. */

#ifndef AUO_LVDS_PWM_TICK_H
#define AUO_LVDS_PWM_TICK_H

#include <linux/types.h>

struct device;
struct pwm_device;

/* Returns true if the panel @dev has such a @pwm, and disabling it keeps the pin low. */
bool auo_lvds_pwm_tick_adopt(struct device *dev, struct pwm_device *pwm);

#endif
