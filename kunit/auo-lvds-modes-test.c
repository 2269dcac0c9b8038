// SPDX-License-Identifier: GPL-2.0-only
/* The built-in modes, and a board's panel-timing. */

#include <linux/prandom.h>

#include <video/display_timing.h>

#include "auo-lvds-test.h"

#define HINT "counts per channel"

enum { CLOCK, HACTIVE, HFRONT, HSYNC, HBACK, VACTIVE, VFRONT, VSYNC, VBACK, FIGURES };

static const char * const figure_names[FIGURES] = {
	"clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch",
	"vactive", "vfront-porch", "vsync-len", "vback-porch",
};

KUNIT_ARRAY_PARAM_DESC(spec, auo_specs, name);

static struct device_node *describe_timing(struct auo_rig *rig, const struct auo_spec *spec,
					   const u32 *figures)
{
	struct device_node *timing;
	unsigned int i;

	auo_describe(rig, spec, NULL, NO_LIGHT);
	timing = auo_add_child(rig, "panel-timing");
	for (i = 0; i < FIGURES; i++)
		auo_set_cells(rig, timing, figure_names[i], &figures[i], 1);

	return timing;
}

static struct drm_connector *probe_modes(struct auo_rig *rig)
{
	auo_probe(rig);

	return auo_expect_legal_modes(rig);
}

static void built_in_modes_suit_every_transmitter(struct kunit *test)
{
	const struct auo_spec *spec = test->param_value;
	struct auo_rig *rig = test->priv;
	bool has_148500 = false, has_50_hz = false;
	struct drm_connector *connector;
	struct drm_display_mode *mode;

	auo_describe(rig, spec, NULL, NO_LIGHT);
	connector = probe_modes(rig);

	mode = auo_first_mode(connector);
	KUNIT_EXPECT_EQ(test, mode->clock, spec->preferred_khz);
	KUNIT_EXPECT_EQ(test, mode->htotal, spec->preferred_htotal);
	KUNIT_EXPECT_EQ(test, mode->vtotal, spec->preferred_vtotal);

	list_for_each_entry(mode, &connector->probed_modes, head) {
		KUNIT_EXPECT_LE(test, mode->hsync_start - mode->hdisplay, 510);
		KUNIT_EXPECT_LE(test, mode->hsync_end - mode->hsync_start, 254);
		KUNIT_EXPECT_LE(test, mode->htotal - mode->hsync_end, 510);
		KUNIT_EXPECT_GE(test, mode->htotal - mode->hsync_start, 45);
		KUNIT_EXPECT_GE(test, mode->vsync_start - mode->vdisplay, 2);
		KUNIT_EXPECT_GE(test, mode->vsync_end - mode->vsync_start, 1);
		KUNIT_EXPECT_GE(test, mode->vtotal - mode->vsync_end, 3);
		KUNIT_EXPECT_LE(test, mode->vtotal - mode->vdisplay, 255);
		has_148500 |= mode->clock == 148500 && drm_mode_vrefresh(mode) == 60;
		has_50_hz |= drm_mode_vrefresh(mode) == 50;
	}
	KUNIT_EXPECT_EQ(test, has_148500, spec->width == 1920);
	KUNIT_EXPECT_EQ(test, has_50_hz, spec->width == 1920);
}

static void get_timings_gives_the_ranges(struct kunit *test)
{
	const struct auo_spec *spec = test->param_value;
	struct auo_rig *rig = test->priv;
	struct display_timing t;

	auo_describe(rig, spec, NULL, NO_LIGHT);
	auo_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->panel->funcs->get_timings(rig->panel, 0, NULL), 1);
	KUNIT_ASSERT_EQ(test, rig->panel->funcs->get_timings(rig->panel, 1, &t), 1);

	KUNIT_EXPECT_GE(test, t.pixelclock.min, spec->min_khz * 1000);
	KUNIT_EXPECT_EQ(test, t.pixelclock.typ, spec->preferred_khz * 1000);
	KUNIT_EXPECT_EQ(test, t.pixelclock.max, spec->max_khz * 1000);
	KUNIT_EXPECT_EQ(test, t.hactive.min + t.hfront_porch.min + t.hsync_len.min +
			t.hback_porch.min, spec->min_htotal);
	KUNIT_EXPECT_EQ(test, t.hactive.max + t.hfront_porch.max + t.hsync_len.max +
			t.hback_porch.max, spec->max_htotal ?: U16_MAX);
	KUNIT_EXPECT_EQ(test, t.vactive.min + t.vfront_porch.min + t.vsync_len.min +
			t.vback_porch.min, spec->min_vtotal);
	KUNIT_EXPECT_EQ(test, t.vactive.max + t.vfront_porch.max + t.vsync_len.max +
			t.vback_porch.max, spec->max_vtotal ?: U16_MAX);
}

static const struct limit {
	const char *name;
	int model;
	u32 khz, htotal, vtotal;
	/* The figure that is at its limit, the step past it, and the error for that. */
	int figure, step;
	const char *error;
} limits[] = {
	{ "PW03 least clock", B170PW03, 40000, 1760, 912, CLOCK, -1000,
	  "clock 39999 kHz is below 40000, allowed 40000-170000" },
	{ "PW03 most clock", B170PW03, 170000, 1760, 912, CLOCK, 1000,
	  "clock 170001 kHz is above 170000" },
	{ "PW03 least htotal", B170PW03, 96300, 1720, 912, HBACK, -2, "htotal 1718 is below 1720" },
	{ "PW03 most htotal", B170PW03, 96300, 2048, 912, HBACK, 2, "htotal 2050 is above 2048" },
	{ "PW03 least vtotal", B170PW03, 96300, 1760, 911, VBACK, -1, "vtotal 910 is below 911" },
	{ "PW03 most vtotal", B170PW03, 96300, 1760, 2048, VBACK, 1, "vtotal 2049 is above 2048" },
	{ "PW04 most clock", B170PW04, 120400, 1760, 912, CLOCK, 1000,
	  "clock 120401 kHz is above 120400" },
	{ "PW04 least htotal", B170PW04, 96300, 1520, 912, HBACK, -2, "htotal 1518 is below 1520" },
	{ "PW04 most htotal", B170PW04, 96300, 2048, 912, HBACK, 2, "htotal 2050 is above 2048" },
	{ "PW04 least vtotal", B170PW04, 96300, 1760, 904, VBACK, -1, "vtotal 903 is below 904" },
	{ "PW04 most vtotal", B170PW04, 96300, 1760, 2048, VBACK, 1, "vtotal 2049 is above 2048" },
	{ "UW01 most clock", B170UW01, 157500, 2100, 1250, CLOCK, 1000,
	  "clock 157501 kHz is above 157500" },
	{ "UW01 least htotal", B170UW01, 157000, 2000, 1250, HBACK, -2,
	  "htotal 1998 is below 2000" },
	{ "UW01 least vtotal", B170UW01, 157000, 2100, 1208, VBACK, -1,
	  "vtotal 1207 is below 1208" },
	{ "UW01 least rate", B170UW01, 131250, 2100, 1250, CLOCK, -1000,
	  "frame rate 49.99 Hz is below 50" },
	{ "HW01 least clock", B173HW01, 129260, 2100, 1130, CLOCK, -1000,
	  "clock 129259 kHz is below 129260" },
	{ "HW01 most clock", B173HW01, 170000, 2100, 1130, CLOCK, 1000,
	  "clock 170001 kHz is above 170000" },
	{ "HW01 least htotal", B173HW01, 142400, 1980, 1130, HBACK, -2,
	  "htotal 1978 is below 1980" },
	{ "HW01 least vtotal", B173HW01, 142400, 2100, 1088, VBACK, -1,
	  "vtotal 1087 is below 1088" },
	{ "HW01 least rate", B173HW01, 148500, 2640, 1125, CLOCK, -1000,
	  "frame rate 49.99 Hz is below 50" },
	{ "HW02 most clock", B173HW02, 170000, 2100, 1130, CLOCK, 1000,
	  "clock 170001 kHz is above 170000" },
	{ "HW02 least htotal", B173HW02, 140000, 1980, 1130, HBACK, -2,
	  "htotal 1978 is below 1980" },
	{ "HW02 least vtotal", B173HW02, 140000, 2100, 1088, VBACK, -1,
	  "vtotal 1087 is below 1088" },
	{ "HW02 most vtotal", B173HW02, 170000, 1980, 1680, VBACK, 1, "vtotal 1681 is above 1680" },
	{ "HW02 least rate", B173HW02, 107712, 1980, 1088, CLOCK, -1000,
	  "frame rate 49.99 Hz is below 50" },
	/* No legal timing reaches these three: the frame rate stops it first. */
	{ "HW02 least clock", B173HW02, 140000, 2100, 1130, CLOCK, -40001000,
	  "clock 99999 kHz is below 100000" },
	{ "UW01 most htotal", B170UW01, 157000, 2100, 1250, HBACK, 1998,
	  "htotal 4098 is above 4096" },
	{ "UW01 most vtotal", B170UW01, 157000, 2100, 1250, VBACK, 799,
	  "vtotal 2049 is above 2048" },
	{ "width", B173HW01, 142400, 2100, 1130, HACTIVE, 2, "hactive 1922 is above 1920" },
	{ "height", B173HW01, 142400, 2100, 1130, VACTIVE, -1, "vactive 1079 is below 1080" },
	{ "odd total", B173HW01, 142400, 2100, 1130, HBACK, 1, "htotal 2101 is odd" },
	{ "16-bit wrap", B173HW01, 142400, 2100, 1130, HFRONT, 65536, "htotal 67636 is above" },
	{ "32-bit wrap", B173HW01, 142400, 2100, 1130, HFRONT, -22, "htotal 4294969374 is above" },
	{ "half width", B173HW01, 142400, 2100, 1130, HACTIVE, -960, HINT },
	{ "half clock", B173HW01, 148500, 2200, 1125, CLOCK, -74250000, HINT },
	{ "half clock, no least one", B170UW01, 157000, 2100, 1246, CLOCK, -78500000, HINT },
};

KUNIT_ARRAY_PARAM_DESC(limit, limits, name);

static void fill_figures(u32 *figures, const struct auo_spec *spec, u32 khz, u32 htotal, u32 vtotal)
{
	const u32 values[FIGURES] = {
		khz * 1000, spec->width, 20, 10, htotal - spec->width - 30,
		spec->height, 1, 1, vtotal - spec->height - 2,
	};

	memcpy(figures, values, sizeof(values));
}

static void limit_is_inclusive(struct kunit *test)
{
	const struct limit *limit = test->param_value;
	const struct auo_spec *spec = &auo_specs[limit->model];
	bool slow = limit->khz * 20 < limit->htotal * limit->vtotal;
	struct auo_rig *rig = test->priv;
	struct drm_connector *connector;
	u32 figures[FIGURES];

	fill_figures(figures, spec, limit->khz, limit->htotal, limit->vtotal);
	describe_timing(rig, spec, figures);
	connector = probe_modes(rig);
	auo_expect_log(rig, slow, slow ? HINT : "");
	KUNIT_EXPECT_EQ(test, auo_count_modes(connector), 1);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->clock, limit->khz);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->htotal, limit->htotal);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->vtotal, limit->vtotal);
	auo_remove(rig);

	figures[limit->figure] += limit->step;
	describe_timing(rig, spec, figures);
	connector = probe_modes(rig);
	auo_expect_log(rig, 1, limit->error);
	KUNIT_EXPECT_EQ(test, auo_count_modes(connector), spec->width == 1920 ? 3 : 1);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->clock, spec->preferred_khz);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->htotal, spec->preferred_htotal);
}

static const struct porches {
	const char *name;
	u32 given[3], used[3];
} odd_porches[] = {
	{ "front and sync", { 65, 33, 218 }, { 64, 34, 218 } },
	{ "front and back", { 1, 32, 283 }, { 2, 32, 282 } },
	{ "sync and back", { 64, 1, 251 }, { 64, 2, 250 } },
};

KUNIT_ARRAY_PARAM_DESC(porches, odd_porches, name);

static void odd_porches_are_made_even(struct kunit *test)
{
	const struct porches *porches = test->param_value;
	struct drm_display_mode *mode;
	u32 figures[FIGURES];

	fill_figures(figures, &auo_specs[B170PW03], 96500, 1756, 916);
	memcpy(&figures[HFRONT], porches->given, sizeof(porches->given));
	describe_timing(test->priv, &auo_specs[B170PW03], figures);

	mode = auo_first_mode(probe_modes(test->priv));
	KUNIT_EXPECT_EQ(test, mode->hsync_start - mode->hdisplay, porches->used[0]);
	KUNIT_EXPECT_EQ(test, mode->hsync_end - mode->hsync_start, porches->used[1]);
	KUNIT_EXPECT_EQ(test, mode->htotal - mode->hsync_end, porches->used[2]);
}

static const struct extra {
	const char *name;
	const char *property;
	u32 cells[3];
	size_t count;
	u32 khz;
	const char *message;
} extras[] = {
	{ "triple", "clock-frequency", { 1000, 150000000, 900000000 }, 3, 150000 },
	{ "pair", "clock-frequency", { 148500000, 150000000 }, 2, 142400, "of 1 or 3 cells" },
	{ "interlaced", "interlaced", {}, 0, 142400, "interlaced" },
	{ "DE low", "de-active", { 0 }, 1, 148500, "DE stays active high" },
};

KUNIT_ARRAY_PARAM_DESC(extra, extras, name);

static void other_forms_of_timing(struct kunit *test)
{
	const struct extra *extra = test->param_value;
	struct auo_rig *rig = test->priv;
	struct device_node *timing;
	u32 figures[FIGURES];

	fill_figures(figures, &auo_specs[B173HW01], 148500, 2200, 1125);
	timing = describe_timing(rig, &auo_specs[B173HW01], figures);
	auo_set_cells(rig, timing, extra->property, extra->cells, extra->count);

	KUNIT_EXPECT_EQ(test, auo_first_mode(probe_modes(rig))->clock, extra->khz);
	auo_expect_log(rig, !!extra->message, extra->message ?: "");
}

static void no_timing_yields_an_illegal_mode(struct kunit *test)
{
	static const u32 nasty[] = { 0, 1, U16_MAX, U16_MAX + 1, S32_MAX, BIT(31), U32_MAX };
	struct auo_rig *rig = test->priv;
	unsigned int round, taken = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 1920);

	for (round = 0; round < 150; round++) {
		const struct auo_spec *spec = &auo_specs[round % AUO_MODELS];
		u32 figures[FIGURES];

		fill_figures(figures, spec, spec->preferred_khz + 1, spec->preferred_htotal,
			     spec->preferred_vtotal);
		do {
			u32 *figure = &figures[prandom_u32_state(&random) % FIGURES];
			u32 value = prandom_u32_state(&random);

			if (value & BIT(31))
				*figure += value % 64 - 16;
			else if (value & BIT(30))
				*figure = value;
			else
				*figure = nasty[value % ARRAY_SIZE(nasty)];
		} while (prandom_u32_state(&random) % 2);

		describe_timing(rig, spec, figures);
		taken += auo_first_mode(probe_modes(rig))->clock == figures[CLOCK] / 1000;
		auo_remove(rig);
	}

	/* Both outcomes were tried. */
	KUNIT_EXPECT_GT(test, taken, 10);
	KUNIT_EXPECT_LT(test, taken, round - 10);
}

static struct kunit_case modes_cases[] = {
	KUNIT_CASE_PARAM(built_in_modes_suit_every_transmitter, spec_gen_params),
	KUNIT_CASE_PARAM(get_timings_gives_the_ranges, spec_gen_params),
	KUNIT_CASE_PARAM(limit_is_inclusive, limit_gen_params),
	KUNIT_CASE_PARAM(odd_porches_are_made_even, porches_gen_params),
	KUNIT_CASE_PARAM(other_forms_of_timing, extra_gen_params),
	KUNIT_CASE(no_timing_yields_an_illegal_mode),
	{}
};

static struct kunit_suite modes_suite = {
	.name = "auo-lvds-modes",
	.init = auo_rig_init,
	.test_cases = modes_cases,
};

kunit_test_suite(modes_suite);
