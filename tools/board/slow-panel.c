// SPDX-License-Identifier: GPL-2.0-only
/* The panel on a second output, which takes as long over its steps as many do. */

#include <linux/delay.h>
#include <linux/module.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#include "wires.h"

#define STEP_MS 200

struct slow_panel {
	struct drm_panel panel;
};

static int slow_step(struct drm_panel *panel)
{
	msleep(STEP_MS);

	return 0;
}

/* The client brings a mode of its own. */
static int slow_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	return 0;
}

static const struct drm_panel_funcs slow_funcs = {
	.prepare = slow_step,
	.disable = slow_step,
	.get_modes = slow_get_modes,
};

static int slow_probe(struct platform_device *pdev)
{
	struct slow_panel *slow;

	slow = devm_drm_panel_alloc(&pdev->dev, struct slow_panel, panel, &slow_funcs,
				    DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(slow))
		return PTR_ERR(slow);

	drm_panel_add(&slow->panel);

	return 0;
}

static struct platform_driver slow_driver = {
	.probe = slow_probe,
	.driver = {
		.name = "vboard-slow-panel",
		.of_match_table = VBOARD_MATCH("slow-panel"),
	},
};

/* There is no exit: the controller keeps a pointer to it. */
static int __init slow_init(void)
{
	return platform_driver_register(&slow_driver);
}
module_init(slow_init);

MODULE_DESCRIPTION("Second panel of the virtual LVDS board");
MODULE_LICENSE("GPL");
