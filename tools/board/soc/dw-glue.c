// SPDX-License-Identifier: GPL-2.0-only
/*
 * dw-mipi-dsi is a library, to which each SoC adds its PHY. This PHY does
 * nothing. The node has an i.MX93's compatible, so that check-board knows it.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/bridge/dw_mipi_dsi.h>
#include <drm/drm_mipi_dsi.h>

static int phy_init(void *unused)
{
	return 0;
}

static int phy_get_lane_mbps(void *unused, const struct drm_display_mode *mode,
			     unsigned long mode_flags, u32 lanes, u32 format, unsigned int *mbps)
{
	*mbps = DIV_ROUND_UP(mode->clock * mipi_dsi_pixel_format_to_bpp(format), lanes * 1000);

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

	return PTR_ERR_OR_ZERO(dw_mipi_dsi_probe(pdev, &data));
}

static const struct of_device_id glue_match[] = {
	{ .compatible = "fsl,imx93-mipi-dsi" },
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
