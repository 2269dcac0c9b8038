// SPDX-License-Identifier: GPL-2.0-only
/* Stands in for the i.MX6's IPU inside the kernel's own imx-drm: a CRTC that runs a clock. */

#include <linux/clk.h>
#include <linux/component.h>
#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_simple_kms_helper.h>
#include <drm/drm_vblank.h>

#include "imx-drm.h"
#include "ipuv3-plane.h"

static struct drm_simple_display_pipe pipe;
static struct clk *pixel_clock;

int ipu_planes_assign_pre(struct drm_device *drm, struct drm_atomic_state *state)
{
	return 0;
}

void ipu_plane_disable_deferred(struct drm_plane *plane)
{
}

static void finish_flip(struct drm_simple_display_pipe *unused, struct drm_plane_state *old)
{
	struct drm_crtc *crtc = &pipe.crtc;

	guard(spinlock_irq)(&crtc->dev->event_lock);

	if (crtc->state->event)
		drm_crtc_send_vblank_event(crtc, crtc->state->event);
	crtc->state->event = NULL;
}

static void start(struct drm_simple_display_pipe *unused, struct drm_crtc_state *crtc_state,
		  struct drm_plane_state *plane_state)
{
	WARN_ON(clk_prepare_enable(pixel_clock));
	finish_flip(&pipe, NULL);
}

static void stop(struct drm_simple_display_pipe *unused)
{
	clk_disable_unprepare(pixel_clock);
	finish_flip(&pipe, NULL);
}

/* imx-ldb writes into the larger state that the IPU's CRTCs have. */
static struct drm_crtc_state *duplicate_state(struct drm_simple_display_pipe *unused)
{
	struct imx_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return NULL;

	__drm_atomic_helper_crtc_duplicate_state(&pipe.crtc, &state->base);

	return &state->base;
}

static int ipu_bind(struct device *dev, struct device *master, void *drm)
{
	static const struct drm_simple_display_pipe_funcs funcs = {
		.enable = start,
		.disable = stop,
		.update = finish_flip,
		.duplicate_crtc_state = duplicate_state,
	};
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };

	memset(&pipe, 0, sizeof(pipe));
	pipe.crtc.port = dev->of_node;

	return drm_simple_display_pipe_init(drm, &pipe, &funcs, formats, ARRAY_SIZE(formats), NULL,
					    NULL);
}

static const struct component_ops ipu_ops = {
	.bind = ipu_bind,
};

static int ipu_probe(struct platform_device *pdev)
{
	pixel_clock = devm_clk_get(&pdev->dev, NULL);
	if (IS_ERR(pixel_clock))
		return PTR_ERR(pixel_clock);

	return component_add(&pdev->dev, &ipu_ops);
}

static void ipu_remove(struct platform_device *pdev)
{
	component_del(&pdev->dev, &ipu_ops);
}

struct platform_driver ipu_drm_driver = {
	.probe = ipu_probe,
	.remove = ipu_remove,
	.driver = {
		.name = "vboard-ipu",
		.of_match_table = (const struct of_device_id[]) {
			{ .compatible = "vboard,ipu-di" },
			{ }
		},
	},
};
