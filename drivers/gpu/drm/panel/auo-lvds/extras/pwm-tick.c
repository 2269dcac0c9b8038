// SPDX-License-Identifier: GPL-2.0-only
/* None of these drivers can read its state back, so only their names tell. */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/pwm.h>

#include "pwm-tick.h"

static const char * const auo_lvds_ticking_pwms[] = {
	"samsung,exynos4210-pwm",
	"samsung,s3c2410-pwm",
	"samsung,s3c6400-pwm",
	"samsung,s5p6440-pwm",
	"samsung,s5pc100-pwm",
	"ti,twl4030-pwm",
	"ti,twl4030-pwmled",
	"ti,twl6030-pwm",
	"ti,twl6030-pwmled",
	NULL
};

bool auo_lvds_pwm_tick_adopt(struct device *dev, struct pwm_device *pwm)
{
	struct device_node *np = of_parse_phandle(dev->of_node, "pwms", 0);
	bool ticks = np && of_device_compatible_match(np, auo_lvds_ticking_pwms);

	of_node_put(np);

	/* A board's inverter would turn a disabled PWM's low into a high. */
	if (!ticks || pwm->args.polarity != PWM_POLARITY_NORMAL)
		return false;

	/*
	 * The bootloader may have left it running, and they skip a disable unless the
	 * core has seen it enabled. To enable it first would give the panel a tick.
	 */
	pwm->state.enabled = true;

	return true;
}
