// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM starts the CRTC before prepare, and stops it after unprepare. A transmitter
 * that follows the CRTC therefore sends into an unpowered panel. A bridge is
 * called earlier and later than a panel, so the tap joins the end of the chain:
 *
 *        mode_set   CRTC on   prepare  ...  unprepare   CRTC off   end of the commit
 *            :_________:_________:______________:__________:__________:
 *   VDD    __/         :__________________________________ :          \__
 *   video  ____________/                                  \______________
 *
 * Behind a slow chip, prepare is too early instead, and unprepare too late. There
 * the tap goes just ahead of the encoder: DRM enables it right before that, and
 * disables it right after.
 */

#include <linux/cleanup.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_encoder.h>
#include <drm/drm_managed.h>

#include "hooks.h"
#include "tap.h"

static struct auo_lvds_tap *to_auo_lvds_tap(struct drm_bridge *bridge)
{
	return container_of(bridge, struct auo_lvds_tap, bridge);
}

static void auo_lvds_tap_report(struct auo_lvds_tap *tap,
				void (*event)(struct auo_lvds_output *output))
{
	guard(rwsem_read)(&tap->auo->hooks_lock);

	if (!tap->auo->removed)
		event(&tap->auo->extras->output);
}

/* An error has been logged, and nothing can hold the video back. */
static void auo_lvds_tap_start(struct auo_lvds_output *output)
{
	auo_lvds_output_starts(output);
}

static void auo_lvds_tap_prepare_and_start(struct auo_lvds_output *output)
{
	auo_lvds_sequence_prepare(output->sequence);
	auo_lvds_output_starts(output);
}

/* DRM skips mode_set when a CRTC is only switched on. */
static int auo_lvds_tap_atomic_check(struct drm_bridge *bridge, struct drm_bridge_state *state,
				     struct drm_crtc_state *crtc_state,
				     struct drm_connector_state *connector_state)
{
	if (to_auo_lvds_tap(bridge)->span != AUO_LVDS_SPAN_OWN_BRIDGE && crtc_state->active &&
	    drm_atomic_crtc_needs_modeset(crtc_state))
		crtc_state->mode_changed = true;

	return 0;
}

/* This comes after the old CRTC has stopped, and before the new one starts. */
static void auo_lvds_tap_mode_set(struct drm_bridge *bridge, const struct drm_display_mode *mode,
				  const struct drm_display_mode *adjusted_mode)
{
	struct auo_lvds_tap *tap = to_auo_lvds_tap(bridge);

	guard(mutex)(&tap->lock);

	if (tap->last_state)
		auo_lvds_tap_report(tap, auo_lvds_output_stopped);
	WRITE_ONCE(tap->last_state, NULL);

	if (tap->span == AUO_LVDS_SPAN_CRTC && tap->connector->state->crtc->state->active)
		auo_lvds_tap_report(tap, auo_lvds_tap_prepare_and_start);
}

static void auo_lvds_tap_atomic_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct auo_lvds_tap *tap = to_auo_lvds_tap(bridge);

	if (tap->span == AUO_LVDS_SPAN_OWN_BRIDGE)
		auo_lvds_tap_report(tap, auo_lvds_tap_start);
}

static void auo_lvds_tap_atomic_disable(struct drm_bridge *bridge, struct drm_atomic_commit *state)
{
	struct auo_lvds_tap *tap = to_auo_lvds_tap(bridge);

	if (tap->span == AUO_LVDS_SPAN_OWN_BRIDGE) {
		auo_lvds_tap_report(tap, auo_lvds_output_stopped);
		return;
	}

	guard(mutex)(&tap->lock);

	WRITE_ONCE(tap->last_state, drm_atomic_get_old_bridge_state(state, bridge));
	auo_lvds_tap_report(tap, auo_lvds_output_lingers);
}

/*
 * No hook follows a CRTC's stop, but a commit frees its old states when it is
 * done. That is in the task that ran it, which is still raised; and a blocking
 * commit, as in a suspend or a shutdown, does not return before it.
 */
static void auo_lvds_tap_atomic_destroy_state(struct drm_bridge *bridge,
					      struct drm_bridge_state *state)
{
	struct auo_lvds_tap *tap = to_auo_lvds_tap(bridge);

	/* Most states are not that one, and must not wait for a modeset's off time. */
	if (state == READ_ONCE(tap->last_state)) {
		guard(mutex)(&tap->lock);

		/* The next commit may have got there first. */
		if (state == tap->last_state) {
			auo_lvds_tap_report(tap, auo_lvds_output_stopped);
			WRITE_ONCE(tap->last_state, NULL);
		}
	}

	drm_atomic_helper_bridge_destroy_state(bridge, state);
}

static void auo_lvds_tap_detach(struct drm_bridge *bridge)
{
	struct auo_lvds_tap *tap = to_auo_lvds_tap(bridge);

	WRITE_ONCE(tap->connector, NULL);
	drm_panel_put(&tap->auo->panel);
}

static const struct drm_bridge_funcs auo_lvds_tap_funcs = {
	.detach = auo_lvds_tap_detach,
	.mode_set = auo_lvds_tap_mode_set,
	.atomic_check = auo_lvds_tap_atomic_check,
	.atomic_enable = auo_lvds_tap_atomic_enable,
	.atomic_disable = auo_lvds_tap_atomic_disable,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = auo_lvds_tap_atomic_destroy_state,
	.atomic_get_input_bus_fmts = drm_atomic_helper_bridge_propagate_bus_fmt,
};

/* drm_bridge_detach() is not exported. */
static void auo_lvds_tap_leave(struct drm_bridge *bridge)
{
	list_del(&bridge->chain_node);
	drm_atomic_private_obj_fini(&bridge->base);
	auo_lvds_tap_detach(bridge);
	bridge->dev = NULL;
	drm_bridge_put(bridge);
}

/*
 * A DRM device lets go of this module before it cleans up its encoders, and would
 * then call the tap. So take it out first. This looks in the chains, as a tap that
 * is in none may have been freed.
 */
static void auo_lvds_tap_leave_device(struct drm_device *drm, void *unused)
{
	struct drm_bridge *bridge, *next;
	struct drm_encoder *encoder;

	drm_for_each_encoder(encoder, drm)
		list_for_each_entry_safe(bridge, next, &encoder->bridge_chain, chain_node)
			if (bridge->funcs == &auo_lvds_tap_funcs)
				auo_lvds_tap_leave(bridge);
}

/* The bridge that the tap has to follow, NULL in an empty chain, or an ERR_PTR(). */
static struct drm_bridge *auo_lvds_tap_place(struct auo_lvds_tap *tap, struct drm_encoder *encoder)
{
	struct drm_bridge *bridge, *previous = NULL;

	list_for_each_entry(bridge, &encoder->bridge_chain, chain_node) {
		if (tap->span == AUO_LVDS_SPAN_OWN_BRIDGE && bridge->of_node == tap->transmitter) {
			/* A bridge may ask the next one for these. */
			tap->bridge.timings = bridge->timings;
			return previous;
		}
		previous = bridge;
	}

	/* Up to 6.2, vc4 takes the bridges out of the chain, and calls them itself. */
	return tap->span == AUO_LVDS_SPAN_OWN_BRIDGE ? ERR_PTR(-ENODEV) : previous;
}

static int auo_lvds_tap_join(struct auo_lvds_tap *tap, struct drm_encoder *encoder)
{
	struct drm_bridge *previous = auo_lvds_tap_place(tap, encoder);
	int ret;

	if (IS_ERR(previous))
		return PTR_ERR(previous);

	ret = drmm_add_action(encoder->dev, auo_lvds_tap_leave_device, NULL);
	if (ret)
		return ret;

	return drm_bridge_attach(encoder, &tap->bridge, previous, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
}

void auo_lvds_tap_attach(struct auo_lvds_tap *tap, struct drm_connector *connector)
{
	struct drm_encoder *encoder;
	int ret = -ENODEV;

	if (tap->bridge.dev || !connector->state)
		return;

	/* The caller's connection_mutex keeps new commits out. A running one must end first. */
	if (connector->state->commit && drm_crtc_commit_wait(connector->state->commit))
		return;

	/* An LVDS connector has one encoder. */
	drm_connector_for_each_possible_encoder(connector, encoder) {
		ret = auo_lvds_tap_join(tap, encoder);
		break;
	}
	if (ret) {
		dev_notice_once(tap->auo->panel.dev,
				"VDD comes on in prepare, as the chain of bridges cannot be joined: %pe\n",
				ERR_PTR(ret));
		return;
	}

	drm_panel_get(&tap->auo->panel);
	WRITE_ONCE(tap->connector, connector);
}

bool auo_lvds_tap_will_report(const struct auo_lvds_tap *tap, const struct drm_connector *connector)
{
	return tap && tap->span == AUO_LVDS_SPAN_OWN_BRIDGE && connector &&
	       READ_ONCE(tap->connector) == connector;
}

struct auo_lvds_tap *auo_lvds_tap_new(struct auo_lvds *auo,
				      const struct auo_lvds_transmitter *transmitter)
{
	struct device *dev = auo->panel.dev;
	struct auo_lvds_tap *tap;
	int ret;

	if (transmitter->span == AUO_LVDS_SPAN_HOOKS)
		return NULL;

	tap = devm_drm_bridge_alloc(dev, struct auo_lvds_tap, bridge, &auo_lvds_tap_funcs);
	if (IS_ERR(tap))
		return tap;

	tap->auo = auo;
	tap->span = transmitter->span;
	tap->transmitter = transmitter->node;
	mutex_init(&tap->lock);

	ret = devm_drm_bridge_add(dev, &tap->bridge);

	return ret ? ERR_PTR(ret) : tap;
}
