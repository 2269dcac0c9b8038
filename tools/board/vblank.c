// SPDX-License-Identifier: GPL-2.0-only

#include <linux/math64.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "vblank.h"

static enum hrtimer_restart end_frame(struct hrtimer *timer)
{
	struct vboard_vblank *vblank = container_of(timer, struct vboard_vblank, timer);

	drm_crtc_handle_vblank(vblank->crtc);
	hrtimer_forward_now(timer, vblank->frame_time);

	return HRTIMER_RESTART;
}

int vboard_vblank_init(struct vboard_vblank *vblank, struct drm_crtc *crtc)
{
	/* It flips after the CRTC is on, so that there is a vblank to wait for. */
	static const struct drm_mode_config_helper_funcs flip_last = {
		.atomic_commit_tail = drm_atomic_helper_commit_tail_rpm,
	};
	struct drm_device *drm = crtc->dev;

	if (drm->mode_config.num_crtc != 1)
		return -EINVAL;

	vblank->crtc = crtc;
	hrtimer_setup(&vblank->timer, end_frame, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	drm->mode_config.helper_private = &flip_last;

	return drm_vblank_init(drm, 1);
}

void vboard_vblank_start(struct vboard_vblank *vblank, const struct drm_display_mode *mode)
{
	if (!vblank->crtc)
		return;

	vblank->frame_time = div_u64((u64)mode->htotal * mode->vtotal * NSEC_PER_MSEC, mode->clock);
	hrtimer_start(&vblank->timer, vblank->frame_time, HRTIMER_MODE_REL);
	drm_crtc_vblank_on(vblank->crtc);
}

void vboard_vblank_flip(struct vboard_vblank *vblank)
{
	struct drm_crtc *crtc = vblank->crtc;

	if (!crtc || !crtc->state->event)
		return;

	spin_lock_irq(&crtc->dev->event_lock);
	if (drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, crtc->state->event);
	else
		drm_crtc_arm_vblank_event(crtc, crtc->state->event);
	crtc->state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

void vboard_vblank_stop(struct vboard_vblank *vblank)
{
	if (!vblank->crtc)
		return;

	drm_crtc_vblank_off(vblank->crtc);
	hrtimer_cancel(&vblank->timer);

	/* A CRTC that stays off gets no flip, so its commit is done here. */
	if (!vblank->crtc->state->active)
		vboard_vblank_flip(vblank);
}
