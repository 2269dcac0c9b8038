/* SPDX-License-Identifier: GPL-2.0-only */
/* Lets .enable return at once, and has the backlight follow the end of the commit. */

#ifndef AUO_LVDS_DEFERRAL_H
#define AUO_LVDS_DEFERRAL_H

#include <linux/workqueue.h>

struct auo_lvds_sequence;
struct drm_connector;
struct drm_crtc_commit;

/**
 * struct auo_lvds_deferral - a backlight that waits for a commit
 * @sequence: the panel's
 * @work: waits for @commit, and then tells @sequence that the pixels run
 * @commit: with a reference, while @work is queued or runs
 *
 * DRM calls one hook at a time, which serialises the functions below.
 */
struct auo_lvds_deferral {
	struct auo_lvds_sequence *sequence;
	struct work_struct work;
	struct drm_crtc_commit *commit;
};

void auo_lvds_deferral_init(struct auo_lvds_deferral *deferral, struct auo_lvds_sequence *sequence);

/* For .enable. With no @connector, or no commit on it, the pixels count as running now. */
void auo_lvds_deferral_start(struct auo_lvds_deferral *deferral, struct drm_connector *connector);

/* Returns when the sequence will hear no more of the last commit. */
void auo_lvds_deferral_cancel(struct auo_lvds_deferral *deferral);

#endif
