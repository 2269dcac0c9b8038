/* SPDX-License-Identifier: GPL-2.0-only */
/* The stand-in controller's vblank. Without vboard_vblank_init(), the rest does nothing. */

#ifndef VBOARD_VBLANK_H
#define VBOARD_VBLANK_H

#include <linux/hrtimer.h>

struct drm_crtc;
struct drm_display_mode;

struct vboard_vblank {
	struct drm_crtc *crtc;
	struct hrtimer timer;
	ktime_t frame_time;
};

/* For a controller with no other CRTC. */
int vboard_vblank_init(struct vboard_vblank *vblank, struct drm_crtc *crtc);
void vboard_vblank_start(struct vboard_vblank *vblank, const struct drm_display_mode *mode);
void vboard_vblank_stop(struct vboard_vblank *vblank);

/* Reports the commit as done at the next vblank. */
void vboard_vblank_flip(struct vboard_vblank *vblank);

#endif
