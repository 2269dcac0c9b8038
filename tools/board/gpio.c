// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO expander: it sleeps, can be slow, and is deaf while suspended. The
 * same wires can also be on the SoC's own pins, which do none of that.
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/of.h>

#include "parts.h"
#include "wires.h"

static bool suspended;
static bool reads_zero;
static u32 delay_us;

static void drive(struct gpio_chip *chip, unsigned int wire, int value)
{
	if (!chip->can_sleep) {
		vboard_set(wire, value);
		return;
	}

	if (WARN(suspended, "GPIO %u driven while its expander is suspended\n", wire))
		return;

	/* The pin moves at the end of the transfer. */
	if (delay_us)
		fsleep(delay_us);
	vboard_set(wire, value);
}

/* Only the panel's own lines fail: a transmitter's failures are not under test. */
static int panel_line_fault(unsigned int wire)
{
	if (wire == WIRE_VDD || wire == WIRE_LED_EN || wire == WIRE_SWITCH)
		return vboard_fault("GPIO");

	return 0;
}

static int expander_output(struct gpio_chip *chip, unsigned int wire, int value)
{
	int ret = panel_line_fault(wire);

	if (!ret)
		drive(chip, wire, value);

	return ret;
}

#ifdef HAVE_GPIO_SET_VOID
static void expander_set(struct gpio_chip *chip, unsigned int wire, int value)
{
	expander_output(chip, wire, value);
}
#else
#define expander_set expander_output
#endif

static int expander_get(struct gpio_chip *chip, unsigned int wire)
{
	int ret = panel_line_fault(wire);

	if (ret)
		return ret;

	/* As gpio-davinci on a pad whose receiver is off. */
	return !reads_zero && vboard_get(wire);
}

static int expander_direction(struct gpio_chip *chip, unsigned int wire)
{
	return GPIO_LINE_DIRECTION_OUT;
}

/* As pinctrl-bcm2835 and gpio-omap: the pin becomes an input, and its pull-down wins. */
static void let_fall(struct gpio_chip *chip, unsigned int wire)
{
	vboard_set(wire, false);
}

static const struct gpio_chip all_wires = {
	.label = "vboard",
	.base = -1,
	.ngpio = WIRE_COUNT,
	.get = expander_get,
	.set = expander_set,
	.direction_output = expander_output,
	.get_direction = expander_direction,
};

static int expander_probe(struct platform_device *pdev)
{
	static struct gpio_chip chip;

	chip = all_wires;
	chip.can_sleep = true;
	of_property_read_u32(pdev->dev.of_node, "vboard,delay-us", &delay_us);
	reads_zero = of_property_read_bool(pdev->dev.of_node, "vboard,reads-zero");
	if (of_property_read_bool(pdev->dev.of_node, "vboard,freed-pins-fall"))
		chip.free = let_fall;
	/* As gpio-74x164, which has only outputs. */
	if (of_property_read_bool(pdev->dev.of_node, "vboard,no-get-direction"))
		chip.get_direction = NULL;
	chip.parent = &pdev->dev;

	return devm_gpiochip_add_data(&pdev->dev, &chip, NULL);
}

static int expander_suspend(struct device *dev)
{
	suspended = true;
	vboard_record("suspended");

	return 0;
}

static int expander_resume(struct device *dev)
{
	suspended = false;

	return 0;
}

static void expander_shutdown(struct platform_device *pdev)
{
	u32 ms;

	if (!of_property_read_u32(pdev->dev.of_node, "vboard,shutdown-ms", &ms))
		msleep(ms);
}

static DEFINE_SIMPLE_DEV_PM_OPS(expander_pm_ops, expander_suspend, expander_resume);

struct platform_driver vboard_gpio_driver = {
	.probe = expander_probe,
	.shutdown = expander_shutdown,
	.driver = {
		.name = "vboard-gpio",
		.of_match_table = VBOARD_MATCH("gpio"),
		.pm = &expander_pm_ops,
	},
};

static int soc_gpio_probe(struct platform_device *pdev)
{
	static struct gpio_chip chip;

	chip = all_wires;
	chip.parent = &pdev->dev;

	return devm_gpiochip_add_data(&pdev->dev, &chip, NULL);
}

struct platform_driver vboard_soc_gpio_driver = {
	.probe = soc_gpio_probe,
	.driver = {
		.name = "vboard-soc-gpio",
		.of_match_table = VBOARD_MATCH("soc-gpio"),
	},
};
