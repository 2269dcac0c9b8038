/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual board: what QEMU lacks, wired to a recorder. */

#ifndef VBOARD_H
#define VBOARD_H

#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>

#include "dts/wires.h"

#define VBOARD_MATCH(name) ((const struct of_device_id[]){ { .compatible = "vboard," name }, { } })

bool vboard_get(unsigned int wire);
void vboard_set(unsigned int wire, bool level);
__printf(1, 2) void vboard_record(const char *format, ...);
int vboard_fault(const char *call);

void vboard_sn65dsi84_reset(void);

extern struct dentry *vboard_debugfs;
extern struct platform_driver vboard_gpio_driver;
extern struct platform_driver vboard_pwm_driver;
extern struct platform_driver vboard_i2c_driver;
extern struct platform_driver vboard_dsi_driver;
extern struct platform_driver vboard_pmic_driver;
extern struct platform_driver vboard_inverter_driver;
extern struct platform_driver vboard_consumer_driver;

#endif
