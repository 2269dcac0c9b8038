// SPDX-License-Identifier: GPL-2.0-only
/* The virtual board: what QEMU lacks, wired to a recorder. */

#include <linux/module.h>

#include "parts.h"
#include "wires.h"

static struct platform_driver * const drivers[] = {
	&vboard_gpio_driver,
	&vboard_soc_gpio_driver,
	&vboard_pwm_driver,
	&vboard_pmic_driver,
	&vboard_inverter_driver,
	&vboard_consumer_driver,
	&vboard_dsi_driver,
	&vboard_i2c_driver,
};

/* There is no exit: a board is not unplugged. */
static int __init vboard_init(void)
{
	int ret = vboard_wires_init();

	if (ret)
		return ret;

	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(vboard_init);

MODULE_DESCRIPTION("Recorded pins of the virtual LVDS board");
MODULE_LICENSE("GPL");
