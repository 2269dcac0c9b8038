// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/string_choices.h>

#include "rail.h"

/*
 * DRM starts and stops the video whatever the panel's hooks return, so giving
 * up after one lost I2C transfer would break the sequence.
 */
int auo_lvds_switch_with_retry(struct device *dev, const char *name,
			       int (*set)(void *line, bool on), void *line, bool on)
{
	int first, second;

	first = set(line, on);
	if (!first)
		return 0;

	second = set(line, on);
	dev_err(dev, "cannot switch %s %s: %pe%s\n", name, str_on_off(on), ERR_PTR(first),
		second ? "" : "; a second try worked");

	return second;
}

/* GPIOs are requested with GPIOD_ASIS, to spare a boot splash, so set the direction too. */
static int auo_lvds_set_gpio(void *gpio, bool on)
{
	return gpiod_direction_output(gpio, on);
}

int auo_lvds_gpio_switch(struct device *dev, const char *name, struct gpio_desc *gpio, bool on)
{
	return auo_lvds_switch_with_retry(dev, name, auo_lvds_set_gpio, gpio, on);
}

static int auo_lvds_set_regulator(void *supply, bool on)
{
	if (on)
		return regulator_enable(supply);

	return regulator_disable(supply);
}

int auo_lvds_rail_switch(struct auo_lvds_rail *rail, bool on)
{
	int ret;

	if (!rail->supply || rail->enabled == on)
		return 0;

	/* A failed regulator_disable() leaves our count with the core, so @enabled stays too. */
	ret = auo_lvds_switch_with_retry(rail->dev, rail->name, auo_lvds_set_regulator,
					 rail->supply, on);
	if (ret)
		return ret;

	rail->enabled = on;

	return 0;
}

/*
 * regulator_enable() switches the rail and then waits for its declared ramp, so
 * the switch was at least that long before it returns. Any further time in the
 * call, on a slow bus for one, may have come before the switch, and is not
 * counted. Nor is more than @max_ramp_us, so that after a longer ramp the next
 * interval counts from the ramp's end.
 */
int auo_lvds_rail_enable(struct auo_lvds_rail *rail, u32 max_ramp_us, ktime_t *switched_at)
{
	u32 waited_us = min(rail->ramp_us, max_ramp_us);
	ktime_t start = ktime_get();
	int ret;

	ret = auo_lvds_rail_switch(rail, true);
	*switched_at = max(start, ktime_sub_us(ktime_get(), waited_us));

	return ret;
}

bool auo_lvds_rail_is_up(const struct auo_lvds_rail *rail)
{
	int ret = regulator_is_enabled(rail->supply);

	if (ret < 0)
		dev_err(rail->dev, "cannot read %s: %pe\n", rail->name, ERR_PTR(ret));

	return ret > 0;
}

/* A last try, for a rail that failed to go off when it should have. */
static void auo_lvds_rail_release(void *rail)
{
	auo_lvds_rail_switch(rail, false);
}

static bool auo_lvds_regulator_has_switch(struct device_node *np)
{
	if (of_property_read_bool(np, "regulator-always-on"))
		return false;

	if (of_device_is_compatible(np, "regulator-fixed"))
		return of_property_present(np, "gpio") || of_property_present(np, "gpios");

	return true;
}

static u32 auo_lvds_regulator_ramp_us(struct device_node *np)
{
	u32 ramp_us = 0;

	if (of_property_read_u32(np, "regulator-enable-ramp-delay", &ramp_us))
		of_property_read_u32(np, "startup-delay-us", &ramp_us);

	return ramp_us;
}

/*
 * The consumer API tells neither how long regulator_enable() waits, nor why a
 * rail is up. So read that from the regulator's own node.
 */
static void auo_lvds_rail_read_node(struct auo_lvds_rail *rail, const char *property)
{
	struct device_node *np = of_parse_phandle(rail->dev->of_node, property, 0);

	if (!np)
		return;

	rail->boot_on = of_property_read_bool(np, "regulator-boot-on");
	rail->has_switch = auo_lvds_regulator_has_switch(np);
	rail->ramp_us = auo_lvds_regulator_ramp_us(np);

	of_node_put(np);
}

int auo_lvds_rail_get(struct auo_lvds_rail *rail, struct device *dev, const char *name,
		      const char *id, bool optional)
{
	char property[24];

	rail->dev = dev;
	rail->name = name;
	snprintf(property, sizeof(property), "%s-supply", id);

	/* A property that is there must lead to a regulator, not to the dummy. */
	if (of_property_present(dev->of_node, property))
		rail->supply = devm_regulator_get_optional(dev, id);
	else if (!optional)
		rail->supply = devm_regulator_get(dev, id);
	if (IS_ERR(rail->supply))
		return dev_err_probe(dev, PTR_ERR(rail->supply), "%s: expected the %s regulator\n",
				     property, name);

	auo_lvds_rail_read_node(rail, property);

	return devm_add_action_or_reset(dev, auo_lvds_rail_release, rail);
}
