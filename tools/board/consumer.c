// SPDX-License-Identifier: GPL-2.0-only
/* Another user of the panel's rail, switched through its "state" file. */

#include <linux/regulator/consumer.h>

#include "parts.h"
#include "wires.h"

static ssize_t state_store(struct device *dev, struct device_attribute *attribute,
			   const char *text, size_t count)
{
	struct regulator *supply = dev_get_drvdata(dev);
	int ret;

	ret = text[0] == '1' ? regulator_enable(supply) : regulator_disable(supply);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_WO(state);

static struct attribute *consumer_attrs[] = { &dev_attr_state.attr, NULL };
ATTRIBUTE_GROUPS(consumer);

static int consumer_probe(struct platform_device *pdev)
{
	struct regulator *supply = devm_regulator_get(&pdev->dev, "power");

	platform_set_drvdata(pdev, supply);

	return PTR_ERR_OR_ZERO(supply);
}

struct platform_driver vboard_consumer_driver = {
	.probe = consumer_probe,
	.driver = {
		.name = "vboard-consumer",
		.of_match_table = VBOARD_MATCH("consumer"),
		.dev_groups = consumer_groups,
	},
};
