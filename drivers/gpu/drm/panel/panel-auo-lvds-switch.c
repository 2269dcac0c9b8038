// SPDX-License-Identifier: GPL-2.0-only
/* Switching one rail or pin, and what happens when that fails. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/string_choices.h>

#include "panel-auo-lvds.h"

/*
 * Every switch is tried twice. DRM starts and stops the video whatever we
 * return, so giving up after one lost I2C transfer would break the sequence.
 */
int auo_lvds_switch(struct auo_lvds *auo, const char *name, int (*set)(void *line, bool on),
		    void *line, bool on)
{
	int first, second;

	first = set(line, on);
	if (!first)
		return 0;

	second = set(line, on);
	dev_err(auo->dev, "cannot switch %s %s: %pe%s\n", name, str_on_off(on), ERR_PTR(first),
		second ? "" : "; a second try worked");

	return second;
}

/* Lines are requested as they are, to spare a boot splash, so this sets the direction too. */
static int set_gpio(void *gpio, bool on)
{
	return gpiod_direction_output(gpio, on);
}

int auo_lvds_gpio_switch(struct auo_lvds *auo, const char *name, struct gpio_desc *gpio, bool on)
{
	return auo_lvds_switch(auo, name, set_gpio, gpio, on);
}

int auo_lvds_rail_get(struct auo_lvds *auo, struct auo_lvds_rail *rail, const char *name,
		      const char *id, bool optional)
{
	struct regulator *supply;
	struct device_node *np;
	char property[24];

	snprintf(property, sizeof(property), "%s-supply", id);
	if (optional && !of_property_present(auo->dev->of_node, property))
		return 0;

	/* A property that is there must lead to a regulator, not to the dummy. */
	if (of_property_present(auo->dev->of_node, property))
		supply = devm_regulator_get_optional(auo->dev, id);
	else
		supply = devm_regulator_get(auo->dev, id);
	if (IS_ERR(supply))
		return dev_err_probe(auo->dev, PTR_ERR(supply), "%s: expected the %s regulator\n",
				     property, name);

	rail->name = name;
	rail->supply = supply;

	/* The consumer API tells neither of these. */
	np = of_parse_phandle(auo->dev->of_node, property, 0);
	if (np) {
		rail->phandle = np->phandle;
		rail->boot_on = of_property_read_bool(np, "regulator-boot-on");
		if (of_property_read_u32(np, "regulator-enable-ramp-delay", &rail->ramp_us))
			of_property_read_u32(np, "startup-delay-us", &rail->ramp_us);
		of_node_put(np);
	}

	return 0;
}

static int set_regulator(void *supply, bool on)
{
	return on ? regulator_enable(supply) : regulator_disable(supply);
}

/* A reference that could not be dropped is kept, so the count stays balanced. */
int auo_lvds_rail_switch(struct auo_lvds *auo, struct auo_lvds_rail *rail, bool on)
{
	int ret;

	if (!rail->supply || rail->held == on)
		return 0;

	ret = auo_lvds_switch(auo, rail->name, set_regulator, rail->supply, on);
	if (!ret)
		rail->held = on;

	return ret;
}

/*
 * Switch a rail on, and tell from when the interval @next counts. A ramp that
 * the regulator has already waited for runs inside that interval's allowance.
 * Other time spent in the call, on a slow bus say, may have come before the
 * switch, and earns nothing.
 */
int auo_lvds_rail_raise(struct auo_lvds *auo, struct auo_lvds_rail *rail,
			enum auo_lvds_interval next, ktime_t *switched_at)
{
	u32 credit_us = min(rail->ramp_us, auo->timeline.delays[next].ramp);
	ktime_t start = ktime_get_boottime();
	int ret;

	ret = auo_lvds_rail_switch(auo, rail, true);
	*switched_at = max(start, ktime_sub_us(ktime_get_boottime(), credit_us));

	return ret;
}
