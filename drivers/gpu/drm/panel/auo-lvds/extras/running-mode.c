// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM does not ask a panel whether it takes a mode, so an illegal one cannot be
 * refused. It can be read from the connector's state, and reported.
 */

#include <linux/cleanup.h>
#include <linux/device.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>

#include "../modes.h"
#include "running-mode.h"

bool auo_lvds_mode_is_legal(const struct auo_lvds_model *model, const struct drm_display_mode *mode,
			    char *reason)
{
	struct videomode vm;

	drm_display_mode_to_videomode(mode, &vm);

	return auo_lvds_timing_is_legal(model, &vm, reason);
}

static const char *auo_lvds_likely_cause(const struct auo_lvds_model *model,
					 const struct drm_connector *connector)
{
	const struct drm_display_mode *requested = &connector->state->crtc->state->mode;
	const struct drm_cmdline_mode *cmdline = &connector->cmdline_mode;
	char reason[AUO_LVDS_TIMING_REASON_SIZE];

	if (auo_lvds_mode_is_legal(model, requested, reason))
		return "the transmitter or the controller changed a legal mode";

	if (cmdline->specified && cmdline->xres == requested->hdisplay &&
	    cmdline->yres == requested->vdisplay)
		return "video= on the kernel command line";

	return "a program set a mode of its own";
}

/* Returns false if the mode was among the warned ones already. */
static bool auo_lvds_add_to_warned(struct auo_lvds_running_mode *running)
{
	unsigned int i;

	for (i = 0; i < AUO_LVDS_NUM_WARNED_MODES; i++)
		if (drm_mode_equal(&running->warned[i], &running->mode))
			return false;

	drm_mode_copy(&running->warned[running->next_warned], &running->mode);
	running->next_warned = (running->next_warned + 1) % AUO_LVDS_NUM_WARNED_MODES;

	return true;
}

void auo_lvds_running_mode_check(struct auo_lvds_running_mode *running,
				 const struct drm_connector *connector)
{
	const struct auo_lvds_model *model = running->model;
	struct drm_display_mode *mode = &running->mode;
	char reason[AUO_LVDS_TIMING_REASON_SIZE];

	guard(mutex)(&running->lock);

	running->is_known = connector;
	if (!connector)
		return;

	drm_mode_copy(mode, &connector->state->crtc->state->adjusted_mode);
	if (auo_lvds_mode_is_legal(model, mode, reason))
		return;

	atomic_inc(&running->times_illegal);
	if (!auo_lvds_add_to_warned(running))
		return;

	dev_warn(running->dev,
		 "mode %ux%u at %d kHz is outside the datasheet: %s; a %s takes %ux%u; likely cause: %s\n",
		 mode->hdisplay, mode->vdisplay, mode->clock, reason, model->name, model->hactive,
		 model->vactive, auo_lvds_likely_cause(model, connector));
}

void auo_lvds_running_mode_forget(struct auo_lvds_running_mode *running)
{
	guard(mutex)(&running->lock);

	running->is_known = false;
}

void auo_lvds_running_mode_init(struct auo_lvds_running_mode *running, struct device *dev,
				const struct auo_lvds_model *model)
{
	running->dev = dev;
	running->model = model;
	mutex_init(&running->lock);
}
