// SPDX-License-Identifier: GPL-2.0-only
/*
 * Qualcomm's DPU starts its pixels only after every hook has returned, so a wait
 * in .enable holds them back, and lights a panel that has no picture. By the
 * commit's hw_done, every controller has started them.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>

#include "../sequence.h"
#include "deferral.h"

/* After so long, DRM itself goes on without the commit. */
#define AUO_LVDS_COMMIT_TIMEOUT (10 * HZ)

static void auo_lvds_deferral_work(struct work_struct *work)
{
	struct auo_lvds_deferral *deferral = container_of(work, struct auo_lvds_deferral, work);

	wait_for_completion_timeout(&deferral->commit->hw_done, AUO_LVDS_COMMIT_TIMEOUT);
	drm_crtc_commit_put(deferral->commit);
	auo_lvds_sequence_pixels_run(deferral->sequence);
}

void auo_lvds_deferral_cancel(struct auo_lvds_deferral *deferral)
{
	if (cancel_work_sync(&deferral->work))
		drm_crtc_commit_put(deferral->commit);
}

void auo_lvds_deferral_start(struct auo_lvds_deferral *deferral, struct drm_connector *connector)
{
	struct drm_crtc_commit *commit = connector ? connector->state->crtc->state->commit : NULL;

	auo_lvds_deferral_cancel(deferral);

	if (!commit) {
		auo_lvds_sequence_pixels_run(deferral->sequence);
		return;
	}

	deferral->commit = drm_crtc_commit_get(commit);
	queue_work(system_highpri_wq, &deferral->work);
}

void auo_lvds_deferral_init(struct auo_lvds_deferral *deferral, struct auo_lvds_sequence *sequence)
{
	deferral->sequence = sequence;
	INIT_WORK(&deferral->work, auo_lvds_deferral_work);
}
