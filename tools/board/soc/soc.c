// SPDX-License-Identifier: GPL-2.0-only
/* What the SoCs' models share: clocks that give any rate, the syscon, and the frames. */

#include <linux/clk-provider.h>
#include <linux/hrtimer.h>
#include <linux/interrupt.h>
#include <linux/mfd/syscon.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/regmap.h>

#include "soc.h"

#define FRAME_NS	(NSEC_PER_SEC / 60)
/*
 * RAM cannot tell of a write, so a controller that has a clock is watched until
 * it starts. Its video is recorded up to this much later than it began.
 */
#define WATCH_NS	(10 * NSEC_PER_USEC)

enum { PIXEL_CLOCK, MUX_CLOCK = 4, CLOCKS };

static struct soc_clock {
	struct clk_hw hw;
	unsigned long rate;
	u8 parent;
} clocks[CLOCKS];

static const struct soc_model *model;
static void __iomem *regs;
static u32 syscon[128];
static struct hrtimer timer;
static int irq;

#define to_clock(pointer) container_of(pointer, struct soc_clock, hw)

static enum hrtimer_restart tick(struct hrtimer *unused)
{
	bool scanning = model->scanning(regs);

	/* A controller that is told to stop finishes its frame. */
	if (vboard_get(WIRE_STREAM)) {
		model->end_frame(regs);
		irq_set_irqchip_state(irq, IRQCHIP_STATE_PENDING, true);
	}
	vboard_set(WIRE_STREAM, scanning);
	hrtimer_forward_now(&timer, scanning ? FRAME_NS : WATCH_NS);

	return HRTIMER_RESTART;
}

static int clock_prepare(struct clk_hw *hw)
{
	if (hw == &clocks[PIXEL_CLOCK].hw && model->scanning)
		hrtimer_start(&timer, WATCH_NS, HRTIMER_MODE_REL);
	else if (hw == &clocks[PIXEL_CLOCK].hw)
		vboard_set(WIRE_STREAM, true);

	return 0;
}

static void clock_unprepare(struct clk_hw *hw)
{
	if (hw == &clocks[PIXEL_CLOCK].hw) {
		hrtimer_cancel(&timer);
		vboard_set(WIRE_STREAM, false);
	}
}

static unsigned long clock_get_rate(struct clk_hw *hw, unsigned long parent_rate)
{
	return to_clock(hw)->rate;
}

static int clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	return 0;
}

static int clock_set_rate(struct clk_hw *hw, unsigned long rate, unsigned long parent_rate)
{
	to_clock(hw)->rate = rate;

	return 0;
}

static u8 clock_get_parent(struct clk_hw *hw)
{
	return to_clock(hw)->parent;
}

static int clock_set_parent(struct clk_hw *hw, u8 index)
{
	to_clock(hw)->parent = index;

	return 0;
}

static const struct clk_ops clock_ops = {
	.prepare = clock_prepare,
	.unprepare = clock_unprepare,
	.recalc_rate = clock_get_rate,
	.determine_rate = clock_determine_rate,
	.set_rate = clock_set_rate,
	.get_parent = clock_get_parent,
	.set_parent = clock_set_parent,
};

static struct clk_hw *find_clock(struct of_phandle_args *specifier, void *unused)
{
	return specifier->args[0] < CLOCKS ? &clocks[specifier->args[0]].hw : ERR_PTR(-EINVAL);
}

static int add_clocks(struct device *dev)
{
	static const char * const names[CLOCKS] = { "pixel", "one", "two", "three", "mux" };
	int i, ret;

	for (i = 0; i < CLOCKS; i++) {
		struct clk_init_data init = {
			.name = names[i],
			.ops = &clock_ops,
			.parent_names = names + 1,
			.num_parents = i == MUX_CLOCK ? MUX_CLOCK - 1 : 0,
		};

		clocks[i].hw.init = &init;
		clocks[i].rate = 200000000;
		ret = devm_clk_hw_register(dev, &clocks[i].hw);
		if (ret)
			return ret;
	}

	return devm_of_clk_add_hw_provider(dev, find_clock, NULL);
}

static int syscon_read(void *unused, unsigned int reg, unsigned int *value)
{
	*value = syscon[reg / 4];

	return 0;
}

static int syscon_write(void *unused, unsigned int reg, unsigned int value)
{
	syscon[reg / 4] = value;
	model->syscon_written(regs, syscon);

	return 0;
}

static int soc_probe(struct platform_device *pdev)
{
	static const struct regmap_config config = {
		.reg_bits = 32,
		.val_bits = 32,
		.reg_stride = 4,
		.max_register = sizeof(syscon) - 4,
		.reg_read = syscon_read,
		.reg_write = syscon_write,
	};
	struct resource *window = platform_get_resource(pdev, IORESOURCE_MEM, 0);
	struct device *dev = &pdev->dev;
	struct device_node *syscon_node;
	struct regmap *regmap;
	int ret;

	model = device_get_match_data(dev);
	irq = platform_get_irq(pdev, 0);
	/* Not requested: they are the display driver's. */
	regs = devm_ioremap(dev, window->start, resource_size(window));
	regmap = devm_regmap_init(dev, NULL, NULL, &config);
	if (irq < 0 || !regs || IS_ERR(regmap))
		return -ENODEV;

	hrtimer_setup(&timer, tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	if (model->reset)
		model->reset(regs, syscon);

	syscon_node = of_parse_phandle(dev->of_node, "vboard,syscon", 0);
	if (syscon_node) {
		ret = of_syscon_register_regmap(syscon_node, regmap);
		if (ret)
			return ret;
	}

	return add_clocks(dev);
}

static const struct of_device_id soc_match[] = {
	{ .compatible = "vboard,imx8mm", .data = &imx8mm_model },
	{ .compatible = "vboard,imx8mp", .data = &imx8mp_model },
	{ .compatible = "vboard,imx6", .data = &imx6_model },
	{ .compatible = "vboard,am62", .data = &am62_model },
	{ }
};

static struct platform_driver soc_driver = {
	.probe = soc_probe,
	.driver = {
		.name = "vboard-soc",
		.of_match_table = soc_match,
	},
};

/* There is no exit: a syscon cannot be taken back. */
static int __init soc_init(void)
{
	return platform_driver_register(&soc_driver);
}
module_init(soc_init);

MODULE_DESCRIPTION("Registers of real display controllers, for the virtual LVDS board");
MODULE_LICENSE("GPL");
