// SPDX-License-Identifier: GPL-2.0-only
/* A display controller that scans out nothing, and records when it would. */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/suspend.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_ioctl.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_simple_kms_helper.h>

#include "vblank.h"
#include "wires.h"

#define DSI_BITS_PER_PIXEL 24

struct display {
	struct drm_device drm;
	struct drm_simple_display_pipe pipe;
	struct drm_simple_display_pipe second_pipe;
	struct vboard_vblank vblank;
	u32 transmitter_delay_us;
	u32 transmitter_khz;
	u32 dsi_pll_khz;
	u32 late_stream_us;
	u32 stop_us;
	bool stream_is_due;
};

static struct display *to_display(struct drm_device *drm)
{
	return container_of(drm, struct display, drm);
}

static void stream_on(struct drm_simple_display_pipe *pipe, struct drm_crtc_state *crtc_state,
		      struct drm_plane_state *plane_state)
{
	const struct drm_display_mode *mode = &crtc_state->adjusted_mode;
	struct display *display = to_display(pipe->crtc.dev);
	struct drm_connector_list_iter iterator;
	struct drm_connector *connector;
	unsigned int bridges = 0;
	struct list_head *bridge;

	drm_connector_list_iter_begin(pipe->crtc.dev, &iterator);
	drm_for_each_connector_iter(connector, &iterator) {
		const struct drm_display_info *info = &connector->display_info;

		vboard_record("scanout %d %u %u %u %u %u %u", mode->clock, mode->htotal,
			      mode->vtotal, connector->connector_type, info->bpc,
			      info->num_bus_formats == 1 ? info->bus_formats[0] : 0,
			      info->bus_flags);
	}
	drm_connector_list_iter_end(&iterator);

	if (vboard_dsi_lanes)
		vboard_record("lane %u", mode->clock * DSI_BITS_PER_PIXEL / vboard_dsi_lanes);

	list_for_each(bridge, &pipe->encoder.bridge_chain)
		bridges++;
	vboard_record("bridges %u", bridges);

	vboard_picture.width = mode->hdisplay;
	vboard_picture.height = mode->vdisplay;
	if (display->late_stream_us)
		display->stream_is_due = true;
	else
		vboard_set(WIRE_STREAM, true);
	vboard_vblank_start(&display->vblank, mode);
}

/* In the order of Qualcomm's DPU, which starts its pixels when every hook has returned. */
static void commit_with_late_stream(struct drm_whole_commit *state)
{
	struct display *display = to_display(state->dev);

	drm_atomic_helper_commit_modeset_disables(state->dev, state);
	drm_atomic_helper_commit_planes(state->dev, state, 0);
	drm_atomic_helper_commit_modeset_enables(state->dev, state);

	if (display->stream_is_due) {
		usleep_range(display->late_stream_us, display->late_stream_us + 1);
		vboard_set(WIRE_STREAM, true);
		display->stream_is_due = false;
	}

	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

static const struct drm_mode_config_helper_funcs late_stream_funcs = {
	.atomic_commit_tail = commit_with_late_stream,
};

static void stream_off(struct drm_simple_display_pipe *pipe)
{
	struct display *display = to_display(pipe->crtc.dev);

	/* Most controllers finish a frame or two first. */
	if (display->stop_us)
		usleep_range(display->stop_us, display->stop_us + 1);
	vboard_vblank_stop(&display->vblank);
	vboard_set(WIRE_STREAM, false);
}

static void flip(struct drm_simple_display_pipe *pipe, struct drm_plane_state *old_state)
{
	vboard_vblank_flip(&to_display(pipe->crtc.dev)->vblank);
}

/* The frames go on whether DRM counts them or not. */
static int enable_vblank(struct drm_simple_display_pipe *pipe)
{
	return 0;
}

static const struct drm_simple_display_pipe_funcs pipe_funcs = {
	.enable = stream_on,
	.disable = stream_off,
	.update = flip,
	.enable_vblank = enable_vblank,
};

/* As a transmitter does whose PLL cannot make the mode's clock. */
static bool transmitter_fix_clock(struct drm_encoder *encoder, const struct drm_display_mode *mode,
				  struct drm_display_mode *adjusted_mode)
{
	u32 khz = to_display(encoder->dev)->transmitter_khz;

	if (khz)
		adjusted_mode->clock = khz;

	return true;
}

static void transmitter_on(struct drm_encoder *encoder)
{
	u32 delay_us = to_display(encoder->dev)->transmitter_delay_us;

	if (delay_us)
		usleep_range(delay_us, delay_us + 1);
	vboard_set(WIRE_TX, true);
}

static void transmitter_off(struct drm_encoder *encoder)
{
	vboard_set(WIRE_TX, false);
}

/* For an LVDS transmitter inside the controller, as many SoCs have. */
static const struct drm_encoder_helper_funcs transmitter_funcs = {
	.mode_fixup = transmitter_fix_clock,
	.enable = transmitter_on,
	.disable = transmitter_off,
};

/* As vc4 does: the next faster whole fraction of its PLL, and a longer line to match. */
static bool dsi_divide_pll(struct drm_encoder *encoder, const struct drm_display_mode *mode,
			   struct drm_display_mode *adjusted_mode)
{
	u32 fastest_khz = to_display(encoder->dev)->dsi_pll_khz * vboard_dsi_lanes /
			  DSI_BITS_PER_PIXEL;
	u32 khz = fastest_khz / max(fastest_khz / mode->clock, 1U);
	int padding = khz * mode->htotal / mode->clock - mode->htotal;

	adjusted_mode->clock = khz;
	adjusted_mode->hsync_start += padding;
	adjusted_mode->hsync_end += padding;
	adjusted_mode->htotal += padding;

	return true;
}

static const struct drm_encoder_helper_funcs dsi_funcs = {
	.mode_fixup = dsi_divide_pll,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(display_fops);

static const struct drm_driver display_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "vboard",
	.desc = "Virtual LVDS board",
#ifdef HAVE_DRM_DRIVER_DATE
	.date = "0",
#endif
	.fops = &display_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
	DRM_FBDEV_SHMEM_DRIVER_OPS,
#endif
};

static int add_output(struct drm_device *drm, struct drm_simple_display_pipe *pipe,
		      const struct drm_simple_display_pipe_funcs *funcs, struct drm_bridge *bridge)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888 };
	int ret;

	ret = drm_simple_display_pipe_init(drm, pipe, funcs, formats, ARRAY_SIZE(formats), NULL,
					   NULL);
	if (ret)
		return ret;

	return drm_simple_display_pipe_attach_bridge(pipe, bridge);
}

static int display_probe(struct platform_device *pdev)
{
	struct drm_bridge *bridge, *second_bridge = NULL;
	struct device *dev = &pdev->dev;
	struct display *display;
	struct drm_device *drm;
	u32 probe_ms;
	int ret;

	bridge = devm_drm_of_get_bridge(dev, dev->of_node, 0, 0);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	if (of_graph_get_endpoint_count(dev->of_node) > 1)
		second_bridge = devm_drm_of_get_bridge(dev, dev->of_node, 1, 0);
	if (IS_ERR(second_bridge))
		return PTR_ERR(second_bridge);

	if (!of_property_read_u32(dev->of_node, "vboard,probe-ms", &probe_ms))
		msleep(probe_ms);

	display = devm_drm_dev_alloc(dev, &display_drm_driver, struct display, drm);
	if (IS_ERR(display))
		return PTR_ERR(display);

	drm = &display->drm;
	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.max_width = 4096;
	drm->mode_config.max_height = 4096;
	drm->mode_config.funcs = &mode_config_funcs;
	if (!of_property_read_u32(dev->of_node, "vboard,late-stream-us", &display->late_stream_us))
		drm->mode_config.helper_private = &late_stream_funcs;

	ret = add_output(drm, &display->pipe, &pipe_funcs, bridge);
	if (!ret && second_bridge)
		ret = add_output(drm, &display->second_pipe, NULL, second_bridge);
	if (ret)
		return ret;

	if (!of_property_read_u32(dev->of_node, "vboard,transmitter-delay-us",
				  &display->transmitter_delay_us))
		drm_encoder_helper_add(&display->pipe.encoder, &transmitter_funcs);

	if (!of_property_read_u32(dev->of_node, "vboard,dsi-pll-khz", &display->dsi_pll_khz))
		drm_encoder_helper_add(&display->pipe.encoder, &dsi_funcs);

	of_property_read_u32(dev->of_node, "vboard,transmitter-khz", &display->transmitter_khz);
	of_property_read_u32(dev->of_node, "vboard,stop-us", &display->stop_us);

	if (of_property_read_bool(dev->of_node, "vboard,vblank")) {
		ret = vboard_vblank_init(&display->vblank, &display->pipe.crtc);
		if (ret)
			return ret;
	}

	drm_mode_config_reset(drm);
	platform_set_drvdata(pdev, drm);

	ret = drm_dev_register(drm, 0);
	if (ret)
		return ret;

	/* This obeys drm_kms_helper.fbdev_emulation. */
	drm_client_setup(drm, NULL);

	return 0;
}

static void display_remove(struct platform_device *pdev)
{
	drm_dev_unplug(platform_get_drvdata(pdev));
	drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

static void display_shutdown(struct platform_device *pdev)
{
	if (!of_property_read_bool(pdev->dev.of_node, "vboard,no-shutdown"))
		drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

static int display_suspend(struct device *dev)
{
	int ret = drm_mode_config_helper_suspend(dev_get_drvdata(dev));

	/* As a key does that is pressed meanwhile: no further device is suspended. */
	if (of_property_read_bool(dev->of_node, "vboard,wakes-in-suspend"))
		pm_system_wakeup();

	return ret;
}

static int display_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(display_pm_ops, display_suspend, display_resume);

static struct platform_driver display_driver = {
	.probe = display_probe,
	.remove = display_remove,
	.shutdown = display_shutdown,
	.driver = {
		.name = "vboard-display",
		.of_match_table = VBOARD_MATCH("display"),
		.pm = &display_pm_ops,
	},
};
module_platform_driver(display_driver);

MODULE_DESCRIPTION("Display controller of the virtual LVDS board");
MODULE_LICENSE("GPL");
