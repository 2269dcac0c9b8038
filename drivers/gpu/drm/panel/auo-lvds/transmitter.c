// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DSI host and a bridge can take longer to start than VDD may be on without
 * video, and DRM calls no hook of the panel's in between. If the node declares
 * their least time, prepare returns at once and an alarm switches VDD on:
 *
 *          prepare                         first output    enable
 *             :------------- delay -------------:             :
 *             :-------- slack -------:-- lead --:             :
 *             :                      :________________________:___
 *   VDD    __________________________/          :             :
 *                                               :_____________:___
 *   video  _____________________________________/
 *
 * Video without VDD is worse than late video, so every doubt lengthens the lead.
 */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include "transmitter.h"
#include "vdd.h"

#define AUO_LVDS_DELAY_PROPERTY		"auo,transmitter-delay-us"

/* An LT9211 behind the slowest known host, on a 100 kHz bus, takes a third of a second. */
#define AUO_LVDS_MAX_DELAY_US		500000

/* To wake the alarm, and to reach a PMIC or an expander on a 100 kHz bus that is in use. */
#define AUO_LVDS_SWITCH_ALLOWANCE_US	5000

/* Ends the walk along a loop of supplies. */
#define AUO_LVDS_MAX_SUPPLY_DEPTH	8

/* How long before the video the alarm has to begin switching VDD on. */
static u64 auo_lvds_transmitter_lead_us(const struct auo_lvds_transmitter *tx)
{
	const struct auo_lvds_vdd *vdd = tx->vdd;
	const struct auo_lvds_delay *limits = auo_lvds_limits(vdd->timeline, AUO_LVDS_VDD_TO_VIDEO);
	u64 rise_us;

	/* A load switch closes after the regulator's delay. Without one, that delay is the rise. */
	if (vdd->load_switch)
		rise_us = (u64)vdd->rail.ramp_us + limits->ramp_us;
	else
		rise_us = max(vdd->rail.ramp_us, limits->ramp_us);

	return AUO_LVDS_SWITCH_ALLOWANCE_US + tx->parents_us + rise_us + limits->min_us;
}

/* The earliest time at which the regulators let VDD come on. */
static ktime_t auo_lvds_transmitter_supplies_rested_at(const struct auo_lvds_transmitter *tx)
{
	ktime_t fell_at = atomic64_read(&tx->vdd->fell_at);

	return ktime_add_us(max(fell_at, tx->probed_at), tx->off_on_us);
}

/* The lead allows for the regulators' delays, which are skipped if they are up already. */
static int auo_lvds_transmitter_wait_at_load_switch(struct auo_lvds_transmitter *tx)
{
	struct auo_lvds_vdd *vdd = tx->vdd;
	u64 rest_of_lead_us = auo_lvds_transmitter_lead_us(tx) - tx->parents_us - vdd->rail.ramp_us;
	int ret;

	ret = auo_lvds_rail_switch(&vdd->rail, true);
	if (ret)
		return ret;

	auo_lvds_sleep_until(ktime_sub_us(tx->video_at, rest_of_lead_us));

	return 0;
}

/* This waits for no off time: by now, nothing can hold the video back. */
static void auo_lvds_transmitter_switch_vdd_on(struct auo_lvds_alarm *alarm)
{
	struct auo_lvds_transmitter *tx = container_of(alarm, struct auo_lvds_transmitter, alarm);

	if (tx->vdd->load_switch)
		tx->error = auo_lvds_transmitter_wait_at_load_switch(tx);
	if (!tx->error)
		tx->error = auo_lvds_vdd_switch_on(tx->vdd, true);
}

bool auo_lvds_transmitter_schedule_vdd(struct auo_lvds_transmitter *tx)
{
	u64 lead_us = auo_lvds_transmitter_lead_us(tx);
	u32 slack_us;

	tx->vdd_pending = false;
	if (tx->delay_us <= lead_us || auo_lvds_vdd_is_enabled(tx->vdd))
		return false;

	/* The end of the off time passes while the transmitter starts. */
	slack_us = tx->delay_us - lead_us;
	if (!auo_lvds_vdd_wait_off_time(tx->vdd, slack_us))
		return false;
	auo_lvds_sleep_until(ktime_sub_us(auo_lvds_transmitter_supplies_rested_at(tx), slack_us));

	/* Our shutdown hook would cancel the alarm, and nothing would cancel the video. */
	if (system_state > SYSTEM_RUNNING)
		return false;

	/* Another consumer's rail has to be held at once, before that one lets go. */
	if (auo_lvds_vdd_is_up(tx->vdd))
		return false;

	/* Behind a load switch too, if letting go would make the regulator rest again. */
	if (tx->vdd->load_switch && tx->off_on_us && auo_lvds_rail_switch(&tx->vdd->rail, true))
		return false;

	tx->vdd_pending = true;
	tx->error = 0;

	return true;
}

void auo_lvds_transmitter_cancel_vdd(struct auo_lvds_transmitter *tx)
{
	auo_lvds_alarm_cancel(&tx->alarm);
}

int auo_lvds_transmitter_complete_vdd(struct auo_lvds_transmitter *tx)
{
	if (!tx->vdd_pending)
		return 0;

	auo_lvds_alarm_cancel(&tx->alarm);
	tx->vdd_pending = false;

	if (!tx->error && !auo_lvds_vdd_is_switched_on(tx->vdd))
		tx->error = auo_lvds_vdd_on(tx->vdd);
	if (tx->error)
		return tx->error;

	auo_lvds_sleep_until(auo_lvds_deadline(tx->vdd->timeline, AUO_LVDS_VDD_TO_VIDEO));

	return 0;
}

void auo_lvds_transmitter_starts(struct auo_lvds_transmitter *tx)
{
	tx->video_at = ktime_add_us(ktime_get(), tx->delay_us);
	if (tx->vdd_pending)
		auo_lvds_alarm_set(&tx->alarm, tx->delay_us - auo_lvds_transmitter_lead_us(tx));
}

void auo_lvds_transmitter_has_started(struct auo_lvds_transmitter *tx)
{
	s64 early_us = ktime_us_delta(tx->video_at, ktime_get());

	if (!tx->delay_us || early_us <= 0)
		return;

	dev_err(tx->vdd->dev,
		"auo,transmitter-delay-us is %u, but the video had started after %lld us; ignoring it from now on\n",
		tx->delay_us, tx->delay_us - early_us);
	tx->delay_us = 0;
}

/*
 * regulator_enable() waits out an off-on delay, and starts the regulators that
 * feed this one, before it switches anything.
 */
static void auo_lvds_transmitter_read_supplies(struct auo_lvds_transmitter *tx, struct device *dev)
{
	struct device_node *np = of_parse_phandle(dev->of_node, "power-supply", 0);
	unsigned int depth;

	for (depth = 0; np && depth < AUO_LVDS_MAX_SUPPLY_DEPTH; depth++) {
		struct device_node *parent = of_parse_phandle(np, "vin-supply", 0);
		u32 off_on_us = 0;

		if (!of_property_read_bool(np, "regulator-always-on")) {
			of_property_read_u32(np, "off-on-delay-us", &off_on_us);
			tx->off_on_us = max(tx->off_on_us, off_on_us);
			if (depth)
				tx->parents_us += auo_lvds_regulator_ramp_us(np);
		}

		of_node_put(np);
		np = parent;
	}

	of_node_put(np);
}

int auo_lvds_transmitter_init(struct auo_lvds_transmitter *tx, struct device *dev,
			      struct auo_lvds_vdd *vdd)
{
	struct device_node *np = dev->of_node;
	int ret;

	tx->vdd = vdd;
	if (!of_property_present(np, AUO_LVDS_DELAY_PROPERTY))
		return 0;

	ret = of_property_read_variable_u32_array(np, AUO_LVDS_DELAY_PROPERTY, &tx->delay_us, 1, 1);
	if (ret < 0 || tx->delay_us > AUO_LVDS_MAX_DELAY_US)
		return dev_err_probe(dev, -EINVAL,
				     "auo,transmitter-delay-us: expected one cell, of at most %u\n",
				     AUO_LVDS_MAX_DELAY_US);

	tx->probed_at = ktime_get();
	auo_lvds_transmitter_read_supplies(tx, dev);

	return auo_lvds_alarm_init(&tx->alarm, dev, "auo-vdd", auo_lvds_transmitter_switch_vdd_on);
}
