// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/string.h>

#include "ddc.h"

/* Left over from the window to video, for switching VDD off again. */
#define SWITCH_OFF_US	5000
/* One read at 100 kHz. */
#define TRANSFER_US	12000
#define PAUSE_US	2000
#define TRIES		4
#define POWER_UPS	3

/* Not drm_edid_read_ddc(): it hides why it failed, and retries for longer than VDD may be on. */
static void transfer_work(struct work_struct *work)
{
	struct auo_lvds_ddc *ddc = container_of(work, struct auo_lvds_ddc, work);
	u8 offset = 0, *block = (u8 *)ddc->block;
	struct i2c_msg messages[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = block },
	};
	int ret;

	ret = i2c_transfer(ddc->adapter, messages, ARRAY_SIZE(messages));
	if (ret >= 0)
		ret = ret == ARRAY_SIZE(messages) ? 0 : -EIO;

	WRITE_ONCE(ddc->result, ret);
	wake_up(&ddc->wait);
}

/* The transfer is still running after a time-out. */
static int transfer(struct auo_lvds_ddc *ddc, ktime_t deadline)
{
	ddc->result = -EINPROGRESS;
	queue_work(system_highpri_wq, &ddc->work);

	if (deadline == KTIME_MAX)
		flush_work(&ddc->work);
	else if (wait_event_hrtimeout(ddc->wait, READ_ONCE(ddc->result) != -EINPROGRESS,
				      ktime_sub(deadline, ktime_get_boottime())))
		return -ETIMEDOUT;

	return ddc->result;
}

/* Returns the block just read if it is a valid EDID; or NULL, and why in @reason. */
static const struct drm_edid *parse(struct edid *block, char *reason, size_t size)
{
	const struct drm_edid *edid;

	if (!memchr_inv(block, 0xff, EDID_LENGTH)) {
		strscpy(reason, "is blank: all 0xff", size);
		return NULL;
	}

	/* Only the base block was read. This leaves the sum as right or wrong as it was. */
	block->checksum += block->extensions;
	block->extensions = 0;

	edid = drm_edid_alloc(block, EDID_LENGTH);
	if (edid && drm_edid_valid(edid))
		return edid;

	if (edid)
		snprintf(reason, size, "is corrupt: bad %s",
			 drm_edid_header_is_valid(block) == sizeof(block->header) ?
			 "checksum or version" : "header");
	else
		snprintf(reason, size, "cannot be read: %pe", ERR_PTR(-ENOMEM));
	drm_edid_free(edid);

	return NULL;
}

/* Without a supply of its own the EEPROM hangs on VDD, which must not stay on without video. */
static int power_up(struct auo_lvds_ddc *ddc, ktime_t *good_at, ktime_t *deadline)
{
	int ret;

	*deadline = KTIME_MAX;
	if (auo_lvds_rail_exists(&ddc->rail)) {
		ret = auo_lvds_rail_raise(&ddc->rail, AUO_LVDS_EDID_RAMP_US, good_at);
		*good_at = ktime_add_us(*good_at, AUO_LVDS_EDID_RAMP_US);
		return ret;
	}

	ret = auo_lvds_vdd_borrow(ddc->vdd, good_at, deadline);
	if (*deadline != KTIME_MAX)
		*deadline = ktime_sub_us(*deadline, SWITCH_OFF_US);

	return ret;
}

/* Power the EEPROM once, and try for as long as another transfer would still fit. */
static const struct drm_edid *read_powered(struct auo_lvds_ddc *ddc, char *reason, size_t size)
{
	const struct drm_edid *edid = NULL;
	ktime_t next, deadline;
	int ret = power_up(ddc, &next, &deadline);
	int tries = TRIES;

	if (ret) {
		snprintf(reason, size, "cannot be read: %pe", ERR_PTR(ret));
		return NULL;
	}

	while (tries--) {
		s64 took_us;

		auo_lvds_sleep_until(next);
		next = ktime_get_boottime();
		ret = transfer(ddc, deadline);
		took_us = ktime_us_delta(ktime_get_boottime(), next);

		edid = ret ? NULL : parse(ddc->block, reason, size);
		if (ret)
			snprintf(reason, size, "cannot be read: %pe", ERR_PTR(ret));

		next = ktime_add_us(ktime_get_boottime(), PAUSE_US);
		if (edid || ret == -ETIMEDOUT ||
		    ktime_after(ktime_add_us(next, max_t(s64, took_us, TRANSFER_US)), deadline))
			break;
	}

	auo_lvds_vdd_give_back(ddc->vdd);
	auo_lvds_rail_switch(&ddc->rail, false);
	flush_work(&ddc->work);

	return edid;
}

static void free_edid(void *edid)
{
	drm_edid_free(edid);
}

static void put_adapter(void *adapter)
{
	i2c_put_adapter(adapter);
}

/*
 * Returns a valid EDID that lasts as long as the driver is bound; or NULL, and
 * why in @reason. Only a caller that must @insist pays for further power-ups.
 */
const struct drm_edid *auo_lvds_ddc_read(struct auo_lvds_ddc *ddc, bool insist, char *reason,
					 size_t size)
{
	int power_ups = insist ? POWER_UPS : 1;
	const struct drm_edid *edid = NULL;

	reason[0] = '\0';
	while (!edid && power_ups--)
		edid = read_powered(ddc, reason, size);

	/* An adapter's removal waits for every reference. */
	devm_release_action(ddc->dev, put_adapter, ddc->adapter);
	ddc->adapter = NULL;

	if (!edid)
		return NULL;

	if (reason[0])
		dev_warn(ddc->dev, "EDID %s; a later try worked\n", reason);
	snprintf(reason, size, "cannot be read: %pe", ERR_PTR(-ENOMEM));

	return devm_add_action_or_reset(ddc->dev, free_edid, (void *)edid) ? NULL : edid;
}

/* Get the EEPROM's suppliers, if the board has wired it, without touching them. */
int auo_lvds_ddc_get(struct auo_lvds_ddc *ddc, struct device *dev, struct auo_lvds_vdd *vdd)
{
	struct device_node *bus;
	int ret;

	ddc->dev = dev;
	ddc->vdd = vdd;
	INIT_WORK(&ddc->work, transfer_work);
	init_waitqueue_head(&ddc->wait);

	ret = auo_lvds_rail_get(&ddc->rail, dev, "EDID supply", "edid", true);
	bus = ret ? NULL : of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!bus)
		return ret;

	/* VDD under another name still has VDD's limits. */
	auo_lvds_vdd_claim(vdd, &ddc->rail);

	ddc->adapter = of_get_i2c_adapter_by_node(bus);
	of_node_put(bus);
	if (!ddc->adapter)
		return dev_err_probe(dev, -EPROBE_DEFER, "ddc-i2c-bus: expected an I2C adapter\n");

	ret = devm_add_action_or_reset(dev, put_adapter, ddc->adapter);
	ddc->block = devm_kzalloc(dev, EDID_LENGTH, GFP_KERNEL);

	return ddc->block ? ret : -ENOMEM;
}
