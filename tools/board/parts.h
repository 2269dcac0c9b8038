/* SPDX-License-Identifier: GPL-2.0-only */
/* The drivers that main.c registers. */

#ifndef VBOARD_PARTS_H
#define VBOARD_PARTS_H

#include <linux/platform_device.h>

extern struct platform_driver vboard_gpio_driver;
extern struct platform_driver vboard_soc_gpio_driver;
extern struct platform_driver vboard_pwm_driver;
extern struct platform_driver vboard_i2c_driver;
extern struct platform_driver vboard_dsi_driver;
extern struct platform_driver vboard_pmic_driver;
extern struct platform_driver vboard_inverter_driver;
extern struct platform_driver vboard_consumer_driver;

#endif
