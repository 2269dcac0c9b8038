// SPDX-License-Identifier: GPL-2.0-only
/* A stand-in for a DSI host, which takes no time. soc/dsi.c is for the real ones. */

#include <drm/drm_mipi_dsi.h>

#include "parts.h"
#include "wires.h"

static int dsi_accept(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	vboard_dsi_lanes = device->lanes;

	return 0;
}

static const struct mipi_dsi_host_ops dsi_ops = {
	.attach = dsi_accept,
	.detach = dsi_accept,
};

static int dsi_probe(struct platform_device *pdev)
{
	static struct mipi_dsi_host host = { .ops = &dsi_ops };

	host.dev = &pdev->dev;

	return IS_ENABLED(CONFIG_DRM_MIPI_DSI) ? mipi_dsi_host_register(&host) : -ENODEV;
}

struct platform_driver vboard_dsi_driver = {
	.probe = dsi_probe,
	.driver = {
		.name = "vboard-dsi",
		.of_match_table = VBOARD_MATCH("dsi"),
	},
};
