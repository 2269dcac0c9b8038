// SPDX-License-Identifier: GPL-2.0-only
/* Which connector the running mode is read from, where the panel has been given several. */

#include <linux/device.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "../fixture.h"

#define TOO_FAST_KHZ 400000

/* A connector and its CRTC, as they are in the middle of a commit. */
struct output {
	struct drm_connector connector;
	struct drm_connector_state connector_state;
	struct drm_crtc crtc;
	struct drm_crtc_state crtc_state;
};

static void keep_state(struct drm_connector *connector, struct drm_connector_state *state)
{
}

static void unregister_output(void *data)
{
	struct output *output = data;

	if (output->connector.kdev)
		root_device_unregister(output->connector.kdev);
	output->connector.kdev = NULL;
}

/* Another connector beside @first. It asks for the panel's modes, and runs one at @khz. */
static struct output *add_output(struct auo_rig *rig, struct drm_connector *first, int khz)
{
	static const struct drm_connector_funcs funcs = { .atomic_destroy_state = keep_state };
	struct output *output = drmm_kzalloc(first->dev, sizeof(*output), GFP_KERNEL);
	struct kunit *test = rig->test;
	struct drm_connector *connector;

	KUNIT_ASSERT_NOT_NULL(test, output);
	connector = &output->connector;
	KUNIT_ASSERT_EQ(test, drmm_connector_init(first->dev, connector, &funcs,
						  DRM_MODE_CONNECTOR_LVDS, NULL), 0);

	connector->kdev = root_device_register(connector->name);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, connector->kdev);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, unregister_output, output), 0);
	dev_set_drvdata(connector->kdev, connector);

	mutex_lock(&first->dev->mode_config.mutex);
	drm_panel_get_modes(rig->panel, connector);
	mutex_unlock(&first->dev->mode_config.mutex);

	connector->state = &output->connector_state;
	output->connector_state.crtc = &output->crtc;
	output->crtc.state = &output->crtc_state;
	drm_mode_copy(&output->crtc_state.mode, auo_first_mode(first));
	output->crtc_state.mode.clock = khz;
	drm_mode_copy(&output->crtc_state.adjusted_mode, &output->crtc_state.mode);
	output->crtc_state.active = true;

	return output;
}

static struct drm_connector *probe_panel(struct auo_rig *rig)
{
	auo_describe(rig, &auo_specs[B173HW02], NULL, NO_BACKLIGHT);
	auo_probe(rig);

	return auo_get_modes(rig);
}

static void the_active_connector_is_read(struct kunit *test)
{
	struct auo_rig *rig = test->priv;
	struct drm_connector *first = probe_panel(rig);

	add_output(rig, first, TOO_FAST_KHZ)->crtc_state.active = false;
	add_output(rig, first, TOO_FAST_KHZ + 10000);
	add_output(rig, first, TOO_FAST_KHZ)->connector_state.crtc = NULL;

	auo_expect_cycle(rig);
	auo_expect_log(rig, 1, "clock 410000 kHz is above");
}

static void a_connector_that_has_gone_is_not_read(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	unregister_output(add_output(rig, probe_panel(rig), TOO_FAST_KHZ));

	auo_expect_cycle(rig);
	auo_expect_log(rig, 0, "");
}

/* A controller that is not atomic. */
static void a_connector_without_a_state_is_not_read(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	add_output(rig, probe_panel(rig), TOO_FAST_KHZ)->connector.state = NULL;

	auo_expect_cycle(rig);
	auo_expect_log(rig, 0, "");
}

static struct kunit_case running_mode_cases[] = {
	KUNIT_CASE(the_active_connector_is_read),
	KUNIT_CASE(a_connector_that_has_gone_is_not_read),
	KUNIT_CASE(a_connector_without_a_state_is_not_read),
	{}
};

static struct kunit_suite running_mode_suite = {
	.name = "auo-lvds-running-mode",
	.init = auo_rig_init,
	.test_cases = running_mode_cases,
};

kunit_test_suite(running_mode_suite);
