// SPDX-License-Identifier: GPL-2.0-only
/* The registers of a real DSI host, in RAM, and its bus clock. WIRE_PIXELS follows them. */

#include <linux/bitfield.h>
#include <linux/clk-provider.h>
#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/property.h>

#include "../wires.h"

#define DSIM_STATUS		0x04
#define DSIM_RESOLUTION		0x20
#define DSIM_DISPLAY_ON		BIT(31)
#define DSIM_PLL		0x94
#define DSIM_PLL_PRE_DIVIDER	GENMASK(19, 14)
#define DSIM_PLL_MULTIPLIER	GENMASK(13, 4)
#define DSIM_PLL_SHIFT		GENMASK(3, 1)
/* bus_clock, in the device tree. */
#define DSIM_REFERENCE_KHZ	24000

#define DW_POWER_UP		0x04
#define DW_COMMAND_MODE		0x34
#define DW_PHY_STATUS		0xb0
/* The real host has no such register. dw-glue.c writes it. */
#define DW_LANE_KBPS		0xffc

/* RAM cannot tell of a write, so the registers are watched while they have a clock. */
#define START_WATCH_NS		(100 * NSEC_PER_USEC)
#define STOP_WATCH_NS		(500 * NSEC_PER_USEC)

/**
 * struct host_model - how one host's registers behave
 * @phy_status: the register that reads as all ones: the PLL is locked, and the lanes are ready
 * @sends_pixels: whether the host is in video mode
 * @lane_kbps: what its PLL is set to
 */
struct host_model {
	unsigned int phy_status;
	bool (*sends_pixels)(void);
	u32 (*lane_kbps)(void);
};

static const struct host_model *model;
static void __iomem *regs;
static struct hrtimer timer;

static bool dsim_sends_pixels(void)
{
	return readl(regs + DSIM_RESOLUTION) & DSIM_DISPLAY_ON;
}

static u32 dsim_lane_kbps(void)
{
	u32 pll = readl(regs + DSIM_PLL);

	return DSIM_REFERENCE_KHZ * FIELD_GET(DSIM_PLL_MULTIPLIER, pll) /
	       (FIELD_GET(DSIM_PLL_PRE_DIVIDER, pll) << FIELD_GET(DSIM_PLL_SHIFT, pll));
}

static bool dw_sends_pixels(void)
{
	return readl(regs + DW_POWER_UP) && !readl(regs + DW_COMMAND_MODE);
}

static u32 dw_lane_kbps(void)
{
	return readl(regs + DW_LANE_KBPS);
}

static const struct host_model dsim_model = { DSIM_STATUS, dsim_sends_pixels, dsim_lane_kbps };
static const struct host_model dw_model = { DW_PHY_STATUS, dw_sends_pixels, dw_lane_kbps };

static enum hrtimer_restart watch(struct hrtimer *unused)
{
	bool sending = model->sends_pixels();

	if (sending && !vboard_get(WIRE_PIXELS))
		vboard_record("lane %u", model->lane_kbps());

	vboard_set(WIRE_PIXELS, sending);
	hrtimer_forward_now(&timer, sending ? STOP_WATCH_NS : START_WATCH_NS);

	return HRTIMER_RESTART;
}

static int clock_prepare(struct clk_hw *hw)
{
	hrtimer_start(&timer, START_WATCH_NS, HRTIMER_MODE_REL);

	return 0;
}

static void clock_unprepare(struct clk_hw *hw)
{
	hrtimer_cancel(&timer);
	vboard_set(WIRE_PIXELS, false);
}

static const struct clk_ops clock_ops = {
	.prepare = clock_prepare,
	.unprepare = clock_unprepare,
};

static int host_probe(struct platform_device *pdev)
{
	static const struct clk_init_data init = { .name = "dsi-bus", .ops = &clock_ops };
	struct resource *window = platform_get_resource(pdev, IORESOURCE_MEM, 0);
	struct device *dev = &pdev->dev;
	static struct clk_hw clock;
	int ret;

	model = device_get_match_data(dev);
	/* Not requested: they are the host driver's. */
	regs = devm_ioremap(dev, window->start, resource_size(window));
	if (!regs)
		return -ENOMEM;

	writel(~0, regs + model->phy_status);
	hrtimer_setup(&timer, watch, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	clock.init = &init;
	ret = devm_clk_hw_register(dev, &clock);
	if (ret)
		return ret;

	return devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, &clock);
}

static const struct of_device_id host_match[] = {
	{ .compatible = "vboard,samsung-dsim-model", .data = &dsim_model },
	{ .compatible = "vboard,dw-mipi-dsi-model", .data = &dw_model },
	{ }
};

static struct platform_driver host_driver = {
	.probe = host_probe,
	.driver = {
		.name = "vboard-dsi-model",
		.of_match_table = host_match,
	},
};
module_platform_driver(host_driver);

MODULE_DESCRIPTION("Registers of real DSI hosts, for the virtual LVDS board");
MODULE_LICENSE("GPL");
