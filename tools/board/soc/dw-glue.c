// SPDX-License-Identifier: GPL-2.0-only
/*
 * dw-mipi-dsi is a library, to which each SoC adds its PHY. This PHY only
 * keeps the lane rate that the SoC in the node's compatible would choose.
 */

#include <linux/io.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <drm/bridge/dw_mipi_dsi.h>
#include <drm/drm_mipi_dsi.h>

/* Of the host's window, where dsi.c looks for it. */
#define PHY_LANE_KBPS 0xffc

/**
 * struct soc_phy - how an SoC's glue works out its lane rate
 * @percent: of what the mode needs
 * @burst_percent: the same, if the bridge asks for burst mode
 * @step_khz: it first rounds the pixel clock up to a multiple of this
 */
struct soc_phy {
	u32 percent;
	u32 burst_percent;
	u32 step_khz;
};

static const struct soc_phy imx93_phy = { .percent = 100, .burst_percent = 100, .step_khz = 1 };
static const struct soc_phy rk3399_phy = { .percent = 125, .burst_percent = 125, .step_khz = 1000 };
static const struct soc_phy stm32_phy = { .percent = 100, .burst_percent = 120, .step_khz = 1 };

static const struct soc_phy *soc_phy;
static void __iomem *regs;

static int phy_init(void *unused)
{
	return 0;
}

static int phy_get_lane_mbps(void *unused, const struct drm_display_mode *mode,
			     unsigned long mode_flags, u32 lanes, u32 format, unsigned int *mbps)
{
	u32 percent = mode_flags & MIPI_DSI_MODE_VIDEO_BURST ? soc_phy->burst_percent :
							       soc_phy->percent;
	u32 kbps = roundup(mode->clock, soc_phy->step_khz) * mipi_dsi_pixel_format_to_bpp(format) /
		   lanes * percent / 100;

	writel(kbps, regs + PHY_LANE_KBPS);
	*mbps = DIV_ROUND_UP(kbps, 1000);

	return 0;
}

static int phy_get_timing(void *unused, unsigned int mbps, struct dw_mipi_dsi_dphy_timing *timing)
{
	*timing = (struct dw_mipi_dsi_dphy_timing){};

	return 0;
}

static const struct dw_mipi_dsi_phy_ops phy_ops = {
	.init = phy_init,
	.get_lane_mbps = phy_get_lane_mbps,
	.get_timing = phy_get_timing,
};

static int glue_probe(struct platform_device *pdev)
{
	static const struct dw_mipi_dsi_plat_data data = {
		.max_data_lanes = 4,
		.phy_ops = &phy_ops,
	};
	struct resource *window = platform_get_resource(pdev, IORESOURCE_MEM, 0);

	regs = devm_ioremap(&pdev->dev, window->start, resource_size(window));
	if (!regs)
		return -ENOMEM;

	soc_phy = device_get_match_data(&pdev->dev);

	return PTR_ERR_OR_ZERO(dw_mipi_dsi_probe(pdev, &data));
}

static const struct of_device_id glue_match[] = {
	{ .compatible = "fsl,imx93-mipi-dsi", .data = &imx93_phy },
	{ .compatible = "rockchip,rk3399-mipi-dsi", .data = &rk3399_phy },
	{ .compatible = "st,stm32-dsi", .data = &stm32_phy },
	{ }
};

static struct platform_driver glue_driver = {
	.probe = glue_probe,
	.driver = {
		.name = "vboard-dw-glue",
		.of_match_table = glue_match,
	},
};

/* There is no exit: the host is never taken away. */
static int __init glue_init(void)
{
	return platform_driver_register(&glue_driver);
}
module_init(glue_init);

MODULE_DESCRIPTION("dw-mipi-dsi on the virtual LVDS board");
MODULE_LICENSE("GPL");
