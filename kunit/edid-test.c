// SPDX-License-Identifier: GPL-2.0-only
/* Identification and modes from the EEPROM. */

#include <linux/prandom.h>

#include <drm/drm_property.h>

#include "edid-block.h"
#include "fixture.h"

#define ANY_MODEL	"auo,b17-lvds"

static void describe(struct auo_rig *rig, const struct auo_spec *spec, const char *compatible)
{
	auo_describe(rig, spec, compatible, NO_BACKLIGHT);
	auo_set(rig, "ddc-i2c-bus", AUO_CHIP);
	auo_set(rig, "edid-supply", AUO_PHANDLE(PIN_EDID));
}

KUNIT_ARRAY_PARAM_DESC(spec, auo_specs, name);

static void model_is_identified(struct kunit *test)
{
	const struct auo_spec *spec = test->param_value;
	struct auo_rig *rig = test->priv;

	auo_write_own_edid(rig->fakes.eeprom, spec);
	describe(rig, spec, ANY_MODEL);
	KUNIT_EXPECT_EQ(test, auo_try_probe(rig), spec->is_b17);
	auo_expect_log(rig, 1, spec->name);
	auo_remove(rig);

	describe(rig, spec, NULL);
	auo_probe(rig);
	auo_expect_log(rig, 0, "");
	KUNIT_EXPECT_EQ(test, rig->pins.rose[PIN_VDD], 0);
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_EDID]);
}

static const struct bad_bus {
	const char *name;
	bool named, on_vdd;
	unsigned int lost, garbled, reads;
	const char *message;
} bad_buses[] = {
	{ "one lost", true, false, 1, 0, 2, "-ENXIO; a later try worked" },
	{ "one garbled, on VDD", true, true, 0, 1, 2, "version; a later try worked" },
	{ "no room for a third, on VDD", true, true, 0, 2, 2, "assuming a B173HW02" },
	{ "another power-up, on VDD", false, true, 0, 3, 4, "version; a later try worked" },
	{ "no EEPROM, named", true, true, 99, 0, 4, "assuming a B173HW02" },
	{ "no EEPROM", false, false, 99, 0, 12, "-EINVAL: EDID cannot be read: -ENXIO" },
};

KUNIT_ARRAY_PARAM_DESC(bad_bus, bad_buses, name);

static void bad_read_is_tried_again(struct kunit *test)
{
	const struct bad_bus *bus = test->param_value;
	struct auo_rig *rig = test->priv;
	bool bound;

	if (bus->on_vdd)
		auo_needs_virtual_clock(test, "the reads have to fit VDD's window");

	auo_write_own_edid(rig->fakes.eeprom, &auo_specs[B173HW02]);
	rig->fakes.lost_reads = bus->lost;
	rig->fakes.garbled_reads = bus->garbled;
	describe(rig, &auo_specs[B173HW02], bus->named ? NULL : ANY_MODEL);
	if (bus->on_vdd)
		auo_set(rig, "edid-supply", AUO_PHANDLE(PIN_VDD));

	bound = auo_try_probe(rig);
	KUNIT_EXPECT_EQ(test, bound, bus->named || bus->lost < bus->reads);
	KUNIT_EXPECT_EQ(test, rig->fakes.reads, bus->reads);
	auo_expect_log(rig, 1 + (bound && !bus->named), bus->message);
	KUNIT_EXPECT_TRUE(test, auo_all_are_low(&rig->pins));
	KUNIT_EXPECT_LE(test, ktime_ms_delta(rig->pins.fell[PIN_VDD], rig->pins.rose[PIN_VDD]), 45);
}

static const struct damage {
	const char *name;
	unsigned int offset;
	u8 flip;
	bool fix_checksum;
	const char *message;
} damages[] = {
	{ "header", 1, 0x01, true, "EDID is corrupt: bad header" },
	{ "checksum", 40, 0x01, false, "EDID is corrupt: bad checksum" },
	{ "extension count", EXTENSIONS, 0x01, false, "EDID is corrupt: bad checksum" },
	{ "vendor", 9, 0x01, true, "unknown panel, AUN 0x1234 \"B173HW01 V0 \"" },
	{ "a true extension count", EXTENSIONS, 0x01, true },
};

KUNIT_ARRAY_PARAM_DESC(damage, damages, name);

static void damage_falls_back_to_the_named_model(struct kunit *test)
{
	const struct auo_spec *spec = &auo_specs[B173HW01];
	const struct damage *damage = test->param_value;
	struct auo_rig *rig = test->priv;
	struct drm_connector *connector;

	auo_write_own_edid(rig->fakes.eeprom, spec);
	rig->fakes.eeprom[damage->offset] ^= damage->flip;
	if (damage->fix_checksum)
		auo_set_checksum(rig->fakes.eeprom);
	describe(rig, spec, NULL);
	auo_probe(rig);
	auo_expect_log(rig, !!damage->message, damage->message ?: "");

	connector = auo_expect_legal_modes(rig);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->clock, damage->message ? 142400 : 142500);
	KUNIT_EXPECT_EQ(test, !connector->edid_blob_ptr, !!damage->message);
}

static void first_legal_timing_is_preferred(struct kunit *test)
{
	static const int clocks[] = { 141000, 140000, 148500, 116000 };
	const struct auo_spec *spec = &auo_specs[B173HW02];
	struct auo_rig *rig = test->priv;
	struct drm_connector *connector;
	struct drm_display_mode *mode;
	unsigned int i = 0;

	auo_write_edid(rig->fakes.eeprom, spec, 0x219d, NULL);
	auo_set_timing(rig->fakes.eeprom, 0, spec, 94000, 2112, 1112, 48, 32);
	auo_set_timing(rig->fakes.eeprom, 1, spec, 141000, 2112, 1112, 65, 33);
	auo_set_timing(rig->fakes.eeprom, 2, spec, 141000, 2112, 1112, 64, 34);
	/* A built-in mode, but for its sync polarity. */
	auo_set_timing(rig->fakes.eeprom, 3, spec, 140000, 2100, 1102, 48, 32);
	auo_set_checksum(rig->fakes.eeprom);
	describe(rig, spec, NULL);
	auo_probe(rig);

	connector = auo_expect_legal_modes(rig);
	KUNIT_ASSERT_EQ(test, auo_count_modes(connector), ARRAY_SIZE(clocks));
	list_for_each_entry(mode, &connector->probed_modes, head)
		KUNIT_EXPECT_EQ(test, mode->clock, clocks[i++]);

	KUNIT_ASSERT_NOT_NULL(test, connector->edid_blob_ptr);
	KUNIT_EXPECT_FALSE(test, memcmp(connector->edid_blob_ptr->data, rig->fakes.eeprom,
					EDID_LENGTH));
}

/* The rig holds each power-up to the fitted model's off time, which is the longest. */
static void vdd_named_as_edid_supply_keeps_its_limits(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	auo_needs_virtual_clock(test, "the read has to fit VDD's window");
	auo_write_own_edid(rig->fakes.eeprom, &auo_specs[B173HW02]);
	describe(rig, &auo_specs[B173HW02], auo_specs[B173HW01].compatible);
	auo_set(rig, "edid-supply", AUO_PHANDLE(PIN_VDD));
	auo_probe(rig);
	auo_expect_log(rig, 1, "EDID is of a B173HW02, not a B173HW01");
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_VDD]);

	drm_panel_prepare(rig->panel);
	KUNIT_EXPECT_TRUE(test, rig->pins.level[PIN_VDD]);
}

static void stuck_edid_supply_is_released_on_removal(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	auo_write_own_edid(rig->fakes.eeprom, &auo_specs[B173HW01]);
	describe(rig, &auo_specs[B173HW01], NULL);
	rig->fakes.failing_off = BIT(PIN_EDID);
	auo_probe(rig);
	auo_expect_log(rig, 1, "cannot switch EDID supply off");

	rig->fakes.failing_off = 0;
	auo_remove(rig);
	KUNIT_EXPECT_FALSE(test, rig->pins.level[PIN_EDID]);
}

static void no_edid_yields_an_illegal_mode(struct kunit *test)
{
	struct auo_rig *rig = test->priv;
	unsigned int round, shown = 0;
	struct rnd_state random;

	auo_needs_virtual_clock(test, "it is a long search");
	prandom_seed_state(&random, 128);

	for (round = 0; round < 150; round++) {
		const struct auo_spec *spec = &auo_specs[round % AUO_MODELS];
		/* Mostly the name survives, so that the timings get parsed. */
		u32 span = round % 4 ? DESCRIPTORS + 2 * DESCRIPTOR_SIZE : EDID_LENGTH;
		unsigned int changes = 1 << round % 7;

		auo_write_own_edid(rig->fakes.eeprom, spec);
		memcpy(&rig->fakes.eeprom[DESCRIPTORS + DESCRIPTOR_SIZE],
		       &rig->fakes.eeprom[DESCRIPTORS], DESCRIPTOR_SIZE);
		while (changes--) {
			u32 value = prandom_u32_state(&random);
			u32 first = round % 4 ? INPUT + 1 : 0;

			rig->fakes.eeprom[first + (value >> 8) % (span - first)] = value;
		}
		auo_set_checksum(rig->fakes.eeprom);

		describe(rig, spec, NULL);
		auo_probe(rig);
		shown += !!auo_expect_legal_modes(rig)->edid_blob_ptr;
		auo_remove(rig);
	}

	/* Both outcomes were tried. */
	KUNIT_EXPECT_GT(test, shown, 10);
	KUNIT_EXPECT_LT(test, shown, round - 10);
}

static struct kunit_case edid_cases[] = {
	KUNIT_CASE_PARAM(model_is_identified, spec_gen_params),
	AUO_SLOW_PARAM(bad_read_is_tried_again, bad_bus_gen_params),
	KUNIT_CASE_PARAM(damage_falls_back_to_the_named_model, damage_gen_params),
	KUNIT_CASE(first_legal_timing_is_preferred),
	KUNIT_CASE_SLOW(vdd_named_as_edid_supply_keeps_its_limits),
	KUNIT_CASE(stuck_edid_supply_is_released_on_removal),
	KUNIT_CASE_SLOW(no_edid_yields_an_illegal_mode),
	{}
};

static struct kunit_suite edid_suite = {
	.name = "auo-lvds-edid",
	.init = auo_rig_init,
	.test_cases = edid_cases,
};

kunit_test_suite(edid_suite);
