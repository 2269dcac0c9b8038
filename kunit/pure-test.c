// SPDX-License-Identifier: GPL-2.0-only
/* The parts that need no device: timing checks, EDID matching, deadlines, the start. */

#include "edid-block.h"

#include "edid.h"
#include "start.h"
#include "timeline.h"
#include "timing.h"

#define UNKNOWN		-1
#define DISPLAYPORT	0x95
#define HALVED		NULL	/* in place of an error's text */

enum { CLOCK, HACTIVE, HFRONT, HBACK, VACTIVE, VBACK };

static const struct auo_lvds_model *model_of(struct kunit *test, const struct auo_spec *spec)
{
	const struct auo_lvds_model *model;
	unsigned int index = 0;

	do {
		model = auo_lvds_model(index++);
		KUNIT_ASSERT_NOT_NULL(test, model);
	} while (strcmp(model->name, spec->name));

	return model;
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
		limit->khz * 1000, spec->width, 20, limit->htotal - spec->width - 30, 10,
		spec->height, 1, limit->vtotal - spec->height - 2, 1,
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
	struct edid edid;

	auo_write_edid((u8 *)&edid, spec, unit->product, unit->text);
	edid.input = unit->input ?: DIGITAL_6_BIT;

	KUNIT_EXPECT_PTR_EQ(test, auo_lvds_edid_model(&edid, reason),
			    unit->model == UNKNOWN ? NULL : model_of(test, spec));
	KUNIT_EXPECT_EQ(test, !!strstr(reason, "unknown panel, AUO 0x"), unit->model == UNKNOWN);
}

KUNIT_ARRAY_PARAM_DESC(spec, auo_specs, name);

static s64 wait_us(struct auo_lvds_timeline *timeline, enum auo_lvds_step step,
		   enum auo_lvds_interval interval)
{
	ktime_t at = ktime_set(7 + step, 0);

	auo_lvds_stamp_at(timeline, step, at);

	return ktime_us_delta(auo_lvds_deadline(timeline, interval), at);
}

static void deadlines_follow_the_stamps(struct kunit *test)
{
	const struct auo_spec *spec = test->param_value;
	u32 led_step_us = spec->leds ? 10000 : 0;
	struct auo_lvds_timeline line = {};
	ktime_t now = ktime_get_boottime();

	/* Until the model is known, the strictest, and counted from boot. */
	auo_lvds_timeline_init(&line, "test");
	KUNIT_EXPECT_EQ(test, ktime_to_ms(auo_lvds_deadline(&line, AUO_LVDS_VDD_OFF_TIME)), 510);

	auo_lvds_timeline_set_model(&line, model_of(test, spec));
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_VDD_ON, AUO_LVDS_VDD_TO_VIDEO),
			spec->vdd_to_video);
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_VIDEO_ON, AUO_LVDS_VIDEO_TO_LIGHT), 200000);
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_VLED_ON, AUO_LVDS_VLED_TO_PWM),
			spec->vled_to_pwm);
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_PWM_ON, AUO_LVDS_PWM_TO_LIGHT), led_step_us);
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_LIGHT_OFF, AUO_LVDS_DARK_TO_PWM_OFF),
			led_step_us);
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_PWM_OFF, AUO_LVDS_PWM_TO_VLED_OFF),
			led_step_us);
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_LIGHT_OFF, AUO_LVDS_DARK_TO_VIDEO_OFF),
			200000);
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_VIDEO_OFF, AUO_LVDS_VIDEO_TO_VDD_OFF),
			spec->video_to_vdd_off);
	KUNIT_EXPECT_EQ(test, wait_us(&line, AUO_LVDS_VDD_OFF, AUO_LVDS_VDD_OFF_TIME),
			spec->off_time);

	auo_lvds_stamp_at(&line, AUO_LVDS_VDD_OFF, 0);
	auo_lvds_timeline_restart(&line);
	KUNIT_EXPECT_GE(test, ktime_us_delta(auo_lvds_deadline(&line, AUO_LVDS_VDD_OFF_TIME), now),
			spec->off_time);
}

static const struct boot {
	const char *name;
	struct auo_lvds_found found;
	struct auo_lvds_start start;
} boots[] = {
	{ "cold", { .vled_down = true }, { AUO_LVDS_STAY_DARK } },
	{ "another consumer's rail", { .vdd_up = true }, { AUO_LVDS_STAY_DARK } },
	{ "powered, but dark", { .vdd_up = true, .vdd_meant = true },
	  { AUO_LVDS_STAY_DARK, .hold_vdd = true } },
	{ "a splash", { .vdd_up = true, .vled_up = true, .lit = true, .pwm_level = 9 },
	  { AUO_LVDS_KEEP_SPLASH, .level = 9, .hold_vdd = true, .hold_vled = true } },
	{ "a splash on an unreadable PWM", { .vdd_up = true, .lit = true, .pwm_unread = true },
	  { AUO_LVDS_KEEP_SPLASH, .restart_pwm = true, .hold_vdd = true, .hold_vled = true } },
	{ "a splash without VLED", { .vdd_up = true, .vled_down = true, .lit = true },
	  { AUO_LVDS_PUT_OUT, .hold_vdd = true } },
	{ "pins high, rails down", { .vled_down = true, .lit = true, .pwm_level = 9 },
	  { AUO_LVDS_PUT_OUT, .rest_from_now = true } },
	{ "only VLED left", { .vled_up = true }, { AUO_LVDS_STAY_DARK, .rest_from_now = true } },
	{ "only the load switch left", { .vdd_meant = true },
	  { AUO_LVDS_STAY_DARK, .rest_from_now = true } },
	{ "an unreadable pin is no sign", { .vled_down = true, .unsure = true },
	  { AUO_LVDS_PUT_OUT } },
	{ "no splash outlives a restore", { .vdd_up = true, .lit = true, .restored = true },
	  { AUO_LVDS_PUT_OUT, .hold_vdd = true, .hold_vled = true } },
};

KUNIT_ARRAY_PARAM_DESC(boot, boots, name);

static void start_follows_what_was_found(struct kunit *test)
{
	const struct boot *boot = test->param_value;
	struct auo_lvds_start start = auo_lvds_start_from(&boot->found);

	KUNIT_EXPECT_EQ(test, start.light, boot->start.light);
	KUNIT_EXPECT_EQ(test, start.level, boot->start.level);
	KUNIT_EXPECT_EQ(test, start.restart_pwm, boot->start.restart_pwm);
	KUNIT_EXPECT_EQ(test, start.hold_vdd, boot->start.hold_vdd);
	KUNIT_EXPECT_EQ(test, start.hold_vled, boot->start.hold_vled);
	KUNIT_EXPECT_EQ(test, start.rest_from_now, boot->start.rest_from_now);
}

static struct kunit_case pure_cases[] = {
	KUNIT_CASE_PARAM(limit_is_inclusive, limit_gen_params),
	KUNIT_CASE_PARAM(unit_is_identified, unit_gen_params),
	KUNIT_CASE_PARAM(deadlines_follow_the_stamps, spec_gen_params),
	KUNIT_CASE_PARAM(start_follows_what_was_found, boot_gen_params),
	{}
};

static struct kunit_suite pure_suite = {
	.name = "auo-lvds-pure",
	.test_cases = pure_cases,
};

kunit_test_suite(pure_suite);
