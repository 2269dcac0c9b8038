// SPDX-License-Identifier: GPL-2.0-only
/* Which panel is fitted: one read of its EEPROM, and what that says. */

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/string.h>

#include <drm/drm_edid.h>

#include "panel-auo-lvds.h"

#define TEXT_SIZE	13
#define SHORT_NAME_SIZE	7
#define REASON_SIZE	112

/* Left over from the window to video, for switching VDD off again. */
#define SWITCH_OFF_US	5000

/* The text of a descriptor that may name the model, or NULL. */
static const char *name_text(const struct detailed_timing *descriptor)
{
	const struct detailed_non_pixel *other = &descriptor->data.other_data;
	const char *text = (const char *)other->data.str.str;

	if (descriptor->pixel_clock ||
	    (other->type != EDID_DETAIL_MONITOR_STRING && other->type != EDID_DETAIL_MONITOR_NAME))
		return NULL;

	return memcmp(text, "AUO\n", 4) ? text : NULL;
}

static const struct auo_lvds_model *model_by_product(u16 product)
{
	const struct auo_lvds_model *model;
	unsigned int index, i;

	for (index = 0; (model = auo_lvds_model(index)); index++)
		for (i = 0; i < ARRAY_SIZE(model->products) && model->products[i]; i++)
			if (model->products[i] == product)
				return model;

	return NULL;
}

/* A text is "B173HW01 V4", or Dell's part number, any byte, and "B173HW1". */
static const struct auo_lvds_model *model_by_name(const char *text,
						  const struct auo_lvds_model *by_product)
{
	const char *tail = text + TEXT_SIZE - SHORT_NAME_SIZE;
	const struct auo_lvds_model *model;
	unsigned int index;

	/* A name that was simply cut off fits several models, and the code decides. */
	if (by_product && !memcmp(tail, by_product->name, SHORT_NAME_SIZE))
		return by_product;

	for (index = 0; (model = auo_lvds_model(index)); index++) {
		size_t length = strlen(model->name);

		if ((!memcmp(text, model->name, length) && (u8)text[length] <= ' ') ||
		    !memcmp(tail, model->short_name, SHORT_NAME_SIZE))
			return model;
	}

	return NULL;
}

/*
 * The name decides, because revisions have new product codes and eDP panels
 * reuse old ones. A known code serves only for a unit that has no name.
 */
static const struct auo_lvds_model *model_of(const struct edid *edid, char *reason)
{
	u32 id = (u32)edid->mfg_id[0] << 24 | edid->mfg_id[1] << 16 | EDID_PRODUCT_ID(edid);
	const struct auo_lvds_model *by_product, *model = NULL;
	const char *name = NULL;
	bool other_interface;
	int length = 0;
	char vendor[4];
	unsigned int i;
	u16 product;

	drm_edid_decode_panel_id(id, vendor, &product);
	by_product = model_by_product(product);

	for (i = 0; !model && i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const char *text = name_text(&edid->detailed_timings[i]);

		if (text) {
			name = name ?: text;
			model = model_by_name(text, by_product);
		}
	}
	if (!name)
		model = by_product;

	/* EDID 1.4 has a code for DisplayPort and others, but none for LVDS. */
	other_interface = edid->revision >= 4 && (edid->input & DRM_EDID_DIGITAL_TYPE_MASK);
	if (model && !strcmp(vendor, "AUO") && !other_interface)
		return model;

	while (name && length < TEXT_SIZE && name[length] != '\n')
		length++;
	snprintf(reason, REASON_SIZE, "is of an unknown panel, %s 0x%04x \"%*pEhp\"%s", vendor,
		 product, length, name ?: "", other_interface ? ", not LVDS" : "");

	return NULL;
}

struct edid_read {
	struct work_struct work;
	wait_queue_head_t wait;
	struct i2c_adapter *ddc;
	struct edid *edid;
	int result;
};

/* Not drm_edid_read_ddc(): it hides why it failed, and retries for longer than VDD may be on. */
static void read_work(struct work_struct *work)
{
	struct edid_read *read = container_of(work, struct edid_read, work);
	u8 offset = 0, *block = (u8 *)read->edid;
	struct i2c_msg messages[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = EDID_LENGTH, .buf = block },
	};
	int ret;

	ret = i2c_transfer(read->ddc, messages, ARRAY_SIZE(messages));
	if (ret >= 0)
		ret = ret == ARRAY_SIZE(messages) ? 0 : -EIO;

	WRITE_ONCE(read->result, ret);
	wake_up(&read->wait);
}

/*
 * Without a supply of its own the EEPROM may hang on VDD, which must not stay
 * on without video. The transfer runs aside, so that a stuck bus cannot keep it on.
 */
static int read_block(struct auo_lvds *auo, struct edid *edid)
{
	const struct auo_lvds_delay *window = &auo->timeline.delays[AUO_LVDS_VDD_TO_VIDEO];
	struct edid_read read = { .ddc = auo->ddc, .edid = edid, .result = -EINPROGRESS };
	bool own_supply = auo->edid_rail.supply;
	bool borrow_vdd = !own_supply && !auo->power.vdd.held;
	ktime_t switched_at, left;
	int ret = 0;

	if (own_supply)
		ret = auo_lvds_rail_raise(auo, &auo->edid_rail, AUO_LVDS_VDD_TO_VIDEO,
					  &switched_at);
	else if (borrow_vdd)
		ret = auo_lvds_vdd_on(auo);
	if (ret)
		return ret;

	if (!own_supply)
		switched_at = auo_lvds_when(auo, AUO_LVDS_VDD_ON);
	auo_lvds_sleep_until(ktime_add_us(switched_at, window->ramp));

	init_waitqueue_head(&read.wait);
	INIT_WORK_ONSTACK(&read.work, read_work);
	queue_work(system_highpri_wq, &read.work);

	if (auo->power.window_open) {
		left = ktime_sub(ktime_add_us(switched_at, window->max - SWITCH_OFF_US),
				 ktime_get_boottime());
		if (wait_event_hrtimeout(read.wait, READ_ONCE(read.result) != -EINPROGRESS, left))
			ret = -ETIMEDOUT;
	} else {
		flush_work(&read.work);
	}

	if (borrow_vdd)
		auo_lvds_vdd_off(auo);
	auo_lvds_rail_switch(auo, &auo->edid_rail, false);

	flush_work(&read.work);
	destroy_work_on_stack(&read.work);

	return ret ?: read.result;
}

static void free_edid(void *edid)
{
	drm_edid_free(edid);
}

/* Set the model and EDID, or say in @reason why not. */
static int read_model(struct auo_lvds *auo, char *reason)
{
	const struct auo_lvds_model *model;
	const struct drm_edid *drm_edid;
	struct edid *edid;
	int ret;

	edid = devm_kzalloc(auo->dev, EDID_LENGTH, GFP_KERNEL);
	ret = edid ? read_block(auo, edid) : -ENOMEM;
	snprintf(reason, REASON_SIZE, "cannot be read: %pe", ERR_PTR(ret ?: -ENOMEM));
	if (ret)
		return ret;

	if (!memchr_inv(edid, 0xff, EDID_LENGTH)) {
		strscpy(reason, "is blank: all 0xff", REASON_SIZE);
		return -ENODATA;
	}

	/* Only the base block was read. This leaves the sum as right or wrong as it was. */
	edid->checksum += edid->extensions;
	edid->extensions = 0;

	drm_edid = drm_edid_alloc(edid, EDID_LENGTH);
	if (!drm_edid || devm_add_action_or_reset(auo->dev, free_edid, (void *)drm_edid))
		return -ENOMEM;

	if (!drm_edid_valid(drm_edid)) {
		snprintf(reason, REASON_SIZE, "is corrupt: bad %s",
			 drm_edid_header_is_valid(edid) == sizeof(edid->header) ?
			 "checksum or version" : "header");
		return -EBADMSG;
	}

	model = model_of(edid, reason);
	if (!model)
		return -EMEDIUMTYPE;

	auo->model = model;
	auo->edid = drm_edid;

	return 0;
}

/* Settle which model is fitted. */
int auo_lvds_identify(struct auo_lvds *auo)
{
	char reason[REASON_SIZE];
	int ret;

	if (!auo->ddc)
		return 0;

	ret = read_model(auo, reason);
	if (ret && !auo->named)
		return dev_err_probe(auo->dev, -EINVAL, "EDID %s\n", reason);
	if (ret)
		dev_warn(auo->dev, "EDID %s; assuming a %s\n", reason, auo->named->name);

	return 0;
}

static void put_ddc(void *ddc)
{
	i2c_put_adapter(ddc);
}

/* Get the EEPROM's suppliers, without touching them. VDD has been got already. */
int auo_lvds_edid_get(struct auo_lvds *auo)
{
	struct device *dev = auo->dev;
	struct device_node *bus;
	int ret;

	bus = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!bus) {
		if (auo->named && !of_property_present(dev->of_node, "ddc-i2c-bus") &&
		    !of_property_present(dev->of_node, "edid-supply"))
			return 0;

		return dev_err_probe(dev, -EINVAL,
				     "ddc-i2c-bus: expected the EDID's bus, for %s\n",
				     auo->named ? "a read at probe" : "auo,b17-lvds");
	}

	auo->ddc = of_get_i2c_adapter_by_node(bus);
	of_node_put(bus);
	if (!auo->ddc)
		return dev_err_probe(dev, -EPROBE_DEFER, "ddc-i2c-bus: expected an I2C adapter\n");

	ret = devm_add_action_or_reset(dev, put_ddc, auo->ddc) ?:
	      auo_lvds_rail_get(auo, &auo->edid_rail, "EDID supply", "edid", true);
	if (ret)
		return ret;

	/* VDD under another name still has VDD's limits. */
	if (auo->edid_rail.phandle == auo->power.vdd.phandle)
		auo->edid_rail.supply = NULL;

	return 0;
}
