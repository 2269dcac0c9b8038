// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel's pwm-dwc, which has only a PCI front end, on a node. Its registers
 * are in RAM, and its first pin is recorded whenever that timer is started.
 */

#include <linux/io.h>

static void watched_writel(u32 value, void __iomem *address);

#undef writel
#define writel watched_writel
#undef DEFAULT_SYMBOL_NAMESPACE
#include "pwm-dwc-core.c"

#include "wires.h"

static struct dwc_pwm *timers;

static void watched_writel(u32 value, void __iomem *address)
{
	u64 low, high;

	writel_relaxed(value, address);
	if (address != timers->base + DWC_TIM_CTRL(0) || !(value & DWC_TIM_CTRL_EN))
		return;

	low = (dwc_pwm_readl(timers, DWC_TIM_LD_CNT(0)) + 1ULL) * timers->clk_ns;
	high = (dwc_pwm_readl(timers, DWC_TIM_LD_CNT2(0)) + 1ULL) * timers->clk_ns;
	vboard_record("pwm %llu %llu 1 1", low + high, low);
}

static int glue_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = dwc_pwm_alloc(&pdev->dev);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	timers = to_dwc_pwm(chip);
	timers->base = devm_platform_ioremap_resource(pdev, 0);
	if (IS_ERR(timers->base))
		return PTR_ERR(timers->base);

	return devm_pwmchip_add(&pdev->dev, chip);
}

static struct platform_driver glue_driver = {
	.probe = glue_probe,
	.driver = {
		.name = "vboard-dwc-pwm",
		.of_match_table = VBOARD_MATCH("dwc-pwm"),
	},
};
module_platform_driver(glue_driver);
