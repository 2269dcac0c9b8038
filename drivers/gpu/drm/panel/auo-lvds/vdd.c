// SPDX-License-Identifier: GPL-2.0-only

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include "vdd.h"

/* The regulator's events after which VDD cannot be relied on. */
#define AUO_LVDS_VDD_FAILURES \
	(REGULATOR_EVENT_FORCE_DISABLE | REGULATOR_EVENT_FAIL | REGULATOR_EVENT_UNDER_VOLTAGE | \
	 REGULATOR_EVENT_OVER_CURRENT | REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_OVER_TEMP)

static void auo_lvds_vdd_set_state(struct auo_lvds_vdd *vdd, enum auo_lvds_vdd_state state)
{
	lockdep_assert_held(&vdd->lock);

	WRITE_ONCE(vdd->state, state);
}

/* Behind an open load switch, the panel does not see what the rail does. */
static bool auo_lvds_vdd_follows_rail(const struct auo_lvds_vdd *vdd)
{
	return !vdd->load_switch || READ_ONCE(vdd->state) != AUO_LVDS_VDD_STATE_OFF;
}

static void auo_lvds_vdd_rail_rose(struct auo_lvds_vdd *vdd)
{
	atomic_set(&vdd->rail_is_up, true);

	/* auo_lvds_vdd_raise() stamps our own switch, whose time it knows better. */
	if (!vdd->load_switch && READ_ONCE(vdd->state) != AUO_LVDS_VDD_STATE_RISING)
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_ON);
}

static void auo_lvds_vdd_rail_fell(struct auo_lvds_vdd *vdd)
{
	atomic_set(&vdd->rail_is_up, false);

	if (auo_lvds_vdd_follows_rail(vdd))
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);
}

static void auo_lvds_vdd_rail_failed(struct auo_lvds_vdd *vdd, unsigned long event)
{
	bool had_failed = atomic_xchg(&vdd->has_failed, true);

	auo_lvds_vdd_rail_fell(vdd);
	vdd->on_failure(vdd->on_failure_data);

	if (had_failed || !auo_lvds_vdd_follows_rail(vdd))
		return;

	atomic_inc(&vdd->times_failed);
	dev_err(vdd->dev,
		"VDD has failed, with regulator event 0x%lx; the backlight stays off until the next modeset\n",
		event);
}

static ktime_t auo_lvds_vdd_off_time_end(struct auo_lvds_vdd *vdd)
{
	return auo_lvds_deadline(vdd->timeline, AUO_LVDS_VDD_OFF_TIME);
}

static int auo_lvds_vdd_notify(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct auo_lvds_vdd *vdd = container_of(notifier, struct auo_lvds_vdd, notifier);

	if (event & AUO_LVDS_VDD_FAILURES) {
		auo_lvds_vdd_rail_failed(vdd, event);
	} else if (event & REGULATOR_EVENT_ENABLE) {
		auo_lvds_vdd_rail_rose(vdd);
	} else if (event & REGULATOR_EVENT_DISABLE) {
		auo_lvds_vdd_rail_fell(vdd);

		/*
		 * The last other consumer has let go between our look at the rail
		 * and our regulator_enable(), and no call does both in one. The
		 * core holds the rail's lock now, so waiting here keeps it off.
		 */
		if (READ_ONCE(vdd->state) == AUO_LVDS_VDD_STATE_JOINING)
			auo_lvds_sleep_until(auo_lvds_vdd_off_time_end(vdd));
	}

	return NOTIFY_OK;
}

/* regulator_late_cleanup() sends no event, so a change that we find may only just have come. */
static bool auo_lvds_vdd_read_rail(struct auo_lvds_vdd *vdd)
{
	bool up = auo_lvds_rail_is_up(&vdd->rail);

	lockdep_assert_held(&vdd->lock);

	if (up && !atomic_read(&vdd->rail_is_up))
		auo_lvds_vdd_rail_rose(vdd);
	else if (!up && atomic_read(&vdd->rail_is_up))
		auo_lvds_vdd_rail_fell(vdd);

	return up;
}

/* Whether VDD reaches the panel. An unknown load switch counts as off, which costs only a wait. */
static bool auo_lvds_vdd_is_up(struct auo_lvds_vdd *vdd)
{
	if (vdd->load_switch && !auo_lvds_vdd_is_switched_on(vdd))
		return false;

	return auo_lvds_vdd_read_rail(vdd);
}

/* Sets the load switch, if there is one, and the state. */
static int auo_lvds_vdd_set_switch(struct auo_lvds_vdd *vdd, bool on)
{
	int ret;

	if (vdd->load_switch) {
		auo_lvds_vdd_set_state(vdd, AUO_LVDS_VDD_STATE_UNKNOWN);
		ret = auo_lvds_gpio_switch(vdd->dev, "enable-gpios", vdd->load_switch, on);
		if (ret)
			return ret;
	}

	auo_lvds_vdd_set_state(vdd, on ? AUO_LVDS_VDD_STATE_ON : AUO_LVDS_VDD_STATE_OFF);

	return 0;
}

/* Starting again whenever the rail falls would let its other consumers block us for ever. */
static void auo_lvds_vdd_sleep_off_time(struct auo_lvds_vdd *vdd)
{
	ktime_t end = auo_lvds_vdd_off_time_end(vdd);

	lockdep_assert_held(&vdd->lock);

	auo_lvds_sleep_until(end);
	vdd->rested_at = ktime_get();

	if (ktime_after(auo_lvds_vdd_off_time_end(vdd), end) &&
	    !atomic_fetch_inc(&vdd->times_cut_short))
		dev_warn(vdd->dev,
			 "another consumer switched VDD during its off time, which is cut short; add enable-gpios\n");
}

void auo_lvds_vdd_wait_off_time(struct auo_lvds_vdd *vdd)
{
	guard(mutex)(&vdd->lock);

	if (!auo_lvds_vdd_is_up(vdd))
		auo_lvds_vdd_sleep_off_time(vdd);
}

static void auo_lvds_vdd_lower(struct auo_lvds_vdd *vdd)
{
	ktime_t start = ktime_get();
	int ret;

	auo_lvds_vdd_set_switch(vdd, false);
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

	if (auo_lvds_vdd_is_up(vdd) && !atomic_fetch_inc(&vdd->times_stayed_up))
		dev_notice(vdd->dev,
			   "VDD is shared or always on, so the power sequence cannot be enforced\n");
}

void auo_lvds_vdd_off(struct auo_lvds_vdd *vdd)
{
	guard(mutex)(&vdd->lock);

	auo_lvds_vdd_lower(vdd);
}

/* The regulator core switches a rail only for its first consumer, so a shared one may stay down. */
static int auo_lvds_vdd_check_recovery(struct auo_lvds_vdd *vdd)
{
	if (!atomic_xchg(&vdd->has_failed, false) || auo_lvds_vdd_read_rail(vdd))
		return 0;

	atomic_set(&vdd->has_failed, true);
	atomic_inc(&vdd->times_failed);
	dev_err(vdd->dev, "VDD is still down after its failure\n");

	return -EIO;
}

/* Enables the regulator, and then closes the load switch. Sets the time of the later of the two. */
static int auo_lvds_vdd_enable(struct auo_lvds_vdd *vdd, ktime_t *switched_at)
{
	u32 max_ramp_us = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO)->ramp_us;
	int ret;

	ret = auo_lvds_rail_enable(&vdd->rail, max_ramp_us, switched_at);
	if (ret) {
		if (!vdd->load_switch)
			auo_lvds_vdd_set_state(vdd, AUO_LVDS_VDD_STATE_OFF);
		return ret;
	}

	ret = auo_lvds_vdd_check_recovery(vdd);
	if (!ret)
		ret = auo_lvds_vdd_set_switch(vdd, true);
	if (ret) {
		auo_lvds_vdd_lower(vdd);
		return ret;
	}

	if (vdd->load_switch)
		*switched_at = ktime_get();

	return 0;
}

/* Switches on a VDD that is down, or that may be. */
static int auo_lvds_vdd_raise(struct auo_lvds_vdd *vdd, ktime_t *video_by)
{
	const struct auo_lvds_delay *limits = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO);
	bool was_off = vdd->state == AUO_LVDS_VDD_STATE_OFF;
	ktime_t switched_at;
	int ret;

	if (!ktime_after(vdd->rested_at, auo_lvds_last_stamp(vdd->timeline, AUO_LVDS_VDD_OFF)))
		auo_lvds_vdd_sleep_off_time(vdd);

	if (!vdd->load_switch)
		auo_lvds_vdd_set_state(vdd, AUO_LVDS_VDD_STATE_RISING);

	ret = auo_lvds_vdd_enable(vdd, &switched_at);
	if (ret)
		return ret;

	auo_lvds_stamp_at(vdd->timeline, AUO_LVDS_VDD_ON, switched_at);
	if (was_off && auo_lvds_has_maximum(limits))
		*video_by = ktime_add_us(switched_at, limits->max_us);

	return 0;
}

int auo_lvds_vdd_on(struct auo_lvds_vdd *vdd, ktime_t *video_by)
{
	ktime_t unused;

	guard(mutex)(&vdd->lock);

	*video_by = KTIME_MAX;
	if (vdd->rail.enabled && auo_lvds_vdd_is_switched_on(vdd) && auo_lvds_vdd_was_up(vdd) &&
	    !auo_lvds_vdd_has_failed(vdd))
		return 0;

	/* After a failure we may hold a count on a rail that is down, and that would stay so. */
	if (vdd->rail.enabled && !auo_lvds_vdd_read_rail(vdd))
		auo_lvds_vdd_lower(vdd);

	if (!vdd->load_switch)
		auo_lvds_vdd_set_state(vdd, AUO_LVDS_VDD_STATE_JOINING);
	if (auo_lvds_vdd_is_up(vdd))
		return auo_lvds_vdd_enable(vdd, &unused);
	if (!vdd->load_switch)
		auo_lvds_vdd_set_state(vdd, AUO_LVDS_VDD_STATE_OFF);

	return auo_lvds_vdd_raise(vdd, video_by);
}

bool auo_lvds_vdd_is_enabled(struct auo_lvds_vdd *vdd)
{
	guard(mutex)(&vdd->lock);

	return vdd->rail.enabled;
}

int auo_lvds_vdd_read_boot_state(struct auo_lvds_vdd *vdd, struct auo_lvds_boot_state *boot)
{
	int rail_up, switch_on = 1;

	guard(mutex)(&vdd->lock);

	rail_up = auo_lvds_rail_read(&vdd->rail);
	atomic_set(&vdd->rail_is_up, rail_up > 0);

	if (vdd->load_switch) {
		switch_on = gpiod_get_value_cansleep(vdd->load_switch);
		auo_lvds_vdd_set_state(vdd, switch_on > 0 ? AUO_LVDS_VDD_STATE_ON :
							    AUO_LVDS_VDD_STATE_UNKNOWN);
	}
	boot->vdd_left_on = vdd->load_switch ? switch_on > 0 : vdd->rail.boot_on;

	if (rail_up > 0 && switch_on > 0)
		boot->vdd = AUO_LVDS_UP;
	else if (rail_up > 0 && !switch_on)
		boot->vdd = AUO_LVDS_UNKNOWN;
	else
		boot->vdd = AUO_LVDS_DOWN;

	/* It may only just have risen. */
	if (boot->vdd == AUO_LVDS_UP)
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_ON);

	if (rail_up < 0 || switch_on < 0)
		return dev_err_probe(vdd->dev, min(rail_up, switch_on), "cannot read VDD\n");

	return 0;
}

int auo_lvds_vdd_take_over(struct auo_lvds_vdd *vdd, const struct auo_lvds_takeover *takeover)
{
	bool leave_switch;
	int ret;

	guard(mutex)(&vdd->lock);

	/* If it reads as off, either level could be a change: leave it until VDD has a use. */
	leave_switch = takeover->keep_vdd && vdd->load_switch &&
		       vdd->state == AUO_LVDS_VDD_STATE_UNKNOWN;

	/* Without our enable count, regulator_late_cleanup() would cut VDD 30 s after boot. */
	ret = auo_lvds_rail_switch(&vdd->rail, takeover->keep_vdd);
	if (!ret && !leave_switch)
		ret = auo_lvds_vdd_set_switch(vdd, takeover->keep_vdd);

	if (takeover->restart_off_time)
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);

	if (takeover->vdd_is_foreign && auo_lvds_rail_has_switch(&vdd->rail))
		dev_notice(vdd->dev,
			   "VDD is up and is not ours: its rail is shared, or lacks regulator-boot-on\n");

	return ret;
}

int auo_lvds_vdd_watch(struct auo_lvds_vdd *vdd, void (*on_failure)(void *data), void *data)
{
	int ret;

	vdd->on_failure = on_failure;
	vdd->on_failure_data = data;
	vdd->notifier.notifier_call = auo_lvds_vdd_notify;

	ret = devm_regulator_register_notifier(vdd->rail.supply, &vdd->notifier);
	if (ret)
		return dev_err_probe(vdd->dev, ret, "cannot watch VDD\n");

	return 0;
}

int auo_lvds_vdd_get(struct auo_lvds_vdd *vdd, struct device *dev,
		     struct auo_lvds_timeline *timeline)
{
	vdd->dev = dev;
	vdd->timeline = timeline;
	mutex_init(&vdd->lock);

	return auo_lvds_rail_get(&vdd->rail, dev, "VDD", "power", false);
}

/* Many trees use a regulator's delay as padding, which is then time with VDD and no video. */
static void auo_lvds_vdd_check_ramp(struct auo_lvds_vdd *vdd)
{
	const struct auo_lvds_delay *limits = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO);

	if (auo_lvds_rail_has_switch(&vdd->rail) && auo_lvds_has_maximum(limits) &&
	    vdd->rail.ramp_us > limits->ramp_us + limits->max_us)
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
