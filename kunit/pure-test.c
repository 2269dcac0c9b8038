// SPDX-License-Identifier: GPL-2.0-only
/* Tables that are too long for a probe each, and a suspend that no test can bring about. */

#include "edid-block.h"

#include "edid.h"
#include "modes.h"
#include "timeline.h"

#define UNKNOWN		-1
#define DISPLAYPORT	0x95
#define HALVED		NULL	/* in place of an error's text */

enum { CLOCK, HACTIVE, HFRONT, HBACK, VACTIVE, VBACK };

static const struct auo_lvds_model *model_of(struct kunit *test, const struct auo_spec *spec)
{
	const struct of_device_id *id = auo_lvds_of_match;

	while (id->data && strcmp(id->compatible, spec->compatible))
		id++;
	KUNIT_ASSERT_NOT_NULL(test, id->data);

	return id->data;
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
	{ "half width", B173HW01, 142400, 2100, 1130, HACTIVE, -960, HALVED },
	{ "half clock", B173HW01, 148500, 2200, 1125, CLOCK, -74250000, HALVED },
	{ "half clock, no least one", B170UW01, 157000, 2100, 1246, CLOCK, -78500000, HALVED },
};

KUNIT_ARRAY_PARAM_DESC(limit, limits, name);

static void limit_is_inclusive(struct kunit *test)
{
	const struct limit *limit = test->param_value;
	const struct auo_spec *spec = &auo_specs[limit->model];
	const struct auo_lvds_model *model = model_of(test, spec);
	struct videomode vm = {
		.pixelclock = limit->khz * 1000,
		.hactive = spec->width,
		.hfront_porch = 20,
		.hsync_len = 10,
		.hback_porch = limit->htotal - spec->width - 30,
		.vactive = spec->height,
		.vfront_porch = 1,
		.vsync_len = 1,
		.vback_porch = limit->vtotal - spec->height - 2,
	};
	u32 *figures[] = {
		NULL, &vm.hactive, &vm.hfront_porch, &vm.hback_porch, &vm.vactive, &vm.vback_porch,
	};
	char reason[AUO_LVDS_TIMING_REASON_SIZE] = "";

	KUNIT_EXPECT_TRUE_MSG(test, auo_lvds_timing_is_legal(model, &vm, reason), "%s", reason);

	if (limit->figure == CLOCK)
		vm.pixelclock += limit->step;
	else
		*figures[limit->figure] += limit->step;

	KUNIT_EXPECT_FALSE(test, auo_lvds_timing_is_legal(model, &vm, reason));
	if (limit->error)
		KUNIT_EXPECT_TRUE_MSG(test, strstr(reason, limit->error), "%s", reason);
	else
		KUNIT_EXPECT_TRUE(test, auo_lvds_timing_looks_halved(model, &vm));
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
	{ "a revision after a dot", 0x119d, "B173HW01.1 \x0a ", B173HW01 },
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
	char reason[AUO_LVDS_EDID_REASON_SIZE] = "";
	const struct drm_edid *drm_edid;
	const struct auo_lvds_model *model;
	struct edid edid;

	auo_write_edid((u8 *)&edid, spec, unit->product, unit->text);
	edid.input = unit->input ?: DIGITAL_6_BIT;

	drm_edid = drm_edid_alloc(&edid, sizeof(edid));
	KUNIT_ASSERT_NOT_NULL(test, drm_edid);
	model = auo_lvds_edid_find_model(drm_edid, auo_lvds_b17_family, reason);
	drm_edid_free(drm_edid);

	KUNIT_EXPECT_PTR_EQ(test, model, unit->model == UNKNOWN ? NULL : model_of(test, spec));
	KUNIT_EXPECT_EQ(test, !!strstr(reason, "unknown panel, AUO 0x"), unit->model == UNKNOWN);
}

static s64 ms_left(struct auo_lvds_timeline *timeline, enum auo_lvds_interval interval)
{
	return ktime_ms_delta(auo_lvds_deadline(timeline, interval), timeline->suspended_at);
}

static void only_certain_sleep_is_credited(struct kunit *test)
{
	static const u32 asleep_ms[] = { 0, 1000, 3000, 3200, 60000 };
	static const s32 credit_ms[] = { 0, 0, 0, 200, 57000 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(asleep_ms); i++) {
		struct auo_lvds_timeline line = {};

		auo_lvds_timeline_init(&line, "test");
		auo_lvds_timeline_set_model(&line, model_of(test, &auo_specs[B173HW02]));
		auo_lvds_timeline_suspend(&line);
		line.stamps[AUO_LVDS_VDD_OFF] = ktime_sub_ms(line.suspended_at, 10);
		line.stamps[AUO_LVDS_VIDEO_ON] = ktime_add_ms(line.suspended_at, 10);

		/* The RTC reports after a step that followed the wake-up. */
		line.time_asleep = ktime_sub_ms(line.time_asleep, asleep_ms[i]);
		KUNIT_EXPECT_EQ(test, ms_left(&line, AUO_LVDS_VDD_OFF_TIME), 500 - credit_ms[i]);
		KUNIT_EXPECT_EQ(test, ms_left(&line, AUO_LVDS_VIDEO_TO_BACKLIGHT), 210);
	}
}

static struct kunit_case pure_cases[] = {
	KUNIT_CASE_PARAM(limit_is_inclusive, limit_gen_params),
	KUNIT_CASE_PARAM(unit_is_identified, unit_gen_params),
	KUNIT_CASE(only_certain_sleep_is_credited),
	{}
};

static struct kunit_suite pure_suite = {
	.name = "auo-lvds-pure",
	.test_cases = pure_cases,
};

kunit_test_suite(pure_suite);
