// SPDX-License-Identifier: GPL-2.0-only
/* The gate: behind a DSI bridge, VDD comes on in front of the write that starts the output. */

#include <linux/delay.h>

#include "bridge.h"
#include "parameters.h"

#define TOLERANCE_US	1000
#define HOST_MS		100	/* far more than VDD may wait for the video */
#define PANEL_PHANDLE	AUO_PHANDLE(AUO_PINS)

/* The writes before the last leave the chip silent. */
static const struct start {
	const char *name;
	const char *compatible;
	const char *reset_pin;
	struct auo_write writes[7];
} starts[] = {
	{ "SN65DSI84, PLL_EN", "ti,sn65dsi84", "enable-gpios",
	  { AUO_WRITE(0x09, 0), AUO_WRITE(0x0d, 0), AUO_WRITE(0x0d), AUO_WRITE(0x0b, 1, 1),
	    AUO_WRITE(0x0e, 1), AUO_WRITE(0x0d, 1) } },
	{ "SN65DSI83, in a block", "ti,sn65dsi83", "enable-gpio",
	  { AUO_WRITE(0x0a, 1, 1, 1, 0), AUO_WRITE(0x0a, 0, 0, 0, 1, 0) } },
	{ "TC358775, LVPHY0", "toshiba,tc358775", "reset-gpios",
	  { AUO_WRITE(0x04, 0xa0), AUO_WRITE(0x04, 0x98, 1, 1, 1, 1),
	    AUO_WRITE(0x04, 0xa8, 1, 1, 1, 1), AUO_WRITE(0x04, 0xa0, 6, 0, 4, 0) } },
	{ "TC358775, LVPHY1", "toshiba,tc358775", "reset-gpios",
	  { AUO_WRITE(0x04, 0xa4, 1, 0, 0, 0) } },
	{ "TC358765, LVCFG", "toshiba,tc358765", "reset-gpios",
	  { AUO_WRITE(0x04, 0x9c, 1, 0, 0, 0) } },
	{ "LT9211, the PHY", "lontium,lt9211", "reset-gpios",
	  { AUO_WRITE(0xff, 0xd0), AUO_WRITE(0x3b, 0x60), AUO_WRITE(0x13, 0x07),
	    AUO_WRITE(0xff, 0x82), AUO_WRITE(0x62, 0), AUO_WRITE(0x3b, 0xb8) } },
	{ "LT9211, the PLL", "lontium,lt9211", "reset-gpios",
	  { AUO_WRITE(0xff, 0x87), AUO_WRITE(0x13, 0), AUO_WRITE(0x13, 0x80) } },
	{ "LT9211, with no page seen", "lontium,lt9211", "reset-gpios",
	  { AUO_WRITE(0x3b, 0xb8) } },
};

KUNIT_ARRAY_PARAM_DESC(start, starts, name);

static const struct auo_write pll_enable = AUO_WRITE(0x0d, 1);
static const struct auo_write unknown_start = AUO_WRITE(0x3c, 0x10);

static struct auo_bridge *describe(struct kunit *test, const char *compatible,
				   const char *reset_pin)
{
	struct auo_rig *rig = test->priv;

	auo_needs_virtual_clock(test, "it times the driver to a millisecond");
	auo_describe(rig, &auo_specs[B173HW01], NULL, BOTH_PINS);
	auo_bridge_link(rig);

	return auo_bridge_add(rig, compatible, reset_pin);
}

static struct auo_bridge *probe_sn65dsi84(struct kunit *test)
{
	struct auo_bridge *bridge = describe(test, "ti,sn65dsi84", "enable-gpios");

	auo_probe(bridge->rig);

	return bridge;
}

/* Returns whether VDD was left to the gate. */
static bool cycle(struct auo_bridge *bridge, const struct auo_write *start)
{
	struct auo_rig *rig = bridge->rig;
	bool was_left;

	drm_panel_prepare(rig->panel);
	was_left = !rig->pins.level[PIN_VDD];
	KUNIT_EXPECT_EQ(rig->test, auo_bridge_start(bridge, start), 0);
	drm_panel_enable(rig->panel);
	KUNIT_EXPECT_FALSE(rig->test, auo_bridge_is_borrowed(bridge));
	auo_await_light(rig);
	KUNIT_EXPECT_TRUE(rig->test, auo_is_lit(&rig->pins));
	auo_turn_off(rig);

	return was_left;
}

static void the_first_write_that_can_drive_the_pins_waits(struct kunit *test)
{
	const struct start *start = test->param_value;
	struct auo_bridge *bridge = describe(test, start->compatible, start->reset_pin);
	const struct auo_write *write = start->writes;
	struct auo_pins *pins = &bridge->rig->pins;
	ktime_t asked_at;

	auo_probe(bridge->rig);
	drm_panel_prepare(bridge->rig->panel);
	msleep(HOST_MS);

	for (; write[1].length; write++)
		KUNIT_EXPECT_EQ(test, auo_bridge_write(bridge, write), 0);
	KUNIT_EXPECT_EQ(test, pins->edges, 0);

	asked_at = ktime_get_boottime();
	KUNIT_EXPECT_EQ(test, auo_bridge_start(bridge, write), 0);
	KUNIT_EXPECT_LE(test, ktime_us_delta(pins->rose[PIN_VIDEO], asked_at),
			pins->spec->vdd_to_video.min + TOLERANCE_US);
	KUNIT_EXPECT_EQ(test, bridge->transfers, write - start->writes + 1);
	KUNIT_EXPECT_FALSE(test, auo_bridge_is_borrowed(bridge));

	drm_panel_enable(bridge->rig->panel);
	auo_turn_off(bridge->rig);
	auo_expect_log(bridge->rig, 0, "");
}

static void the_off_time_is_waited_in_prepare(struct kunit *test)
{
	struct auo_bridge *bridge = probe_sn65dsi84(test);
	struct auo_pins *pins = &bridge->rig->pins;

	KUNIT_EXPECT_TRUE(test, cycle(bridge, &pll_enable));
	drm_panel_prepare(bridge->rig->panel);
	KUNIT_EXPECT_GE(test, ktime_us_delta(ktime_get_boottime(), pins->fell[PIN_VDD]),
			pins->spec->off_time);
}

/* An interrupt thread or a poll reads registers, and may pick the proxy just before it goes. */
static void other_transfers_pass_at_any_time(struct kunit *test)
{
	struct auo_bridge *bridge = probe_sn65dsi84(test);
	u8 bytes[] = { 0x0d, 1 };
	struct i2c_msg read = { bridge->client->addr, I2C_M_RD, sizeof(bytes), bytes };
	struct i2c_msg to_another = { bridge->client->addr + 1, 0, sizeof(bytes), bytes };
	struct i2c_adapter *proxy;

	drm_panel_prepare(bridge->rig->panel);
	proxy = bridge->client->adapter;
	KUNIT_ASSERT_TRUE(test, auo_bridge_is_borrowed(bridge));
	KUNIT_EXPECT_EQ(test, i2c_get_functionality(proxy), I2C_FUNC_I2C);
	KUNIT_EXPECT_EQ(test, i2c_transfer(proxy, &read, 1), 1);
	KUNIT_EXPECT_EQ(test, i2c_transfer(proxy, &to_another, 1), 1);

	drm_panel_unprepare(bridge->rig->panel);
	read.flags = 0;
	KUNIT_EXPECT_EQ(test, i2c_transfer(proxy, &read, 1), 1);
	KUNIT_EXPECT_EQ(test, bridge->transfers, 3);
	KUNIT_EXPECT_EQ(test, bridge->rig->pins.edges, 0);
}

static void unprepare(struct auo_bridge *bridge)
{
	drm_panel_unprepare(bridge->rig->panel);
}

static void remove_panel(struct auo_bridge *bridge)
{
	auo_remove(bridge->rig);
}

static void suspend(struct auo_bridge *bridge)
{
	struct device *dev = &bridge->rig->pdev->dev;

	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(bridge->rig->test, "this kernel has no system sleep");
	dev->driver->pm->suspend(dev);
}

static void shut_down(struct auo_bridge *bridge)
{
	struct platform_device *pdev = bridge->rig->pdev;

	to_platform_driver(pdev->dev.driver)->shutdown(pdev);
}

static void unbind_bridge(struct auo_bridge *bridge)
{
	device_release_driver(&bridge->client->dev);
}

static const struct interruption {
	const char *name;
	void (*call)(struct auo_bridge *bridge);
	bool may_yet_start;
} interruptions[] = {
	{ "unprepare", unprepare },
	{ "removal", remove_panel },
	{ "suspend", suspend, .may_yet_start = true },
	{ "shutdown", shut_down, .may_yet_start = true },
	{ "the bridge is unbound", unbind_bridge, .may_yet_start = true },
};

KUNIT_ARRAY_PARAM_DESC(interruption, interruptions, name);

static void the_client_is_given_back_on_every_path(struct kunit *test)
{
	const struct interruption *interruption = test->param_value;
	struct auo_bridge *bridge = probe_sn65dsi84(test);

	drm_panel_prepare(bridge->rig->panel);
	KUNIT_EXPECT_TRUE(test, auo_bridge_is_borrowed(bridge));
	interruption->call(bridge);
	KUNIT_EXPECT_FALSE(test, auo_bridge_is_borrowed(bridge));

	if (interruption->may_yet_start)
		KUNIT_EXPECT_EQ(test, auo_bridge_start(bridge, &pll_enable), 0);
	else
		KUNIT_EXPECT_EQ(test, bridge->rig->pins.edges, 0);
}

/* Older kernels pass them on. */
static void repeated_calls_do_not_confuse_it(struct kunit *test)
{
	struct auo_bridge *bridge = probe_sn65dsi84(test);
	struct drm_panel *panel = bridge->rig->panel;

	KUNIT_EXPECT_EQ(test, panel->funcs->prepare(panel), 0);
	KUNIT_EXPECT_EQ(test, panel->funcs->prepare(panel), 0);
	KUNIT_EXPECT_EQ(test, bridge->rig->pins.edges, 0);
	KUNIT_EXPECT_EQ(test, auo_bridge_start(bridge, &pll_enable), 0);
	KUNIT_EXPECT_EQ(test, panel->funcs->prepare(panel), 0);
	KUNIT_EXPECT_FALSE(test, auo_bridge_is_borrowed(bridge));
	KUNIT_EXPECT_EQ(test, panel->funcs->enable(panel), 0);
	auo_expect_log(bridge->rig, 0, "");
}

static void without_vdd_the_output_does_not_start(struct kunit *test)
{
	struct auo_bridge *bridge = probe_sn65dsi84(test);
	struct auo_rig *rig = bridge->rig;

	rig->fakes.failing_on = BIT(PIN_VDD);
	drm_panel_prepare(rig->panel);
	KUNIT_EXPECT_EQ(test, auo_bridge_start(bridge, &pll_enable), -EIO);
	KUNIT_EXPECT_EQ(test, auo_bridge_start(bridge, &pll_enable), -EIO);
	KUNIT_EXPECT_EQ(test, rig->panel->funcs->enable(rig->panel), -EPERM);
	KUNIT_EXPECT_FALSE(test, auo_bridge_is_borrowed(bridge));
	msleep(300);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
	auo_expect_log(rig, 1, "cannot switch VDD on");

	rig->fakes.failing_on = 0;
	drm_panel_unprepare(rig->panel);
	KUNIT_EXPECT_TRUE(test, cycle(bridge, &pll_enable));
}

static void after_an_unseen_start_it_only_watches(struct kunit *test)
{
	struct auo_bridge *bridge = probe_sn65dsi84(test);
	struct auo_rig *rig = bridge->rig;
	struct auo_pins *pins = &rig->pins;

	pins->unjudged = true;
	KUNIT_EXPECT_TRUE(test, cycle(bridge, &unknown_start));
	pins->unjudged = false;
	auo_expect_log(rig, 1, "the bridge was not seen to start");
	KUNIT_EXPECT_GE(test, ktime_us_delta(pins->rose[PIN_LED_EN], pins->rose[PIN_VDD]),
			pins->spec->vdd_to_video.min + 200000);

	KUNIT_EXPECT_FALSE(test, cycle(bridge, &unknown_start));
	KUNIT_EXPECT_FALSE(test, cycle(bridge, &pll_enable));
	KUNIT_EXPECT_TRUE(test, cycle(bridge, &pll_enable));
	auo_expect_log(rig, 0, "");
}

static void expect_it_stays_off(struct auo_bridge *bridge, const char *why)
{
	KUNIT_EXPECT_FALSE(bridge->rig->test, cycle(bridge, &pll_enable));
	KUNIT_EXPECT_FALSE(bridge->rig->test, cycle(bridge, &pll_enable));
	auo_expect_log(bridge->rig, !!*why, why);
}

static void it_stays_off_without_a_reset_pin(struct kunit *test)
{
	struct auo_bridge *bridge = describe(test, "ti,sn65dsi84", NULL);

	auo_probe(bridge->rig);
	expect_it_stays_off(bridge, "the bridge has no reset pin");
}

static void it_stays_off_for_a_follower(struct kunit *test)
{
	struct auo_bridge *bridge = describe(test, "ti,sn65dsi84", "enable-gpios");
	struct auo_rig *rig = bridge->rig;
	const u32 panel = PANEL_PHANDLE;

	auo_set_cells(rig, auo_nodes_add(&rig->panel_nodes, NULL, "touch"), "panel", &panel, 1);
	auo_probe(rig);
	rig->node->phandle = PANEL_PHANDLE;
	expect_it_stays_off(bridge, "a device follows the panel");
}

static void it_stays_off_for_a_bridge_without_a_driver(struct kunit *test)
{
	struct auo_bridge *bridge = probe_sn65dsi84(test);

	unbind_bridge(bridge);
	expect_it_stays_off(bridge, "the bridge is not driven through plain I2C");
}

static void it_stays_off_for_an_unknown_bridge(struct kunit *test)
{
	struct auo_bridge *bridge = describe(test, "some,bridge", "enable-gpios");

	auo_probe(bridge->rig);
	expect_it_stays_off(bridge, "");
}

static void it_stays_off_on_request(struct kunit *test)
{
	struct auo_bridge *bridge = probe_sn65dsi84(test);

	auo_set_parameter(bridge->rig, "watchers", false);
	expect_it_stays_off(bridge, "");
}

static struct kunit_case gate_cases[] = {
	AUO_SLOW_PARAM(the_first_write_that_can_drive_the_pins_waits, start_gen_params),
	KUNIT_CASE_SLOW(the_off_time_is_waited_in_prepare),
	KUNIT_CASE_SLOW(other_transfers_pass_at_any_time),
	AUO_SLOW_PARAM(the_client_is_given_back_on_every_path, interruption_gen_params),
	KUNIT_CASE_SLOW(repeated_calls_do_not_confuse_it),
	KUNIT_CASE_SLOW(without_vdd_the_output_does_not_start),
	KUNIT_CASE_SLOW(after_an_unseen_start_it_only_watches),
	KUNIT_CASE_SLOW(it_stays_off_without_a_reset_pin),
	KUNIT_CASE_SLOW(it_stays_off_for_a_follower),
	KUNIT_CASE_SLOW(it_stays_off_for_a_bridge_without_a_driver),
	KUNIT_CASE_SLOW(it_stays_off_for_an_unknown_bridge),
	KUNIT_CASE_SLOW(it_stays_off_on_request),
	{}
};

static struct kunit_suite gate_suite = {
	.name = "auo-lvds-gate",
	.init = auo_rig_init,
	.test_cases = gate_cases,
};

kunit_test_suite(gate_suite);
