// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include "transmitter.h"
#include "vdd.h"

/* A transmitter's video may start this long before .enable, or stop this long after .disable. */
#define AUO_LVDS_TRANSMITTER_SETTLE_US 10000

static int auo_lvds_vdd_notify(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct auo_lvds_vdd *vdd = container_of(notifier, struct auo_lvds_vdd, notifier);

	if (event & REGULATOR_EVENT_DISABLE)
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);
	else if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&vdd->rose_at, ktime_get_boottime());

	return NOTIFY_OK;
}

bool auo_lvds_vdd_is_up(struct auo_lvds_vdd *vdd)
{
	if (vdd->load_switch && !vdd->load_switch_on)
		return false;

	return auo_lvds_rail_is_up(&vdd->rail);
}

static int auo_lvds_vdd_set_load_switch(struct auo_lvds_vdd *vdd, bool on)
{
	int ret;

	if (!vdd->load_switch)
		return 0;

	ret = auo_lvds_gpio_switch(vdd->dev, "enable-gpios", vdd->load_switch, on);
	/* After a failure assume that it is off, which at worst costs an off time. */
	vdd->load_switch_on = on && !ret;

	return ret;
}

bool auo_lvds_vdd_wait_off_time(struct auo_lvds_vdd *vdd)
{
	while (!auo_lvds_vdd_is_up(vdd)) {
		ktime_t deadline = auo_lvds_deadline(vdd->timeline, AUO_LVDS_VDD_OFF_TIME);

		auo_lvds_sleep_until(deadline);

		/* The deadline moves if another consumer has raised and dropped the rail. */
		if (deadline == auo_lvds_deadline(vdd->timeline, AUO_LVDS_VDD_OFF_TIME))
			return true;
	}

	return false;
}

void auo_lvds_vdd_off(struct auo_lvds_vdd *vdd)
{
	ktime_t start = ktime_get_boottime();
	int ret;

	vdd->awaits_video = false;
	auo_lvds_vdd_set_load_switch(vdd, false);
	ret = auo_lvds_rail_switch(&vdd->rail, false);

	/*
	 * auo_lvds_vdd_notify() stamps the fall of the regulator. Behind a load
	 * switch, or after an error, VDD may have fallen with no such event.
	 */
	if (ret || vdd->load_switch) {
		if (ktime_before(auo_lvds_last_stamp(vdd->timeline, AUO_LVDS_VDD_OFF), start))
			auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);
		return;
	}

	if (!vdd->logged_shared && auo_lvds_vdd_is_up(vdd)) {
		dev_notice(vdd->dev,
			   "VDD is shared or always on, so the power sequence cannot be enforced\n");
		vdd->logged_shared = true;
	}
}

bool auo_lvds_vdd_wait_to_switch_on(struct auo_lvds_vdd *vdd)
{
	/* A failed auo_lvds_vdd_off() leaves us with an enable count on a rail that may be down. */
	if (auo_lvds_vdd_is_enabled(vdd) && !auo_lvds_vdd_is_up(vdd))
		auo_lvds_vdd_off(vdd);

	return auo_lvds_vdd_wait_off_time(vdd);
}

int auo_lvds_vdd_switch_on(struct auo_lvds_vdd *vdd, bool was_off)
{
	u32 max_ramp_us = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO)->ramp_us;
	ktime_t switched_at;
	int ret;

	ret = auo_lvds_rail_enable(&vdd->rail, max_ramp_us, &switched_at);
	if (ret)
		return ret;

	if (!was_off) {
		switched_at = atomic64_read(&vdd->rose_at);
	} else if (vdd->load_switch) {
		ret = auo_lvds_vdd_set_load_switch(vdd, true);
		if (ret) {
			auo_lvds_vdd_off(vdd);
			return ret;
		}
		switched_at = ktime_get_boottime();
	}

	auo_lvds_stamp_at(vdd->timeline, AUO_LVDS_VDD_ON, switched_at);
	vdd->awaits_video = was_off;

	return 0;
}

int auo_lvds_vdd_on(struct auo_lvds_vdd *vdd)
{
	bool was_off = auo_lvds_vdd_wait_to_switch_on(vdd);

	return auo_lvds_vdd_switch_on(vdd, was_off);
}

void auo_lvds_vdd_video_started(struct auo_lvds_vdd *vdd)
{
	u32 max_us = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO)->max_us;
	ktime_t switched_at = auo_lvds_last_stamp(vdd->timeline, AUO_LVDS_VDD_ON);
	s64 took_us = ktime_us_delta(ktime_get_boottime(), switched_at);
	bool late = vdd->awaits_video && took_us > max_us + AUO_LVDS_TRANSMITTER_SETTLE_US;

	vdd->awaits_video = false;

	if (late && !vdd->logged_late_video) {
		dev_warn(vdd->dev,
			 "video came up to %lld ms after VDD: the transmitter probably missed the %u ms window%s\n",
			 div_s64(took_us, USEC_PER_MSEC), max_us / 1000, AUO_LVDS_LATE_VIDEO_HINT);
		vdd->logged_late_video = true;
	}
}

void auo_lvds_vdd_check_fall(struct auo_lvds_vdd *vdd)
{
	u32 max_us = auo_lvds_limits(vdd->timeline, AUO_LVDS_VIDEO_TO_VDD_OFF)->max_us;
	ktime_t stopped_at = auo_lvds_last_stamp(vdd->timeline, AUO_LVDS_VIDEO_OFF);
	ktime_t rose_at = auo_lvds_last_stamp(vdd->timeline, AUO_LVDS_VDD_ON);
	ktime_t fell_at = auo_lvds_last_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);
	s64 took_us = ktime_us_delta(fell_at, stopped_at);
	bool had_video = ktime_after(stopped_at, rose_at);
	bool late = had_video && took_us > max_us + AUO_LVDS_TRANSMITTER_SETTLE_US;

	if (late && !vdd->logged_late_fall) {
		dev_warn(vdd->dev,
			 "VDD went off up to %lld ms after the video: the transmitter or another output probably overran the %u ms window\n",
			 div_s64(took_us, USEC_PER_MSEC), max_us / 1000);
		vdd->logged_late_fall = true;
	}
}

int auo_lvds_vdd_on_for_edid(struct auo_lvds_vdd *vdd, ktime_t *good_at, ktime_t *off_by)
{
	const struct auo_lvds_delay *limits = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO);
	ktime_t switched_at;
	int ret;

	if (!auo_lvds_vdd_is_enabled(vdd)) {
		ret = auo_lvds_vdd_on(vdd);
		if (ret)
			return ret;

		vdd->on_for_edid = true;
	}

	switched_at = auo_lvds_last_stamp(vdd->timeline, AUO_LVDS_VDD_ON);
	*good_at = ktime_add_us(switched_at, limits->ramp_us);
	*off_by = vdd->awaits_video ? ktime_add_us(switched_at, limits->max_us) : KTIME_MAX;

	return 0;
}

void auo_lvds_vdd_off_after_edid(struct auo_lvds_vdd *vdd)
{
	if (vdd->on_for_edid)
		auo_lvds_vdd_off(vdd);
	vdd->on_for_edid = false;
}

int auo_lvds_vdd_read_boot_state(struct auo_lvds_vdd *vdd, struct auo_lvds_boot_state *boot)
{
	int rail_up = regulator_is_enabled(vdd->rail.supply);
	int switch_on = 1;

	if (vdd->load_switch) {
		switch_on = gpiod_get_value_cansleep(vdd->load_switch);
		vdd->load_switch_on = switch_on > 0;
		boot->vdd_left_on = switch_on > 0;
	} else {
		boot->vdd_left_on = vdd->rail.boot_on;
	}
	boot->vdd_up = rail_up > 0 && switch_on > 0;

	/* A rail that is up may only just have risen. */
	atomic64_set(&vdd->rose_at, ktime_get_boottime());

	if (rail_up < 0 || switch_on < 0)
		return dev_err_probe(vdd->dev, min(rail_up, switch_on), "cannot read VDD\n");

	return 0;
}

int auo_lvds_vdd_take_over(struct auo_lvds_vdd *vdd, const struct auo_lvds_takeover *takeover)
{
	int ret;

	/* Without our enable count, regulator_late_cleanup() would cut VDD 30 s after boot. */
	ret = auo_lvds_rail_switch(&vdd->rail, takeover->keep_vdd);
	if (!ret)
		ret = auo_lvds_vdd_set_load_switch(vdd, takeover->keep_vdd);

	if (takeover->restart_off_time)
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);

	return ret;
}

int auo_lvds_vdd_get(struct auo_lvds_vdd *vdd, struct device *dev,
		     struct auo_lvds_timeline *timeline)
{
	int ret;

	vdd->dev = dev;
	vdd->timeline = timeline;
	vdd->notifier.notifier_call = auo_lvds_vdd_notify;

	ret = auo_lvds_rail_get(&vdd->rail, dev, "VDD", "power", false);
	if (ret)
		return ret;

	ret = devm_regulator_register_notifier(vdd->rail.supply, &vdd->notifier);
	if (ret)
		return dev_err_probe(dev, ret, "cannot watch VDD\n");

	return 0;
}

/* Many trees use a regulator's delay as padding, which is then time with VDD and no video. */
static void auo_lvds_vdd_check_ramp(struct auo_lvds_vdd *vdd)
{
	const struct auo_lvds_delay *limits = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO);

	if (vdd->rail.has_switch && vdd->rail.ramp_us > limits->ramp_us + limits->max_us)
		dev_notice(vdd->dev,
			   "VDD declares a delay of %u ms: legal if the rail really starts that late; as padding it breaks the %u ms to video\n",
			   vdd->rail.ramp_us / 1000, limits->max_us / 1000);
}

int auo_lvds_vdd_get_load_switch(struct auo_lvds_vdd *vdd)
{
	vdd->load_switch = devm_gpiod_get_optional(vdd->dev, "enable", GPIOD_ASIS);
	if (IS_ERR(vdd->load_switch))
		return dev_err_probe(vdd->dev, PTR_ERR(vdd->load_switch),
				     "enable-gpios: expected a free GPIO\n");

	/* A load switch closes after the regulator's delay, so the panel never sees that. */
	if (!vdd->load_switch)
		auo_lvds_vdd_check_ramp(vdd);

	return 0;
}
