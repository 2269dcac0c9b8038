/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver in front of the panel does, as far as the device tree tells. */

#ifndef AUO_LVDS_TRANSMITTER_H
#define AUO_LVDS_TRANSMITTER_H

#include <linux/types.h>

struct device;
struct device_node;

/**
 * enum auo_lvds_video_span - from when until when the transmitter sends
 * @AUO_LVDS_SPAN_HOOKS: from soon after prepare until just before unprepare; or not known
 * @AUO_LVDS_SPAN_CRTC: whenever the CRTC runs, and so before prepare and after unprepare
 * @AUO_LVDS_SPAN_UNTIL_CRTC: from after prepare until the CRTC stops, after unprepare
 * @AUO_LVDS_SPAN_OWN_BRIDGE: from its bridge's enable to its disable, with slow chips ahead
 */
enum auo_lvds_video_span {
	AUO_LVDS_SPAN_HOOKS,
	AUO_LVDS_SPAN_CRTC,
	AUO_LVDS_SPAN_UNTIL_CRTC,
	AUO_LVDS_SPAN_OWN_BRIDGE,
};

/**
 * struct auo_lvds_transmitter - nothing changes after probe
 * @node: its node, with a reference; or NULL if the panel is linked to none
 * @span: when it sends
 * @ends_splash: its driver stops the bootloader's video as it probes
 * @must_stay_bound: its driver may crash when it is unbound
 */
struct auo_lvds_transmitter {
	struct device_node *node;
	enum auo_lvds_video_span span;
	bool ends_splash;
	bool must_stay_bound;
};

/* Fills in a zeroed @transmitter for the panel @dev, until that is unbound. */
int auo_lvds_transmitter_init(struct auo_lvds_transmitter *transmitter, struct device *dev);

/* Whether a driver has probed it. The answer lasts only while probes are blocked. */
bool auo_lvds_transmitter_is_bound(const struct auo_lvds_transmitter *transmitter);

/* The node of the device at the other end of @endpoint, with a reference; or NULL. */
struct device_node *auo_lvds_remote_device_node(struct device_node *endpoint);

/* The same for the first link of @np, which is its input. */
struct device_node *auo_lvds_feeder_node(struct device_node *np);

/* Whether DRM powers another device along with the panel @dev, from prepare to unprepare. */
bool auo_lvds_has_follower(struct device *dev);

#endif
