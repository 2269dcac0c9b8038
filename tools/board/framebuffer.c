// SPDX-License-Identifier: GPL-2.0-only
/* A framebuffer with no pixels. Unblanking it reaches every backlight, as a console's does. */

#include <linux/fb.h>

#include "parts.h"
#include "wires.h"

static int blank(int mode, struct fb_info *info)
{
	return 0;
}

static int framebuffer_probe(struct platform_device *pdev)
{
	static const struct fb_ops ops = { .fb_blank = blank };
	struct fb_info *info;

	if (!IS_ENABLED(CONFIG_FB))
		return -ENODEV;

	info = framebuffer_alloc(0, &pdev->dev);
	if (!info)
		return -ENOMEM;

	info->fbops = &ops;

	return register_framebuffer(info);
}

struct platform_driver vboard_framebuffer_driver = {
	.probe = framebuffer_probe,
	.driver = {
		.name = "vboard-framebuffer",
		.of_match_table = VBOARD_MATCH("framebuffer"),
	},
};
