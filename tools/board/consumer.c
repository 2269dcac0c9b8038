// SPDX-License-Identifier: GPL-2.0-only
/* Another user of the panel's rail, switched through its "state" file: 0, 1 or "force-off". */

#include <linux/delay.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "parts.h"
#include "wires.h"

static struct regulator *supply;
static bool enabled;

static int set_enabled(bool on)
{
	int ret;

	if (on == enabled)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (!ret)
		enabled = on;

	return ret;
}

static ssize_t state_store(struct device *dev, struct device_attribute *attribute,
			   const char *text, size_t count)
{
	int ret;

	if (sysfs_streq(text, "force-off"))
		ret = regulator_force_disable(supply);
	else
		ret = set_enabled(sysfs_streq(text, "1"));
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_WO(state);

static struct attribute *consumer_attrs[] = { &dev_attr_state.attr, NULL };
ATTRIBUTE_GROUPS(consumer);

static int consumer_probe(struct platform_device *pdev)
{
	u32 ms;

	if (!of_property_read_u32(pdev->dev.of_node, "vboard,probe-ms", &ms))
		msleep(ms);

	supply = devm_regulator_get(&pdev->dev, "power");

	return PTR_ERR_OR_ZERO(supply);
}

static void consumer_remove(struct platform_device *pdev)
{
	set_enabled(false);
}

struct platform_driver vboard_consumer_driver = {
	.probe = consumer_probe,
	.remove = consumer_remove,
	.driver = {
		.name = "vboard-consumer",
		.of_match_table = VBOARD_MATCH("consumer"),
		.dev_groups = consumer_groups,
	},
};
