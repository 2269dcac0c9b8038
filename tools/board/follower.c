// SPDX-License-Identifier: GPL-2.0-only
/* A touch controller that follows the panel. It records whether it has VDD when it is told so. */

#include <linux/module.h>

#include <drm/drm_panel.h>

#include "wires.h"

static int follower_told(struct drm_panel_follower *follower)
{
	vboard_record("follower %d", vboard_get(WIRE_VDD));

	return 0;
}

static const struct drm_panel_follower_funcs follower_funcs = {
	.panel_prepared = follower_told,
	.panel_unpreparing = follower_told,
};

static int follower_probe(struct platform_device *pdev)
{
	static struct drm_panel_follower follower = { .funcs = &follower_funcs };

	return devm_drm_panel_add_follower(&pdev->dev, &follower);
}

static struct platform_driver follower_driver = {
	.probe = follower_probe,
	.driver = {
		.name = "vboard-follower",
		.of_match_table = VBOARD_MATCH("follower"),
	},
};
module_platform_driver(follower_driver);

MODULE_DESCRIPTION("Panel follower of the virtual LVDS board");
MODULE_LICENSE("GPL");
