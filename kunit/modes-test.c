// SPDX-License-Identifier: GPL-2.0-only
/* The built-in modes, and a board's panel-timing. */

#include <linux/prandom.h>

#include <video/display_timing.h>

#include "fixture.h"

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

	auo_describe(rig, spec, NULL, NO_BACKLIGHT);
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

	auo_describe(rig, spec, NULL, NO_BACKLIGHT);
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
	KUNIT_EXPECT_EQ(test, has_148500, spec->num_modes > 1);
	KUNIT_EXPECT_EQ(test, has_50_hz, spec->num_modes > 1);
}

static void get_timings_gives_the_ranges(struct kunit *test)
{
	const struct auo_spec *spec = test->param_value;
	struct auo_rig *rig = test->priv;
	struct display_timing t;

	auo_describe(rig, spec, NULL, NO_BACKLIGHT);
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

static void fill_figures(u32 *figures, const struct auo_spec *spec, u32 khz, u32 htotal, u32 vtotal)
{
	const u32 values[FIGURES] = {
		khz * 1000, spec->width, 20, 10, htotal - spec->width - 30,
		spec->height, 1, 1, vtotal - spec->height - 2,
	};

	memcpy(figures, values, sizeof(values));
}

static void illegal_timing_leaves_the_built_in_modes(struct kunit *test)
{
	const struct auo_spec *spec = test->param_value;
	struct auo_rig *rig = test->priv;
	struct drm_connector *connector;
	u32 figures[FIGURES];

	fill_figures(figures, spec, spec->preferred_khz + 100, spec->preferred_htotal + 2,
		     spec->preferred_vtotal + 1);
	describe_timing(rig, spec, figures);
	connector = probe_modes(rig);
	auo_expect_log(rig, 0, "");
	KUNIT_EXPECT_EQ(test, auo_count_modes(connector), 1);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->clock, spec->preferred_khz + 100);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->htotal, spec->preferred_htotal + 2);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->vtotal, spec->preferred_vtotal + 1);
	auo_remove(rig);

	figures[HACTIVE] /= 2;
	describe_timing(rig, spec, figures);
	connector = probe_modes(rig);
	auo_expect_log(rig, 1, HINT);
	KUNIT_EXPECT_EQ(test, auo_count_modes(connector), spec->num_modes);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->clock, spec->preferred_khz);
	KUNIT_EXPECT_EQ(test, auo_first_mode(connector)->htotal, spec->preferred_htotal);
}

static void slow_timing_is_taken_with_a_hint(struct kunit *test)
{
	u32 figures[FIGURES];

	fill_figures(figures, &auo_specs[B170PW03], 48150, 1760, 912);
	describe_timing(test->priv, &auo_specs[B170PW03], figures);
	KUNIT_EXPECT_EQ(test, auo_first_mode(probe_modes(test->priv))->clock, 48150);
	auo_expect_log(test->priv, 1, HINT);
}

static const struct porches {
	const char *name;
	u32 given[3], used[3];
} odd_porches[] = {
	{ "front and sync", { 65, 33, 218 }, { 64, 34, 218 } },
	{ "front and back", { 1, 32, 283 }, { 2, 32, 282 } },
	{ "sync and back", { 64, 1, 251 }, { 64, 2, 250 } },
	{ "front and sync are 1", { 1, 1, 314 }, { 2, 2, 312 } },
	{ "front and back are 1", { 1, 314, 1 }, { 2, 312, 2 } },
	{ "sync and back are 1", { 314, 1, 1 }, { 312, 2, 2 } },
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

static const struct listing {
	const char *name;
	int model;
	u32 khz;
	const char *message;
} listings[] = {
	{ .name = "one of two that fit is native", .model = B173HW02, .khz = 150000 },
	{ .name = "the only one that fits", .model = B170PW04, .khz = 100000 },
	{ .name = "none fits", .model = B170UW01, .khz = 157000, .message = "a B170UW01 takes" },
};

KUNIT_ARRAY_PARAM_DESC(listing, listings, name);

static void the_fitted_model_picks_from_a_list(struct kunit *test)
{
	static const char * const names[] = { "timing0", "timing1", "timing2" };
	static const u32 native = AUO_PHANDLE(AUO_PINS);
	const struct listing *listing = test->param_value;
	u32 figures[ARRAY_SIZE(names)][FIGURES];
	struct auo_rig *rig = test->priv;
	struct device_node *list, *timing;
	unsigned int i, figure;

	fill_figures(figures[0], &auo_specs[B173HW02], 141000, 2100, 1130);
	fill_figures(figures[1], &auo_specs[B170PW04], 100000, 1800, 920);
	fill_figures(figures[2], &auo_specs[B173HW02], 150000, 2200, 1130);

	auo_describe(rig, &auo_specs[listing->model], NULL, NO_BACKLIGHT);
	list = auo_add_child(rig, "display-timings");
	auo_set_cells(rig, list, "native-mode", &native, 1);
	for (i = 0; i < ARRAY_SIZE(names); i++) {
		timing = auo_nodes_add(&rig->panel_nodes, list, names[i]);
		for (figure = 0; figure < FIGURES; figure++)
			auo_set_cells(rig, timing, figure_names[figure], &figures[i][figure], 1);
	}

	/* Only now, as attaching a node clears its phandle. */
	auo_nodes_apply(&rig->panel_nodes);
	timing->phandle = native;

	KUNIT_EXPECT_EQ(test, auo_first_mode(probe_modes(rig))->clock, listing->khz);
	auo_expect_log(rig, !!listing->message, listing->message ?: "");
}

static void no_timing_yields_an_illegal_mode(struct kunit *test)
{
	static const u32 nasty[] = { 0, 1, U16_MAX, U16_MAX + 1, S32_MAX, BIT(31), U32_MAX };
	struct auo_rig *rig = test->priv;
	unsigned int round, taken = 0;
	struct rnd_state random;

	auo_needs_virtual_clock(test, "it is a long search");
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
	KUNIT_CASE_PARAM(illegal_timing_leaves_the_built_in_modes, spec_gen_params),
	KUNIT_CASE(slow_timing_is_taken_with_a_hint),
	KUNIT_CASE_PARAM(odd_porches_are_made_even, porches_gen_params),
	KUNIT_CASE_PARAM(other_forms_of_timing, extra_gen_params),
	KUNIT_CASE_PARAM(the_fitted_model_picks_from_a_list, listing_gen_params),
	KUNIT_CASE_SLOW(no_timing_yields_an_illegal_mode),
	{}
};

static struct kunit_suite modes_suite = {
	.name = "auo-lvds-modes",
	.init = auo_rig_init,
	.test_cases = modes_cases,
};

kunit_test_suite(modes_suite);
