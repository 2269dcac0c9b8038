/* SPDX-License-Identifier: GPL-2.0-only */
/* A watcher for video that does not keep to prepare and unprepare: a bridge of our own. */

#ifndef AUO_LVDS_TAP_H
#define AUO_LVDS_TAP_H

#include <linux/mutex.h>

#include <drm/drm_bridge.h>

#include "transmitter.h"

struct auo_lvds;

/**
 * struct auo_lvds_tap - one more bridge in the panel's chain, with no hardware
 * @bridge: what DRM sees. Where DRM counts references, it may outlive the panel's driver.
 * @auo: the panel, with a reference while @bridge is attached
 * @span: when the transmitter sends
 * @transmitter: its node, only to compare
 * @connector: the panel's, while @bridge is attached
 * @lock: protects @last_state
 * @last_state: the old state of a commit that stops the CRTC, while VDD waits for that; or NULL
 */
struct auo_lvds_tap {
	struct drm_bridge bridge;
	struct auo_lvds *auo;
	enum auo_lvds_video_span span;
	const struct device_node *transmitter;
	struct drm_connector *connector;
	struct mutex lock;	/* taken before the hooks' lock */
	struct drm_bridge_state *last_state;
};

/* Returns a tap that lasts until the panel is unbound, NULL if none is needed, or an ERR_PTR(). */
struct auo_lvds_tap *auo_lvds_tap_new(struct auo_lvds *auo,
				      const struct auo_lvds_transmitter *transmitter);

/*
 * For .get_modes. The connector's DRM device must hold the module already. Do not
 * hold the hooks' lock: this takes the chain's, under which DRM calls the hooks.
 */
void auo_lvds_tap_attach(struct auo_lvds_tap *tap, struct drm_connector *connector);

/* For prepare, with the active @connector or NULL: whether @tap will report the start. */
bool auo_lvds_tap_will_report(const struct auo_lvds_tap *tap,
			      const struct drm_connector *connector);

#endif
