// SPDX-License-Identifier: GPL-2.0-only
/* The device tree node: what is taken, what is refused, and what is waited for. */

#include <linux/media-bus-format.h>

#include "fixture.h"

static const struct mistake {
	const char *name;
	int model;
	enum auo_backlight light;
	const char *property, *string;
	u32 cells[4];
	size_t count;
	const char *message;
} mistakes[] = {
	{ "vesa-24", B170PW03, NO_BACKLIGHT, "data-mapping", "vesa-24", {}, 0,
	  "-EINVAL: data-mapping: expected jeida-18 or jeida-24" },
	{ "unknown mapping", B170PW03, NO_BACKLIGHT, "data-mapping", "jeida", {}, 0,
	  "-EINVAL: data-mapping: expected" },
	{ "empty mapping", B170PW03, NO_BACKLIGHT, "data-mapping", NULL, {}, 0,
	  "-EINVAL: data-mapping: expected" },
	{ "rotation", B170PW03, NO_BACKLIGHT, "rotation", NULL, { 45 }, 1,
	  "-EINVAL: rotation: expected 0, 90, 180 or 270" },
	{ "PWM on a CCFL", B170UW01, BOTH_PINS, "rotation", NULL, { 0 }, 1,
	  "-EINVAL: pwms: is for LED models" },
	{ "VLED on a CCFL", B170PW04, EXTERNAL, "backlight-supply", NULL,
	  { AUO_PHANDLE(PIN_VLED) }, 1, "-EINVAL: backlight-supply: is for LED models" },
	{ "two backlights", B173HW01, BOTH_PINS, "backlight", NULL, { AUO_CHIP }, 1,
	  "-EINVAL: backlight: expected either" },
	{ "no such PWM", B173HW01, BOTH_PINS, "pwms", NULL, { AUO_CHIP, 7, 1000000, 0 }, 4,
	  "-EINVAL: pwms: expected" },
	{ "no such LED_EN", B173HW01, NO_BACKLIGHT, "backlight-enable-gpios", NULL, { AUO_CHIP }, 1,
	  "-EINVAL: backlight-enable-gpios: expected" },
	{ "LED_EN beside a backlight", B173HW01, LED_EN_ALONE, "backlight", NULL, { AUO_CHIP }, 1,
	  "-EINVAL: backlight: expected either" },
	{ "VLED alone", B173HW01, NO_BACKLIGHT, "backlight-supply", NULL,
	  { AUO_PHANDLE(PIN_VLED) }, 1, "-EINVAL: backlight-supply: expected" },
	{ "VDD leads nowhere", B170PW03, NO_BACKLIGHT, "power-supply", NULL, { 0 }, 1,
	  "-ENODEV: power-supply: expected" },
	{ "backlight leads nowhere", B170PW03, NO_BACKLIGHT, "backlight", NULL, { 0 }, 1,
	  "-EINVAL: backlight: expected" },
	{ "no such GPIO", B170PW03, NO_BACKLIGHT, "enable-gpios", NULL, { AUO_CHIP }, 1,
	  "-EINVAL: enable-gpios: expected" },
	{ "any model, but no bus", B170PW03, NO_BACKLIGHT, "compatible", "auo,b17-lvds", {}, 0,
	  "-EINVAL: ddc-i2c-bus: expected" },
	{ "EDID supply, but no bus", B170PW03, NO_BACKLIGHT, "edid-supply", NULL,
	  { AUO_PHANDLE(PIN_EDID) }, 1, "-EINVAL: ddc-i2c-bus: expected" },
};

KUNIT_ARRAY_PARAM_DESC(mistake, mistakes, name);

static void mistake_is_named(struct kunit *test)
{
	const struct mistake *mistake = test->param_value;
	struct auo_rig *rig = test->priv;

	auo_describe(rig, &auo_specs[mistake->model], NULL, mistake->light);
	if (mistake->string)
		auo_set_string(rig, mistake->property, mistake->string);
	else
		auo_set_cells(rig, NULL, mistake->property, mistake->cells, mistake->count);

	KUNIT_EXPECT_FALSE(test, auo_try_probe(rig));
	auo_expect_log(rig, 1, mistake->message);
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);
}

#define ODD "dual-lvds-odd-pixels"
#define EVEN "dual-lvds-even-pixels"

static const struct ports {
	const char *name;
	const char *marks[2];
	bool valid;
} port_pairs[] = {
	{ "odd, even", { ODD, EVEN }, true },
	{ "even, odd", { EVEN, ODD }, true },
	{ "odd, odd", { ODD, ODD } },
	{ "odd, unmarked", { ODD } },
	{ "unmarked" },
};

KUNIT_ARRAY_PARAM_DESC(ports, port_pairs, name);

static void two_ports_must_be_marked(struct kunit *test)
{
	const struct ports *ports = test->param_value;
	struct auo_rig *rig = test->priv;
	u32 id;

	auo_describe(rig, &auo_specs[B170PW03], NULL, NO_BACKLIGHT);
	for (id = 0; id < 2; id++) {
		struct device_node *port = auo_add_child(rig, id ? "port@1" : "port@0");

		auo_set_cells(rig, port, "reg", &id, 1);
		if (ports->marks[id])
			auo_set_cells(rig, port, ports->marks[id], NULL, 0);
	}

	KUNIT_EXPECT_EQ(test, auo_try_probe(rig), ports->valid);
	auo_expect_log(rig, !ports->valid, ports->valid ? "" : "-EINVAL: ports: expected");
}

static const struct latecomer {
	const char *name;
	enum auo_fake fake;
} latecomers[] = {
	{ "VDD", FAKE_VDD },
	{ "VLED", FAKE_VLED },
	{ "EDID supply", FAKE_EDID },
	{ "GPIO", FAKE_GPIO },
	{ "PWM", FAKE_PWM },
	{ "backlight", FAKE_BACKLIGHT },
	{ "I2C", FAKE_I2C },
};

KUNIT_ARRAY_PARAM_DESC(latecomer, latecomers, name);

static void late_supplier_defers(struct kunit *test)
{
	const struct latecomer *late = test->param_value;
	struct auo_rig *rig = test->priv;

	rig->absent = BIT(late->fake);
	rig->pins.has_vled = true;
	auo_describe(rig, &auo_specs[B173HW01], NULL,
		     late->fake == FAKE_BACKLIGHT ? EXTERNAL : BOTH_PINS);
	auo_set(rig, "ddc-i2c-bus", AUO_CHIP);
	if (late->fake == FAKE_EDID)
		auo_set(rig, "edid-supply", AUO_PHANDLE(PIN_EDID));

	KUNIT_EXPECT_FALSE(test, auo_try_probe(rig));
	auo_expect_log(rig, 0, "");
	KUNIT_EXPECT_EQ(test, rig->pins.edges, 0);

	KUNIT_ASSERT_EQ(test, auo_fake_add(&rig->fakes, late->fake), 0);
	auo_probe(rig);
}

static void rotation_is_reported(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	auo_describe(rig, &auo_specs[B170PW03], NULL, NO_BACKLIGHT);
	auo_set(rig, "rotation", 270);
	auo_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->panel->funcs->get_orientation(rig->panel),
			DRM_MODE_PANEL_ORIENTATION_LEFT_UP);
}

static void jeida_24_is_offered_on_request(struct kunit *test)
{
	struct auo_rig *rig = test->priv;
	struct drm_display_info *info;

	auo_describe(rig, &auo_specs[B173HW01], NULL, NO_BACKLIGHT);
	auo_set_string(rig, "data-mapping", "jeida-24");
	auo_probe(rig);

	info = &auo_get_modes(rig)->display_info;
	KUNIT_ASSERT_EQ(test, info->num_bus_formats, 1);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0], MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA);
	KUNIT_EXPECT_EQ(test, info->bpc, 6);
}

static struct kunit_case probe_cases[] = {
	KUNIT_CASE_PARAM(mistake_is_named, mistake_gen_params),
	KUNIT_CASE_PARAM(two_ports_must_be_marked, ports_gen_params),
	AUO_SLOW_PARAM(late_supplier_defers, latecomer_gen_params),
	KUNIT_CASE(rotation_is_reported),
	KUNIT_CASE(jeida_24_is_offered_on_request),
	{}
};

static struct kunit_suite probe_suite = {
	.name = "auo-lvds-probe",
	.init = auo_rig_init,
	.test_cases = probe_cases,
};

kunit_test_suite(probe_suite);
