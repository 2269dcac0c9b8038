// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include "transmitter.h"
#include "vdd.h"

/* A transmitter's video may start this long before .enable, or stop this long after .disable. */
#define AUO_LVDS_TRANSMITTER_SETTLE_US 10000

static bool auo_lvds_vdd_follows_rail(const struct auo_lvds_vdd *vdd)
{
	return READ_ONCE(vdd->switch_state) != AUO_LVDS_SWITCH_OFF;
}

static bool auo_lvds_vdd_is_in_doubt(const struct auo_lvds_vdd *vdd)
{
	return vdd->load_switch && vdd->switch_state == AUO_LVDS_SWITCH_UNKNOWN;
}

static void auo_lvds_vdd_rail_fell(struct auo_lvds_vdd *vdd)
{
	atomic_set(&vdd->seen_up, 0);
	atomic64_set(&vdd->fell_at, ktime_get());

	if (auo_lvds_vdd_follows_rail(vdd))
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);
}

static void auo_lvds_vdd_rail_failed(struct auo_lvds_vdd *vdd, unsigned long event)
{
	bool had_failed = atomic_xchg(&vdd->failed, 1);

	auo_lvds_vdd_rail_fell(vdd);

	if (!had_failed && auo_lvds_vdd_follows_rail(vdd))
		dev_err(vdd->dev,
			"VDD has failed, with regulator event 0x%lx; the backlight stays off until the next modeset\n",
			event);
}

static int auo_lvds_vdd_notify(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct auo_lvds_vdd *vdd = container_of(notifier, struct auo_lvds_vdd, notifier);

	if (event & AUO_LVDS_VDD_FAILURES) {
		auo_lvds_vdd_rail_failed(vdd, event);
	} else if (event & REGULATOR_EVENT_ENABLE) {
		atomic64_set(&vdd->rose_at, ktime_get());
		atomic_set(&vdd->seen_up, 1);
	} else if (event & REGULATOR_EVENT_DISABLE) {
		auo_lvds_vdd_rail_fell(vdd);

		/*
		 * The last other consumer has let go between our look at the rail
		 * and our regulator_enable(), and no call does both in one. The
		 * core holds the rail's lock now, so waiting here keeps it off.
		 */
		if (atomic_xchg(&vdd->claimed, 0))
			auo_lvds_sleep_until(auo_lvds_deadline(vdd->timeline,
							       AUO_LVDS_VDD_OFF_TIME));
	}

	return NOTIFY_OK;
}

/* regulator_late_cleanup() sends no event, so a rail that is found down may only just be so. */
static bool auo_lvds_vdd_rail_is_up(struct auo_lvds_vdd *vdd)
{
	bool up = auo_lvds_rail_is_up(&vdd->rail);

	if (atomic_xchg(&vdd->seen_up, up) && !up)
		auo_lvds_vdd_rail_fell(vdd);

	return up;
}

bool auo_lvds_vdd_is_up(struct auo_lvds_vdd *vdd)
{
	/* A switch in an unknown state counts as off, which at worst costs an off time. */
	if (vdd->load_switch && vdd->switch_state != AUO_LVDS_SWITCH_ON)
		return false;

	return auo_lvds_vdd_rail_is_up(vdd);
}

static int auo_lvds_vdd_set_load_switch(struct auo_lvds_vdd *vdd, bool on)
{
	int ret;

	if (!vdd->load_switch)
		return 0;

	WRITE_ONCE(vdd->switch_state, AUO_LVDS_SWITCH_UNKNOWN);
	ret = auo_lvds_gpio_switch(vdd->dev, "enable-gpios", vdd->load_switch, on);
	if (ret)
		return ret;

	WRITE_ONCE(vdd->switch_state, on ? AUO_LVDS_SWITCH_ON : AUO_LVDS_SWITCH_OFF);

	return 0;
}

/* Starting again whenever the rail falls would let its other consumers block us for ever. */
static void auo_lvds_vdd_rest(struct auo_lvds_vdd *vdd, u32 head_start_us)
{
	ktime_t deadline = auo_lvds_deadline(vdd->timeline, AUO_LVDS_VDD_OFF_TIME);
	bool fell_again;

	auo_lvds_sleep_until(ktime_sub_us(deadline, head_start_us));

	fell_again = ktime_after(auo_lvds_deadline(vdd->timeline, AUO_LVDS_VDD_OFF_TIME), deadline);
	if (fell_again && !vdd->logged_short_rest) {
		dev_warn(vdd->dev,
			 "another consumer switched VDD during its off time, which is cut short; add enable-gpios\n");
		vdd->logged_short_rest = true;
	}
}

bool auo_lvds_vdd_wait_off_time(struct auo_lvds_vdd *vdd, u32 head_start_us)
{
	if (auo_lvds_vdd_is_up(vdd))
		return false;

	auo_lvds_vdd_rest(vdd, head_start_us);

	return true;
}

void auo_lvds_vdd_off(struct auo_lvds_vdd *vdd)
{
	ktime_t start = ktime_get();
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
	if (auo_lvds_vdd_is_enabled(vdd) && !auo_lvds_vdd_rail_is_up(vdd))
		auo_lvds_vdd_off(vdd);

	atomic_set(&vdd->claimed, 1);
	if (auo_lvds_vdd_is_up(vdd))
		return false;
	atomic_set(&vdd->claimed, 0);

	auo_lvds_vdd_rest(vdd, 0);

	return true;
}

/* The regulator core switches a rail only for its first consumer, so a shared one may stay down. */
static int auo_lvds_vdd_check_recovery(struct auo_lvds_vdd *vdd)
{
	if (!atomic_read(&vdd->failed))
		return 0;

	if (!auo_lvds_vdd_rail_is_up(vdd)) {
		dev_err(vdd->dev, "VDD is still down after its failure\n");
		return -EIO;
	}

	atomic_set(&vdd->failed, 0);

	return 0;
}

int auo_lvds_vdd_switch_on(struct auo_lvds_vdd *vdd, bool was_off)
{
	u32 max_ramp_us = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO)->ramp_us;
	bool was_in_doubt = auo_lvds_vdd_is_in_doubt(vdd);
	ktime_t switched_at;
	int ret;

	ret = auo_lvds_rail_enable(&vdd->rail, max_ramp_us, &switched_at);
	atomic_set(&vdd->claimed, 0);
	if (ret)
		return ret;

	ret = auo_lvds_vdd_check_recovery(vdd);
	if (!ret && was_off)
		ret = auo_lvds_vdd_set_load_switch(vdd, true);
	if (ret) {
		auo_lvds_vdd_off(vdd);
		return ret;
	}

	if (!was_off)
		switched_at = atomic64_read(&vdd->rose_at);
	else if (vdd->load_switch)
		switched_at = ktime_get();

	/* Earlier falls are over, whenever the rail rose. A trip on the inrush current is not. */
	switched_at = max(switched_at, auo_lvds_last_stamp(vdd->timeline, AUO_LVDS_VDD_OFF));
	auo_lvds_stamp_at(vdd->timeline, AUO_LVDS_VDD_ON, switched_at);
	if (atomic_read(&vdd->failed))
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);

	vdd->awaits_video = was_off && !was_in_doubt;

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
	s64 took_us = ktime_us_delta(ktime_get(), switched_at);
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
	bool was_enabled = auo_lvds_vdd_is_enabled(vdd);
	ktime_t switched_at;
	int ret;

	if (!was_enabled || auo_lvds_vdd_is_in_doubt(vdd)) {
		ret = auo_lvds_vdd_on(vdd);
		if (ret)
			return ret;

		/* A VDD that was kept for the bootloader's video stays on. */
		vdd->on_for_edid = !was_enabled;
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
		WRITE_ONCE(vdd->switch_state,
			   switch_on > 0 ? AUO_LVDS_SWITCH_ON : AUO_LVDS_SWITCH_UNKNOWN);
		boot->vdd_left_on = switch_on > 0;
		boot->vdd_unknown = rail_up > 0 && !switch_on &&
				    gpiod_get_direction(vdd->load_switch) <= 0;
	} else {
		boot->vdd_left_on = vdd->rail.boot_on;
	}
	boot->vdd_up = rail_up > 0 && switch_on > 0;

	/* A rail that is up may only just have risen. */
	atomic64_set(&vdd->rose_at, ktime_get());
	atomic_set(&vdd->seen_up, rail_up > 0);

	if (rail_up < 0 || switch_on < 0)
		return dev_err_probe(vdd->dev, min(rail_up, switch_on), "cannot read VDD\n");

	return 0;
}

int auo_lvds_vdd_take_over(struct auo_lvds_vdd *vdd, const struct auo_lvds_takeover *takeover)
{
	/* If it reads as off, either level could be a change: leave it until VDD has a use. */
	bool leave_switch = takeover->keep_vdd && auo_lvds_vdd_is_in_doubt(vdd);
	int ret;

	/* Without our enable count, regulator_late_cleanup() would cut VDD 30 s after boot. */
	ret = auo_lvds_rail_switch(&vdd->rail, takeover->keep_vdd);
	if (!ret && !leave_switch)
		ret = auo_lvds_vdd_set_load_switch(vdd, takeover->keep_vdd);

	if (takeover->restart_off_time)
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);

	if (takeover->vdd_is_foreign && vdd->rail.has_switch)
		dev_notice(vdd->dev,
			   "VDD is up and is not ours: its rail is shared, or lacks regulator-boot-on\n");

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
