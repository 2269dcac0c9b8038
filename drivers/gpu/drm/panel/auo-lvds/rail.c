// SPDX-License-Identifier: GPL-2.0-only

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/string_choices.h>

#include "extras.h"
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
	auo_lvds_supplier_failed(dev);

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
	bool starts_converter = rail->converter_us && !auo_lvds_rail_is_up(rail);
	u32 waited_us = min(rail->ramp_us, max_ramp_us);
	ktime_t start = ktime_get();
	int ret;

	ret = auo_lvds_rail_switch(rail, true);

	/* The core takes a regulator with no switch to be on, and never waits for it. */
	if (!ret && starts_converter)
		usleep_range(rail->converter_us, rail->converter_us + 1);

	*switched_at = max(start, ktime_sub_us(ktime_get(), waited_us));

	return ret;
}

int auo_lvds_rail_read(const struct auo_lvds_rail *rail)
{
	int ret = regulator_is_enabled(rail->supply);
	unsigned int i;

	for (i = 1; ret > 0 && i < rail->num_switches; i++)
		ret = regulator_is_enabled(rail->switches[i].regulator);

	return min(ret, 1);
}

bool auo_lvds_rail_is_up(const struct auo_lvds_rail *rail)
{
	int ret = auo_lvds_rail_read(rail);

	if (ret < 0) {
		dev_err(rail->dev, "cannot read %s: %pe\n", rail->name, ERR_PTR(ret));
		auo_lvds_supplier_failed(rail->dev);
	}

	return ret > 0;
}

bool auo_lvds_rail_raises(const struct auo_lvds_rail *rail, const struct auo_lvds_rail *other)
{
	unsigned int i;

	if (!auo_lvds_rail_has_switch(other))
		return false;

	for (i = 0; i < rail->num_switches; i++)
		if (auo_lvds_is_same_switch(&rail->switches[i].id, &other->switches[0].id))
			return true;

	return false;
}

/* A last try, for a rail that failed to go off when it should have. */
static void auo_lvds_rail_release(void *rail)
{
	auo_lvds_rail_switch(rail, false);
}

static bool auo_lvds_read_pin(struct device_node *np, const char *name, struct of_phandle_args *pin)
{
	if (of_parse_phandle_with_args(np, name, "#gpio-cells", 0, pin))
		return false;

	/* The controller's node is only compared. The last of several cells holds flags. */
	of_node_put(pin->np);
	if (pin->args_count > 1)
		pin->args[pin->args_count - 1] = 0;

	return true;
}

bool auo_lvds_regulator_has_switch(struct device_node *np, struct of_phandle_args *id)
{
	memset(id, 0, sizeof(*id));

	if (of_device_is_compatible(np, "regulator-fixed"))
		return auo_lvds_read_pin(np, "gpios", id) || auo_lvds_read_pin(np, "gpio", id);

	if (of_device_is_compatible(np, "regulator-gpio"))
		return auo_lvds_read_pin(np, "enable-gpios", id) ||
		       auo_lvds_read_pin(np, "enable-gpio", id);

	id->np = np;

	return true;
}

static u32 auo_lvds_regulator_ramp_us(struct device_node *np)
{
	u32 ramp_us = 0;

	if (of_property_read_u32(np, "regulator-enable-ramp-delay", &ramp_us))
		of_property_read_u32(np, "startup-delay-us", &ramp_us);

	return ramp_us;
}

/* Adds the regulator @np, which feeds the regulator @fed; or the panel, if that is NULL. */
static int auo_lvds_rail_add(struct auo_lvds_rail *rail, struct device_node *np,
			     struct device_node *fed)
{
	struct auo_lvds_switch *next = &rail->switches[rail->num_switches];

	if (!auo_lvds_rail_has_switch(rail)) {
		rail->boot_on |= of_property_read_bool(np, "regulator-boot-on");
		rail->ramp_us += auo_lvds_regulator_ramp_us(np);
	}

	if (!auo_lvds_regulator_has_switch(np, &next->id))
		return 0;

	next->regulator = rail->supply;
	if (fed)
		next->regulator = devm_of_regulator_get_optional(rail->dev, fed, "vin");
	if (IS_ERR(next->regulator))
		return PTR_ERR(next->regulator);

	/* A regulator with no switch always reads as on, and tells of no rise. */
	if (!rail->num_switches++) {
		rail->supply = next->regulator;
		rail->converter_us = rail->ramp_us - auo_lvds_regulator_ramp_us(np);
	}

	return 0;
}

/*
 * The consumer API tells neither how long regulator_enable() waits, nor what
 * switches a rail, nor why it is up. So read that from the regulators' nodes, as
 * far as one that is always on, and so holds on all that feed it.
 */
static int auo_lvds_rail_follow_chain(struct auo_lvds_rail *rail, const char *property)
{
	struct device_node *np = of_parse_phandle(rail->dev->of_node, property, 0);
	struct device_node *fed = NULL;
	unsigned int depth;
	int ret = 0;

	for (depth = 0; np && !ret && depth < AUO_LVDS_MAX_CHAIN; depth++) {
		if (of_property_read_bool(np, "regulator-always-on"))
			break;

		ret = auo_lvds_rail_add(rail, np, fed);
		of_node_put(fed);
		fed = np;
		np = of_parse_phandle(fed, "vin-supply", 0);
	}
	of_node_put(fed);
	of_node_put(np);

	/* Any other error ends the chain, at a switch that we are not given a look at. */
	return ret == -EPROBE_DEFER ? ret : 0;
}

int auo_lvds_rail_get(struct auo_lvds_rail *rail, struct device *dev, const char *name,
		      const char *id, bool optional)
{
	char property[24];
	int ret;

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

	ret = auo_lvds_rail_follow_chain(rail, property);
	if (ret)
		return dev_err_probe(dev, ret, "%s: expected the regulators that feed %s\n",
				     property, name);

	return devm_add_action_or_reset(dev, auo_lvds_rail_release, rail);
}
