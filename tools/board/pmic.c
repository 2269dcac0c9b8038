// SPDX-License-Identifier: GPL-2.0-only
/*
 * A PMIC's rail and an inverter. Unlike regulator-fixed and pwm-backlight they
 * pass their errors on, and the rail reads its real state and can trip.
 */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/of.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "parts.h"
#include "wires.h"

static int set_wire(const char *call, unsigned int wire, bool level)
{
	int ret = vboard_fault(call);

	if (!ret)
		vboard_set(wire, level);

	return ret;
}

static int rail_enable(struct regulator_dev *rdev)
{
	return set_wire("regulator", rdev_get_id(rdev), true);
}

static int rail_disable(struct regulator_dev *rdev)
{
	return set_wire("regulator", rdev_get_id(rdev), false);
}

static int rail_is_enabled(struct regulator_dev *rdev)
{
	int ret = vboard_fault("regulator");
	u32 read_us;

	if (ret)
		return ret;

	if (!of_property_read_u32(rdev->dev.of_node, "vboard,read-us", &read_us))
		fsleep(read_us);

	return vboard_get(rdev_get_id(rdev));
}

static const struct regulator_ops rail_ops = {
	.enable = rail_enable,
	.disable = rail_disable,
	.is_enabled = rail_is_enabled,
};

/* Any write is an overload: the rail latches off, and the PMIC's interrupt says so. */
static ssize_t trip_store(struct device *dev, struct device_attribute *attribute, const char *text,
			  size_t count)
{
	struct regulator_dev *rdev = dev_get_drvdata(dev);

	vboard_set(rdev_get_id(rdev), false);
	regulator_notifier_call_chain(rdev, REGULATOR_EVENT_OVER_CURRENT, NULL);

	return count;
}
static DEVICE_ATTR_WO(trip);

static struct attribute *rail_attrs[] = { &dev_attr_trip.attr, NULL };
ATTRIBUTE_GROUPS(rail);

static int rail_probe(struct platform_device *pdev)
{
	struct regulator_config config = { .dev = &pdev->dev, .of_node = pdev->dev.of_node };
	struct regulator_desc *desc;
	struct regulator_dev *rdev;
	u32 wire;

	desc = devm_kzalloc(&pdev->dev, sizeof(*desc), GFP_KERNEL);
	if (!desc)
		return -ENOMEM;

	if (of_property_read_u32(config.of_node, "vboard,wire", &wire) || wire >= WIRE_COUNT)
		return -EINVAL;

	desc->id = wire;
	desc->name = dev_name(&pdev->dev);
	desc->type = REGULATOR_VOLTAGE;
	desc->ops = &rail_ops;
	if (of_property_present(config.of_node, "vin-supply"))
		desc->supply_name = "vin";
	config.init_data = of_get_regulator_init_data(&pdev->dev, config.of_node, desc);

	rdev = devm_regulator_register(&pdev->dev, desc, &config);
	platform_set_drvdata(pdev, rdev);

	return PTR_ERR_OR_ZERO(rdev);
}

struct platform_driver vboard_pmic_driver = {
	.probe = rail_probe,
	.driver = {
		.name = "vboard-rail",
		.of_match_table = VBOARD_MATCH("rail"),
		.dev_groups = rail_groups,
	},
};

static int inverter_update(struct backlight_device *backlight)
{
	return set_wire("backlight", WIRE_LED_EN, backlight_get_brightness(backlight));
}

static const struct backlight_ops inverter_ops = {
	.update_status = inverter_update,
};

static int inverter_probe(struct platform_device *pdev)
{
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = 255,
		.brightness = 200,
		.power = BACKLIGHT_POWER_OFF,
	};

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(&pdev->dev, "backlight", &pdev->dev,
							      NULL, &inverter_ops, &props));
}

struct platform_driver vboard_inverter_driver = {
	.probe = inverter_probe,
	.driver = {
		.name = "vboard-inverter",
		.of_match_table = VBOARD_MATCH("inverter"),
	},
};
