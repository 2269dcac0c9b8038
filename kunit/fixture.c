// SPDX-License-Identifier: GPL-2.0-only

#include <linux/delay.h>
#include <linux/kmsg_dump.h>
#include <linux/module.h>
#include <linux/of_platform.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include <kunit/device.h>

#include "fixture.h"
#ifdef AUO_LVDS_OUT_OF_TREE
#include "extras/parameters.h"
#endif

#define PANEL_NAME "auo-lvds-test"

static bool virtual_clock;
module_param(virtual_clock, bool, 0444);
MODULE_PARM_DESC(virtual_clock, "Sleeps are exact and cost no time, so check maxima and search too");

void auo_needs_virtual_clock(struct kunit *test, const char *why)
{
	if (!virtual_clock)
		kunit_skip(test, "%s, so it needs virtual_clock=1", why);
}

/* A property of @np, or of the panel's node. A later one replaces an earlier. */
void auo_set_cells(struct auo_rig *rig, struct device_node *np, const char *name, const u32 *cells,
		   size_t count)
{
	auo_nodes_set_cells(&rig->panel_nodes, np ?: rig->node, name, cells, count);
}

void auo_set_string(struct auo_rig *rig, const char *name, const char *value)
{
	auo_nodes_set_string(&rig->panel_nodes, rig->node, name, value);
}

struct device_node *auo_add_child(struct auo_rig *rig, const char *name)
{
	return auo_nodes_add(&rig->panel_nodes, rig->node, name);
}

static void remove_panel(void *rig)
{
	auo_remove(rig);
}

static void add_suppliers(struct auo_rig *rig)
{
	static const char * const names[] = { "fake-vdd", "fake-vled", "fake-edid" };
	static const u32 gpio_cells = 2, pwm_cells = 3;
	struct auo_nodes *set = &rig->supplier_nodes;
	struct kunit *test = rig->test;
	struct device_node *chip;
	unsigned int i;

	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, auo_nodes_drop, set), 0);
	chip = auo_nodes_add(set, NULL, "fake-chip");
	auo_nodes_set_cells(set, chip, "#gpio-cells", &gpio_cells, 1);
	auo_nodes_set_cells(set, chip, "#pwm-cells", &pwm_cells, 1);
	for (i = 0; i < AUO_RAILS; i++) {
		struct device_node *np = auo_nodes_add(set, NULL, names[i]);

		auo_nodes_set_cells(set, np, "startup-delay-us", &rig->fakes.ramp_us[i], 1);
		if (rig->boot_on)
			auo_nodes_set_cells(set, np, "regulator-boot-on", NULL, 0);
		rig->fakes.rail_nodes[i] = np;
	}
	auo_nodes_apply(set);

	chip->phandle = AUO_CHIP;
	for (i = 0; i < AUO_RAILS; i++)
		rig->fakes.rail_nodes[i]->phandle = AUO_PHANDLE(i);

	rig->fakes.dev = kunit_device_register(test, "auo-lvds-fakes");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->fakes.dev);
	device_set_node(rig->fakes.dev, of_fwnode_handle(chip));
	dev_set_drvdata(rig->fakes.dev, &rig->fakes);

	for (i = 0; i < AUO_FAKES; i++)
		if (!(rig->absent & BIT(i)))
			KUNIT_ASSERT_EQ(test, auo_fake_add(&rig->fakes, i), 0);

	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_panel, rig), 0);
}

/* Begin the node of a board with @spec fitted. The rig's fields are set up before this. */
void auo_describe(struct auo_rig *rig, const struct auo_spec *spec, const char *compatible,
		  enum auo_backlight light)
{
	rig->pins.spec = spec;
	rig->pins.light = light;
	if (!rig->fakes.dev)
		add_suppliers(rig);

	rig->node = auo_nodes_add(&rig->panel_nodes, NULL, PANEL_NAME);
	auo_set_string(rig, "compatible", compatible ?: spec->compatible);
	auo_set(rig, "power-supply", AUO_PHANDLE(PIN_VDD));

	if (light == EXTERNAL)
		auo_set(rig, "backlight", AUO_CHIP);
	if (light == BOTH_PINS || light == PWM_ALONE)
		auo_set(rig, "pwms", AUO_CHIP, 0, 1000000, rig->fakes.pwm_inverter);
	if (light == BOTH_PINS || light == LED_EN_ALONE)
		auo_set(rig, "backlight-enable-gpios", AUO_CHIP, PIN_LED_EN, 0);
	if (rig->pins.has_vled)
		auo_set(rig, "backlight-supply", AUO_PHANDLE(PIN_VLED));
}

/* Append what the driver has logged since the last call. */
static void read_log(struct auo_rig *rig)
{
	static struct kmsg_dump_iter iterator;
	size_t length;
	char line[256];

	while (kmsg_dump_get_line(&iterator, false, line, sizeof(line) - 1, &length)) {
		line[length] = '\0';
		/* On a real clock the video or VDD can be late, and the driver rightly says so. */
		if (!virtual_clock && strstr(line, " ms window"))
			continue;

		/* The driver core adds a line of its own to a failed probe. */
		if (strstr(line, "panel-auo-lvds " PANEL_NAME ": ") &&
		    !strstr(line, "probe with driver")) {
			strlcat(rig->log, line, sizeof(rig->log));
			rig->log_lines++;
		}
	}
}

static void clear_log(struct auo_rig *rig)
{
	read_log(rig);
	rig->log[0] = '\0';
	rig->log_lines = 0;
}

void auo_expect_log(struct auo_rig *rig, unsigned int lines, const char *text)
{
	read_log(rig);
	KUNIT_EXPECT_EQ_MSG(rig->test, rig->log_lines, lines, "the log is: %s", rig->log);
	KUNIT_EXPECT_TRUE_MSG(rig->test, strstr(rig->log, text), "no '%s' in: %s", text, rig->log);
	clear_log(rig);
}

/* Returns whether the driver bound. Called again, it retries a deferred probe. */
bool auo_try_probe(struct auo_rig *rig)
{
	struct drm_panel *panel;

	clear_log(rig);
	if (rig->pdev) {
		KUNIT_ASSERT_GE(rig->test, device_attach(&rig->pdev->dev), 0);
	} else {
		auo_nodes_apply(&rig->panel_nodes);
		of_node_clear_flag(rig->node, OF_POPULATED);
		rig->pdev = of_platform_device_create(rig->node, PANEL_NAME, NULL);
		KUNIT_ASSERT_NOT_NULL(rig->test, rig->pdev);
	}
	wait_for_device_probe();

	panel = of_drm_find_panel(rig->node);
	rig->panel = IS_ERR(panel) ? NULL : panel;
	rig->backlight = rig->fakes.backlight;
	if (rig->panel && rig->pins.light != NO_BACKLIGHT && rig->pins.light != EXTERNAL) {
		rig->backlight = backlight_device_get_by_name(PANEL_NAME);
		KUNIT_ASSERT_NOT_NULL(rig->test, rig->backlight);
		put_device(&rig->backlight->dev);
	}

	return rig->panel;
}

void auo_probe(struct auo_rig *rig)
{
	KUNIT_ASSERT_TRUE(rig->test, auo_try_probe(rig));
}

/* However a case ends, removal has to leave everything off. */
void auo_remove(struct auo_rig *rig)
{
	rig->fakes.failing_on = 0;
	rig->fakes.failing_off = 0;
	rig->pins.lasting_video = true;

	if (rig->panel)
		drm_panel_put(rig->panel);
	if (rig->pdev)
		of_platform_device_destroy(&rig->pdev->dev, NULL);
	auo_nodes_drop(&rig->panel_nodes);
	rig->panel = NULL;
	rig->pdev = NULL;

	rig->pins.lasting_video = false;
	rig->pins.level[PIN_VIDEO] = false;
	KUNIT_EXPECT_TRUE(rig->test, auo_all_are_low(&rig->pins));
}

/* As a bootloader would: these @pins have been high, and the others low, for long. */
void auo_leave_on(struct auo_rig *rig, unsigned long pins)
{
	struct backlight_device *external = rig->fakes.backlight;
	unsigned int pin;

	rig->pins.unjudged = true;
	external->props.brightness = 100;
	if (pins & BIT(PIN_LED_EN))
		backlight_enable(external);
	else
		backlight_disable(external);
	rig->pins.unjudged = false;

	for (pin = 0; pin < AUO_PINS; pin++) {
		rig->pins.level[pin] = pins & BIT(pin);
		rig->pins.rose[pin] = -NSEC_PER_SEC;
		rig->pins.fell[pin] = pins & BIT(pin) ? -2 * NSEC_PER_SEC : -NSEC_PER_SEC;
	}
	rig->pins.edges = 0;
	rig->pins.loose_video = pins & BIT(PIN_VDD);
	rig->fakes.pwm = (struct pwm_state) {
		.period = 1000000,
		.duty_cycle = 527500,
		.enabled = pins & BIT(PIN_PWM),
	};
}

/* After enable, unless the driver has promised the light by then. It may rightly not come. */
void auo_await_light(struct auo_rig *rig)
{
#ifdef AUO_LVDS_OUT_OF_TREE
	unsigned int tries = 4 + rig->pins.spec->video_to_light / 220000;

	if (!auo_parameter(rig, "defer_backlight"))
		return;

	do
		msleep(220);
	while (--tries && !auo_is_lit(&rig->pins));
#endif
}

void auo_turn_on(struct auo_rig *rig)
{
	drm_panel_prepare(rig->panel);
	/* A transmitter restarts whatever video it finds. */
	auo_pin_set(&rig->pins, PIN_VIDEO, false);
	auo_pin_set(&rig->pins, PIN_VIDEO, true);
	drm_panel_enable(rig->panel);
	auo_await_light(rig);
}

void auo_turn_off(struct auo_rig *rig)
{
	drm_panel_disable(rig->panel);
	auo_pin_set(&rig->pins, PIN_VIDEO, false);
	drm_panel_unprepare(rig->panel);
}

void auo_expect_cycle(struct auo_rig *rig)
{
	auo_turn_on(rig);
	KUNIT_EXPECT_EQ(rig->test, auo_is_lit(&rig->pins), rig->pins.light != NO_BACKLIGHT);
	auo_turn_off(rig);
	KUNIT_EXPECT_TRUE(rig->test, auo_all_are_low(&rig->pins));
}

/* What holds for every connector: legal modes, each once, the first preferred. */
struct drm_connector *auo_expect_legal_modes(struct auo_rig *rig)
{
	struct drm_connector *connector = auo_get_modes(rig);
	const struct drm_display_info *info = &connector->display_info;
	struct drm_display_mode *mode, *other;
	struct kunit *test = rig->test;

	list_for_each_entry(mode, &connector->probed_modes, head) {
		KUNIT_EXPECT_TRUE_MSG(test, auo_mode_is_legal(rig->pins.spec, mode), DRM_MODE_FMT,
				      DRM_MODE_ARG(mode));
		KUNIT_EXPECT_EQ(test, !!(mode->type & DRM_MODE_TYPE_PREFERRED),
				mode == auo_first_mode(connector));
		list_for_each_entry(other, &connector->probed_modes, head)
			KUNIT_EXPECT_EQ(test, drm_mode_match(mode, other, DRM_MODE_MATCH_TIMINGS |
							     DRM_MODE_MATCH_CLOCK), mode == other);
	}

	KUNIT_EXPECT_EQ(test, connector->connector_type, DRM_MODE_CONNECTOR_LVDS);
	KUNIT_EXPECT_EQ(test, info->bpc, rig->pins.spec->bpc);
	KUNIT_EXPECT_EQ(test, info->width_mm, rig->pins.spec->width_mm);
	KUNIT_EXPECT_EQ(test, info->height_mm, rig->pins.spec->height_mm);
	KUNIT_EXPECT_EQ(test, info->bus_flags, DRM_BUS_FLAG_DE_HIGH);
	KUNIT_ASSERT_EQ(test, info->num_bus_formats, 1);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0], rig->pins.spec->bus_format);

	return connector;
}

/* A connector with the panel's modes on it; it goes away with the panel. */
struct drm_connector *auo_get_modes(struct auo_rig *rig)
{
	static const struct drm_driver driver = { .driver_features = DRIVER_MODESET };
	static const struct drm_connector_funcs funcs = {};
	struct kunit *test = rig->test;
	struct controller {
		struct drm_device drm;
		struct drm_connector connector;
	} *controller;
	struct drm_connector *connector;
	int count;

	controller = devm_drm_dev_alloc(&rig->pdev->dev, &driver, struct controller, drm);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, controller);
	connector = &controller->connector;
	KUNIT_ASSERT_EQ(test, drmm_mode_config_init(&controller->drm), 0);
	KUNIT_ASSERT_EQ(test, drmm_connector_init(&controller->drm, connector, &funcs,
						  rig->panel->connector_type, NULL), 0);

	mutex_lock(&controller->drm.mode_config.mutex);
	count = drm_panel_get_modes(rig->panel, connector);
	mutex_unlock(&controller->drm.mode_config.mutex);

	KUNIT_ASSERT_GT(test, count, 0);
	KUNIT_EXPECT_EQ(test, count, auo_count_modes(connector));

	return connector;
}

unsigned int auo_count_modes(struct drm_connector *connector)
{
	struct drm_display_mode *mode;
	unsigned int count = 0;

	list_for_each_entry(mode, &connector->probed_modes, head)
		count++;

	return count;
}

int auo_rig_init(struct kunit *test)
{
	struct auo_rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	if (!rig)
		return -ENOMEM;

	rig->test = test;
	rig->pins.test = test;
	rig->pins.minima_only = !virtual_clock;
	rig->fakes.pins = &rig->pins;
	rig->supplier_nodes.test = test;
	rig->panel_nodes.test = test;
	test->priv = rig;

	return 0;
}

MODULE_DESCRIPTION("KUnit tests for the AUO LVDS panels");
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_LICENSE("GPL");
