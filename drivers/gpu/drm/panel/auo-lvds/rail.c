// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/seq_file.h>
#include <linux/string_choices.h>

#include "rail.h"

/*
 * Every switch is tried twice. DRM starts and stops the video whatever we
 * return, so giving up after one lost I2C transfer would break the sequence.
 */
int auo_lvds_switch(struct device *dev, const char *name, int (*set)(void *line, bool on),
		    void *line, bool on)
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

/* Lines are requested as they are, to spare a boot splash, so this sets the direction too. */
static int set_gpio(void *gpio, bool on)
{
	return gpiod_direction_output(gpio, on);
}

int auo_lvds_gpio_switch(struct device *dev, const char *name, struct gpio_desc *gpio, bool on)
{
	return auo_lvds_switch(dev, name, set_gpio, gpio, on);
}

static int set_regulator(void *supply, bool on)
{
	return on ? regulator_enable(supply) : regulator_disable(supply);
}

/* A reference that could not be dropped is kept, so the count stays balanced. */
int auo_lvds_rail_switch(struct auo_lvds_rail *rail, bool on)
{
	int ret;

	if (!rail->supply || rail->held == on)
		return 0;

	ret = auo_lvds_switch(rail->dev, rail->name, set_regulator, rail->supply, on);
	if (!ret)
		rail->held = on;

	return ret;
}

/*
 * Switch a rail on, and tell from when the next interval counts. A ramp that
 * the regulator has already waited for runs inside that interval's allowance.
 * Other time spent in the call, on a slow bus say, may have come before the
 * switch, and earns nothing.
 */
int auo_lvds_rail_raise(struct auo_lvds_rail *rail, u32 allowance_us, ktime_t *switched_at)
{
	u32 credit_us = min(rail->ramp_us, allowance_us);
	ktime_t start = ktime_get_boottime();
	int ret = auo_lvds_rail_switch(rail, true);

	*switched_at = max(start, ktime_sub_us(ktime_get_boottime(), credit_us));

	return ret;
}

/* A rail that cannot be read counts as down, which at worst costs a wait. */
bool auo_lvds_rail_is_up(const struct auo_lvds_rail *rail)
{
	int ret = regulator_is_enabled(rail->supply);

	if (ret < 0)
		dev_err(rail->dev, "cannot read %s: %pe\n", rail->name, ERR_PTR(ret));

	return ret > 0;
}

void auo_lvds_rail_show(const struct auo_lvds_rail *rail, struct seq_file *m)
{
	int up = rail->supply ? regulator_is_enabled(rail->supply) : 0;

	if (!rail->supply)
		seq_printf(m, "%s: not controlled\n", rail->name);
	else
		seq_printf(m, "%s: %s%s\n", rail->name, up < 0 ? "unreadable" : str_on_off(up),
			   up > 0 && !rail->held ? ", but not by us" : "");
}

void auo_lvds_rail_drop_if_same(struct auo_lvds_rail *rail, const struct auo_lvds_rail *other)
{
	if (rail->supply && regulator_is_equal(rail->supply, other->supply))
		rail->supply = NULL;
}

/* For a rail that failed to go off when it should have. */
static void release_rail(void *rail)
{
	auo_lvds_rail_switch(rail, false);
}

/*
 * The consumer API tells neither how long regulator_enable() waits, nor why a
 * rail is up. So this one function reads the regulator's own node.
 */
static void read_declarations(struct auo_lvds_rail *rail, const char *property)
{
	struct device_node *np = of_parse_phandle(rail->dev->of_node, property, 0);

	rail->boot_on = of_property_read_bool(np, "regulator-boot-on");
	rail->always_on = !np || of_property_read_bool(np, "regulator-always-on") ||
			  (of_device_is_compatible(np, "regulator-fixed") &&
			   !of_property_present(np, "gpio") && !of_property_present(np, "gpios"));
	if (of_property_read_u32(np, "regulator-enable-ramp-delay", &rail->ramp_us))
		of_property_read_u32(np, "startup-delay-us", &rail->ramp_us);
	of_node_put(np);
}

/* Get a supply, without touching it. */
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

	read_declarations(rail, property);

	return devm_add_action_or_reset(dev, release_rail, rail);
}
