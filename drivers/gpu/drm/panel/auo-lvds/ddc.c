// SPDX-License-Identifier: GPL-2.0-only

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/string.h>

#include "ddc.h"

/* Left over from the window to video, for switching VDD off again. */
#define SWITCH_OFF_US	5000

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

/* Without a supply of its own the EEPROM hangs on VDD, which must not stay on without video. */
static int read_powered(struct auo_lvds_ddc *ddc)
{
	bool own_supply = auo_lvds_rail_exists(&ddc->rail);
	ktime_t good_at, off_by = KTIME_MAX;
	int ret;

	if (own_supply) {
		ret = auo_lvds_rail_raise(&ddc->rail, AUO_LVDS_EDID_RAMP_US, &good_at);
		good_at = ktime_add_us(good_at, AUO_LVDS_EDID_RAMP_US);
	} else {
		ret = auo_lvds_vdd_borrow(ddc->vdd, &good_at, &off_by);
	}
	if (ret)
		return ret;

	auo_lvds_sleep_until(good_at);
	ret = transfer(ddc, off_by == KTIME_MAX ? off_by : ktime_sub_us(off_by, SWITCH_OFF_US));

	auo_lvds_vdd_give_back(ddc->vdd);
	auo_lvds_rail_switch(&ddc->rail, false);
	flush_work(&ddc->work);

	return ret;
}

static void free_edid(void *edid)
{
	drm_edid_free(edid);
}

/* Returns a valid EDID that lasts as long as the driver is bound; or NULL, and why in @reason. */
const struct drm_edid *auo_lvds_ddc_read(struct auo_lvds_ddc *ddc, char *reason, size_t size)
{
	struct edid *block = ddc->block;
	const struct drm_edid *edid;
	int ret = read_powered(ddc);

	snprintf(reason, size, "cannot be read: %pe", ERR_PTR(ret ?: -ENOMEM));
	if (ret)
		return NULL;

	if (!memchr_inv(block, 0xff, EDID_LENGTH)) {
		strscpy(reason, "is blank: all 0xff", size);
		return NULL;
	}

	/* Only the base block was read. This leaves the sum as right or wrong as it was. */
	block->checksum += block->extensions;
	block->extensions = 0;

	edid = drm_edid_alloc(block, EDID_LENGTH);
	if (!edid || devm_add_action_or_reset(ddc->dev, free_edid, (void *)edid))
		return NULL;

	if (drm_edid_valid(edid))
		return edid;

	snprintf(reason, size, "is corrupt: bad %s",
		 drm_edid_header_is_valid(block) == sizeof(block->header) ?
		 "checksum or version" : "header");

	return NULL;
}

static void put_adapter(void *adapter)
{
	i2c_put_adapter(adapter);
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
