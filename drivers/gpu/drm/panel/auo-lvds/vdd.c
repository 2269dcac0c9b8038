// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/seq_file.h>
#include <linux/string_choices.h>

#include "vdd.h"

/* A transmitter may settle for this long between starting video and our enable. */
#define TRANSMITTER_SETTLE_US 10000

static int vdd_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct auo_lvds_vdd *vdd = container_of(notifier, struct auo_lvds_vdd, notifier);

	if (event & REGULATOR_EVENT_DISABLE)
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);
	else if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&vdd->rose_at, ktime_get_boottime());

	return NOTIFY_OK;
}

static bool is_up(struct auo_lvds_vdd *vdd)
{
	return (!vdd->gpio || vdd->gpio_on) && auo_lvds_rail_is_up(&vdd->rail);
}

static int switch_gpio(struct auo_lvds_vdd *vdd, bool on)
{
	int ret = vdd->gpio ? auo_lvds_gpio_switch(vdd->dev, "enable-gpios", vdd->gpio, on) : 0;

	vdd->gpio_on = on && !ret;

	return ret;
}

/* Wait out the off time. Returns true, and at once, for a rail that is up. */
bool auo_lvds_vdd_rest(struct auo_lvds_vdd *vdd)
{
	/* Another consumer can raise or drop the rail while we sleep. */
	while (!is_up(vdd)) {
		ktime_t rested = auo_lvds_deadline(vdd->timeline, AUO_LVDS_VDD_OFF_TIME);

		auo_lvds_sleep_until(rested);
		if (rested == auo_lvds_deadline(vdd->timeline, AUO_LVDS_VDD_OFF_TIME))
			return false;
	}

	return true;
}

void auo_lvds_vdd_off(struct auo_lvds_vdd *vdd)
{
	ktime_t start = ktime_get_boottime();

	vdd->window_open = false;
	switch_gpio(vdd, false);

	if (auo_lvds_rail_switch(&vdd->rail, false) || vdd->gpio) {
		/* The panel's VDD may have fallen without the regulator's saying so. */
		if (ktime_before(auo_lvds_when(vdd->timeline, AUO_LVDS_VDD_OFF), start))
			auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);
	} else if (!vdd->noted_shared && is_up(vdd)) {
		dev_notice(vdd->dev,
			   "VDD is shared or always on, so the power sequence cannot be enforced\n");
		vdd->noted_shared = true;
	}
}

/* Returns as soon as VDD is switched on; the caller waits for it to be good. */
int auo_lvds_vdd_on(struct auo_lvds_vdd *vdd)
{
	u32 allowance_us = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO)->ramp;
	ktime_t switched_at;
	bool was_up;
	int ret;

	/* After a failed switch-off we hold a reference to a rail that may be down. */
	if (auo_lvds_vdd_is_held(vdd) && !is_up(vdd))
		auo_lvds_vdd_off(vdd);

	was_up = auo_lvds_vdd_rest(vdd);

	ret = auo_lvds_rail_raise(&vdd->rail, allowance_us, &switched_at);
	if (ret)
		return ret;

	if (was_up) {
		switched_at = atomic64_read(&vdd->rose_at);
	} else if (vdd->gpio) {
		ret = switch_gpio(vdd, true);
		if (ret) {
			auo_lvds_vdd_off(vdd);
			return ret;
		}
		switched_at = ktime_get_boottime();
	}

	auo_lvds_stamp_at(vdd->timeline, AUO_LVDS_VDD_ON, switched_at);
	vdd->window_open = !was_up;

	return 0;
}

void auo_lvds_vdd_video_came(struct auo_lvds_vdd *vdd)
{
	u32 max_us = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO)->max;
	s64 took_us = ktime_us_delta(ktime_get_boottime(),
				     auo_lvds_when(vdd->timeline, AUO_LVDS_VDD_ON));

	if (vdd->window_open && !vdd->noted_late && took_us > max_us + TRANSMITTER_SETTLE_US) {
		dev_warn(vdd->dev,
			 "video came up to %lld ms after VDD: the transmitter probably missed the %u ms window\n",
			 div_s64(took_us, USEC_PER_MSEC), max_us / 1000);
		vdd->noted_late = true;
	}
	vdd->window_open = false;
}

/* VDD with no video to follow. @off_by is left alone if VDD was up anyway. */
int auo_lvds_vdd_borrow(struct auo_lvds_vdd *vdd, ktime_t *good_at, ktime_t *off_by)
{
	const struct auo_lvds_delay *window = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO);
	bool lend = !auo_lvds_vdd_is_held(vdd);
	int ret = lend ? auo_lvds_vdd_on(vdd) : 0;
	ktime_t switched_at = auo_lvds_when(vdd->timeline, AUO_LVDS_VDD_ON);

	vdd->lent = lend && !ret;
	*good_at = ktime_add_us(switched_at, window->ramp);
	if (vdd->window_open)
		*off_by = ktime_add_us(switched_at, window->max);

	return ret;
}

void auo_lvds_vdd_give_back(struct auo_lvds_vdd *vdd)
{
	if (vdd->lent)
		auo_lvds_vdd_off(vdd);
	vdd->lent = false;
}

void auo_lvds_vdd_show(struct auo_lvds_vdd *vdd, struct seq_file *m)
{
	auo_lvds_rail_show(&vdd->rail, m);
	if (vdd->gpio)
		seq_printf(m, "enable-gpios: %s\n", str_on_off(vdd->gpio_on));
}

int auo_lvds_vdd_inspect(struct auo_lvds_vdd *vdd, struct auo_lvds_found *found)
{
	int up = auo_lvds_rail_read(&vdd->rail);
	int through = vdd->gpio ? gpiod_get_value_cansleep(vdd->gpio) : 1;

	atomic64_set(&vdd->rose_at, ktime_get_boottime());
	vdd->gpio_on = through > 0;
	found->vdd_up = up > 0 && through > 0;
	found->vdd_meant = vdd->gpio ? through > 0 : auo_lvds_rail_is_boot_on(&vdd->rail);

	if (up < 0 || through < 0)
		return dev_err_probe(vdd->dev, min(up, through), "cannot read VDD\n");

	return 0;
}

int auo_lvds_vdd_adopt(struct auo_lvds_vdd *vdd, const struct auo_lvds_start *start)
{
	/* Without our reference, the regulator core's late clean-up would cut VDD. */
	int ret = auo_lvds_rail_switch(&vdd->rail, start->hold_vdd) ?:
		  switch_gpio(vdd, start->hold_vdd);

	if (start->rest_from_now)
		auo_lvds_stamp(vdd->timeline, AUO_LVDS_VDD_OFF);

	return ret;
}

/* Get VDD's regulator, without touching it. */
int auo_lvds_vdd_get(struct auo_lvds_vdd *vdd, struct device *dev,
		     struct auo_lvds_timeline *timeline)
{
	int ret;

	vdd->dev = dev;
	vdd->timeline = timeline;
	vdd->notifier.notifier_call = vdd_event;

	ret = auo_lvds_rail_get(&vdd->rail, dev, "VDD", "power", false);
	if (ret)
		return ret;

	ret = auo_lvds_rail_watch(&vdd->rail, &vdd->notifier);

	return ret ? dev_err_probe(dev, ret, "cannot watch VDD\n") : 0;
}

/* Get its load switch, if it has one. Freeing that pin again may cut VDD. */
int auo_lvds_vdd_get_switch(struct auo_lvds_vdd *vdd)
{
	const struct auo_lvds_delay *window = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO);
	u32 delay_us = auo_lvds_rail_ramp_us(&vdd->rail);

	vdd->gpio = devm_gpiod_get_optional(vdd->dev, "enable", GPIOD_ASIS);
	if (IS_ERR(vdd->gpio))
		return dev_err_probe(vdd->dev, PTR_ERR(vdd->gpio),
				     "enable-gpios: expected a free GPIO\n");

	/* A load switch closes after the delay, so the panel never sees it. */
	if (!vdd->gpio && auo_lvds_rail_has_switch(&vdd->rail) &&
	    delay_us > window->ramp + window->max)
		dev_notice(vdd->dev,
			   "VDD declares a delay of %u ms: legal if the rail really starts that late; as padding it breaks the %u ms to video\n",
			   delay_us / 1000, window->max / 1000);

	return 0;
}
