// SPDX-License-Identifier: GPL-2.0-only
/* Identification and modes from an EDID, built here to look like those of real units. */

#include <linux/prandom.h>

#include <drm/drm_property.h>

#include "auo-lvds-test.h"

#define ANY_MODEL	"auo,b17-lvds"
#define UNKNOWN		-1
#define DIGITAL_6_BIT	0x90
#define DISPLAYPORT	0x95

enum { PRODUCT = 10, INPUT = 20, DESCRIPTORS = 54, DESCRIPTOR_SIZE = 18, EXTENSIONS = 126 };

static u8 *descriptor(struct auo_rig *rig, unsigned int slot)
{
	return &rig->eeprom[DESCRIPTORS + slot * DESCRIPTOR_SIZE];
}

static void set_timing(struct auo_rig *rig, unsigned int slot, const struct auo_spec *spec, u32 khz,
		       u32 htotal, u32 vtotal, u8 front, u8 sync)
{
	u32 hblank = htotal - spec->width, vblank = vtotal - spec->height;
	const u8 bytes[DESCRIPTOR_SIZE] = {
		khz / 10, khz / 10 >> 8,
		spec->width, hblank, spec->width >> 8 << 4 | hblank >> 8,
		spec->height, vblank, spec->height >> 8 << 4 | vblank >> 8,
		front, sync, 0x31, [17] = 0x1a,
	};

	memcpy(descriptor(rig, slot), bytes, sizeof(bytes));
}

static void set_text(struct auo_rig *rig, unsigned int slot, const char *text)
{
	descriptor(rig, slot)[3] = EDID_DETAIL_MONITOR_STRING;
	memcpy(descriptor(rig, slot) + 5, text, 13);
}

static void set_checksum(struct auo_rig *rig)
{
	unsigned int i;

	rig->eeprom[EDID_LENGTH - 1] = 0;
	for (i = 0; i < EDID_LENGTH - 1; i++)
		rig->eeprom[EDID_LENGTH - 1] -= rig->eeprom[i];
}

static void write_edid(struct auo_rig *rig, const struct auo_spec *spec, u16 product,
		       const char *text)
{
	static const u8 start[] = {
		0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00, 0x06, 0xaf,
		[18] = 1, 4, DIGITAL_6_BIT, 38, 21, 120, 2,
	};

	memset(rig->eeprom, 0, EDID_LENGTH);
	memcpy(rig->eeprom, start, sizeof(start));
	rig->eeprom[PRODUCT] = product;
	rig->eeprom[PRODUCT + 1] = product >> 8;
	set_timing(rig, 0, spec, spec->preferred_khz + 100, spec->preferred_htotal,
		   spec->preferred_vtotal, 48, 32);
	if (text) {
		set_text(rig, 2, "AUO\n         ");
		set_text(rig, 3, text);
	}
	set_checksum(rig);
}

static void write_own_edid(struct auo_rig *rig, const struct auo_spec *spec)
{
	char text[14];

	snprintf(text, sizeof(text), "%s V0 \x0a", spec->name);
	write_edid(rig, spec, 0x1234, text);
}

static void describe(struct auo_rig *rig, const struct auo_spec *spec, const char *compatible)
{
	auo_describe(rig, spec, compatible, NO_LIGHT);
	auo_set(rig, "ddc-i2c-bus", AUO_CHIP);
	auo_set(rig, "edid-supply", AUO_PHANDLE(PIN_EDID));
}

static const struct unit {
	const char *name;
	u16 product;
	const char *text;
	int model;
	u8 input;
} units[] = {
	{ "B170PW03", 0x3487, "B170PW03 V4 \x0a", B170PW03 },
	{ "B170PW04", 0x4087, "B170PW04 V0 \x0a", B170PW04 },
	{ "B170UW01", 0x1088, "B170UW01 V0 \x0a", B170UW01 },
	{ "B173HW01", 0x109d, "B173HW01 V0 \x0a", B173HW01 },
	{ "B173HW02", 0x209d, "B173HW02 V0 \x0a", B173HW02 },
	{ "a new revision", 0x119d, "B173HW01 V1 \x0a", B173HW01 },
	{ "a bare name", 0x3987, "B170PW03\n    ", B170PW03 },
	{ "Dell, with a NUL", 0x3587, "AB123\0B170PW3", B170PW03 },
	{ "Dell, with a newline", 0x169d, "AB123\nB173HW1", B173HW01 },
	{ "Dell, cut off", 0x229d, "AB123\200B173HW0", B173HW02 },
	{ "Dell, cut off, with another's code", 0x159d, "AB123\200B173HW0", B173HW01 },
	{ "no name", 0x219d, NULL, B173HW02 },
	{ "no name, a new code", 0x119d, NULL, UNKNOWN },
	{ "no name, DisplayPort", 0x149d, NULL, UNKNOWN, DISPLAYPORT },
	{ "eDP, with our code", 0x109d, "B173HAN01.0 \x0a", UNKNOWN },
	{ "eDP, Dell", 0x109d, "AB123\200B173HAN", UNKNOWN },
	{ "a sibling", 0x6287, "B170PW06 V2 \x0a", UNKNOWN },
	{ "a longer name", 0x109d, "B173HW011 V0\n", UNKNOWN },
	{ "a name that goes on in binary", 0x109d, "B173HW01\377 V0\n", UNKNOWN },
};

KUNIT_ARRAY_PARAM_DESC(unit, units, name);

static void unit_is_identified(struct kunit *test)
{
	const struct unit *unit = test->param_value;
	const struct auo_spec *spec = &auo_specs[unit->model == UNKNOWN ? B173HW01 : unit->model];
	struct auo_rig *rig = test->priv;

	write_edid(rig, spec, unit->product, unit->text);
	rig->eeprom[INPUT] = unit->input ?: DIGITAL_6_BIT;
	set_checksum(rig);
	describe(rig, spec, ANY_MODEL);

	KUNIT_EXPECT_EQ(test, auo_try_probe(rig), unit->model != UNKNOWN);
	auo_expect_log(rig, 1, unit->model == UNKNOWN ? "unknown panel, AUO 0x" : spec->name);
	KUNIT_EXPECT_EQ(test, rig->rose[PIN_VDD], 0);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_EDID]);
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

	write_own_edid(rig, spec);
	rig->eeprom[damage->offset] ^= damage->flip;
	if (damage->fix_checksum)
		set_checksum(rig);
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

	write_edid(rig, spec, 0x219d, NULL);
	set_timing(rig, 0, spec, 94000, 2112, 1112, 48, 32);
	set_timing(rig, 1, spec, 141000, 2112, 1112, 65, 33);
	set_timing(rig, 2, spec, 141000, 2112, 1112, 64, 34);
	/* A built-in mode, but for its sync polarity. */
	set_timing(rig, 3, spec, 140000, 2100, 1102, 48, 32);
	set_checksum(rig);
	describe(rig, spec, NULL);
	auo_probe(rig);

	connector = auo_expect_legal_modes(rig);
	KUNIT_ASSERT_EQ(test, auo_count_modes(connector), ARRAY_SIZE(clocks));
	list_for_each_entry(mode, &connector->probed_modes, head)
		KUNIT_EXPECT_EQ(test, mode->clock, clocks[i++]);

	KUNIT_ASSERT_NOT_NULL(test, connector->edid_blob_ptr);
	KUNIT_EXPECT_EQ(test, memcmp(connector->edid_blob_ptr->data, rig->eeprom, EDID_LENGTH), 0);
}

/* The rig holds each power-up to the fitted model's off time, which is the longest. */
static void vdd_named_as_edid_supply_keeps_its_limits(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	write_own_edid(rig, &auo_specs[B173HW02]);
	describe(rig, &auo_specs[B173HW02], auo_specs[B173HW01].compatible);
	auo_set(rig, "edid-supply", AUO_PHANDLE(PIN_VDD));
	auo_probe(rig);
	auo_expect_log(rig, 1, "EDID is of a B173HW02, not a B173HW01");
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_VDD]);

	drm_panel_prepare(rig->panel);
	KUNIT_EXPECT_TRUE(test, rig->level[PIN_VDD]);
}

static void stuck_edid_supply_is_released_on_removal(struct kunit *test)
{
	struct auo_rig *rig = test->priv;

	write_own_edid(rig, &auo_specs[B173HW01]);
	describe(rig, &auo_specs[B173HW01], NULL);
	rig->failing_off = BIT(PIN_EDID);
	auo_probe(rig);
	auo_expect_log(rig, 1, "cannot switch EDID supply off");

	rig->failing_off = 0;
	auo_remove(rig);
	KUNIT_EXPECT_FALSE(test, rig->level[PIN_EDID]);
}

static void no_edid_yields_an_illegal_mode(struct kunit *test)
{
	struct auo_rig *rig = test->priv;
	unsigned int round, shown = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 128);

	for (round = 0; round < 150; round++) {
		const struct auo_spec *spec = &auo_specs[round % AUO_MODELS];
		/* Mostly the name survives, so that the timings get parsed. */
		u32 span = round % 4 ? DESCRIPTORS + 2 * DESCRIPTOR_SIZE : EDID_LENGTH;
		unsigned int changes = 1 << round % 7;

		write_own_edid(rig, spec);
		memcpy(descriptor(rig, 1), descriptor(rig, 0), DESCRIPTOR_SIZE);
		while (changes--) {
			u32 value = prandom_u32_state(&random);
			u32 first = round % 4 ? INPUT + 1 : 0;

			rig->eeprom[first + (value >> 8) % (span - first)] = value;
		}
		set_checksum(rig);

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
	KUNIT_CASE_PARAM(unit_is_identified, unit_gen_params),
	KUNIT_CASE_PARAM(damage_falls_back_to_the_named_model, damage_gen_params),
	KUNIT_CASE(first_legal_timing_is_preferred),
	KUNIT_CASE(vdd_named_as_edid_supply_keeps_its_limits),
	KUNIT_CASE(stuck_edid_supply_is_released_on_removal),
	KUNIT_CASE(no_edid_yields_an_illegal_mode),
	{}
};

static struct kunit_suite edid_suite = {
	.name = "auo-lvds-edid",
	.init = auo_rig_init,
	.test_cases = edid_cases,
};

kunit_test_suite(edid_suite);
