// SPDX-License-Identifier: GPL-2.0-only
/* Writes a panel's device tree node, lets the driver bind to it, and reads its log. */

#include <linux/kmsg_dump.h>
#include <linux/module.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include <kunit/device.h>

#include "auo-lvds-test.h"

#define PANEL_NAME "auo-lvds-test"

static struct device_node *add_node(struct auo_rig *rig, struct auo_nodes *set,
				    struct device_node *parent, const char *name)
{
	struct device_node *root = of_find_node_by_path("/");
	struct device_node *np;

	if (!root)
		kunit_skip(rig->test, "there is no device tree");

	KUNIT_ASSERT_LT(rig->test, set->count, ARRAY_SIZE(set->nodes));
	if (!set->count)
		of_changeset_init(&set->changes);

	np = of_changeset_create_node(&set->changes, parent ?: root, name);
	of_node_put(root);
	KUNIT_ASSERT_NOT_NULL(rig->test, np);
	set->nodes[set->count++] = np;

	/* We make the devices ourselves, and fw_devlink must not wait for any. */
	of_node_set_flag(np, OF_POPULATED);
	fwnode_dev_initialized(of_fwnode_handle(np), true);

	return np;
}

static void *add_property(struct auo_rig *rig, struct auo_nodes *set, struct device_node *np,
			  const char *name, size_t length)
{
	struct property *property = kzalloc(sizeof(*property), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, property);
	property->name = kstrdup(name, GFP_KERNEL);
	property->value = kzalloc(length + 1, GFP_KERNEL);
	property->length = length;
	KUNIT_ASSERT_TRUE(rig->test, property->name && property->value);
	KUNIT_ASSERT_EQ(rig->test, of_changeset_update_property(&set->changes, np, property), 0);

	return property->value;
}

static void add_cells(struct auo_rig *rig, struct auo_nodes *set, struct device_node *np,
		      const char *name, const u32 *cells, size_t count)
{
	__be32 *value = add_property(rig, set, np, name, count * sizeof(*value));

	while (count--)
		value[count] = cpu_to_be32(cells[count]);
}

static void apply_nodes(struct auo_rig *rig, struct auo_nodes *set)
{
	KUNIT_ASSERT_EQ(rig->test, of_changeset_apply(&set->changes), 0);
	set->applied = true;
}

static void drop_nodes(void *data)
{
	struct auo_nodes *set = data;

	if (set->applied)
		of_changeset_revert(&set->changes);
	if (set->count)
		of_changeset_destroy(&set->changes);
	while (set->count)
		of_node_put(set->nodes[--set->count]);
	set->applied = false;
}

/* A property of @np, or of the panel's node. A later one replaces an earlier. */
void auo_set_cells(struct auo_rig *rig, struct device_node *np, const char *name, const u32 *cells,
		   size_t count)
{
	add_cells(rig, &rig->panel_nodes, np ?: rig->node, name, cells, count);
}

void auo_set_string(struct auo_rig *rig, const char *name, const char *value)
{
	size_t size = strlen(value) + 1;

	memcpy(add_property(rig, &rig->panel_nodes, rig->node, name, size), value, size);
}

struct device_node *auo_add_child(struct auo_rig *rig, const char *name)
{
	return add_node(rig, &rig->panel_nodes, rig->node, name);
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

	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, drop_nodes, set), 0);
	chip = add_node(rig, set, NULL, "fake-chip");
	add_cells(rig, set, chip, "#gpio-cells", &gpio_cells, 1);
	add_cells(rig, set, chip, "#pwm-cells", &pwm_cells, 1);
	for (i = 0; i < AUO_RAILS; i++) {
		rig->rail_nodes[i] = add_node(rig, set, NULL, names[i]);
		add_cells(rig, set, rig->rail_nodes[i], "startup-delay-us", &rig->ramp_us[i], 1);
	}
	apply_nodes(rig, set);

	chip->phandle = AUO_CHIP;
	for (i = 0; i < AUO_RAILS; i++)
		rig->rail_nodes[i]->phandle = AUO_PHANDLE(i);

	rig->fakes = kunit_device_register(test, "auo-lvds-fakes");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->fakes);
	device_set_node(rig->fakes, of_fwnode_handle(chip));
	dev_set_drvdata(rig->fakes, rig);

	for (i = 0; i < AUO_FAKES; i++)
		if (!(rig->absent & BIT(i)))
			auo_fake_add(rig, i);

	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_panel, rig), 0);
}

/* Begin the node of a board with @spec fitted. The rig's fields are set up before this. */
void auo_describe(struct auo_rig *rig, const struct auo_spec *spec, const char *compatible,
		  enum auo_light light)
{
	rig->spec = spec;
	rig->light = light;
	if (!rig->fakes)
		add_suppliers(rig);

	rig->node = add_node(rig, &rig->panel_nodes, NULL, PANEL_NAME);
	auo_set_string(rig, "compatible", compatible ?: spec->compatible);
	auo_set(rig, "power-supply", AUO_PHANDLE(PIN_VDD));

	if (light == EXTERNAL_LIGHT)
		auo_set(rig, "backlight", AUO_CHIP);
	if (light == OWN_LIGHT) {
		auo_set(rig, "pwms", AUO_CHIP, 0, 1000000, rig->pwm_inverter);
		auo_set(rig, "backlight-enable-gpios", AUO_CHIP, PIN_LED_EN, 0);
	}
	if (rig->has_vled)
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
		apply_nodes(rig, &rig->panel_nodes);
		of_node_clear_flag(rig->node, OF_POPULATED);
		rig->pdev = of_platform_device_create(rig->node, PANEL_NAME, NULL);
		KUNIT_ASSERT_NOT_NULL(rig->test, rig->pdev);
	}
	wait_for_device_probe();

	panel = of_drm_find_panel(rig->node);
	rig->panel = IS_ERR(panel) ? NULL : panel;
	if (rig->panel && rig->light == OWN_LIGHT) {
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
	rig->failing_on = 0;
	rig->failing_off = 0;
	rig->loose_video = true;

	if (rig->panel)
		drm_panel_put(rig->panel);
	if (rig->pdev)
		of_platform_device_destroy(&rig->pdev->dev, NULL);
	drop_nodes(&rig->panel_nodes);
	rig->panel = NULL;
	rig->pdev = NULL;

	rig->level[PIN_VIDEO] = false;
	KUNIT_EXPECT_NULL(rig->test, memchr_inv(rig->level, 0, sizeof(rig->level)));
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
	test->priv = rig;

	return 0;
}

MODULE_DESCRIPTION("KUnit tests for the AUO LVDS panels");
MODULE_SOFTDEP("pre: panel-auo-lvds");
MODULE_LICENSE("GPL");
